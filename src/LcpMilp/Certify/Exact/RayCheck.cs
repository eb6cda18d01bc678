using System.Numerics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// Checks a ray of integer multipliers without error. Sums are formed in floating point, and again in big integers only
/// where the bound on their rounding error leaves a sign open. Lower bounds must be minus infinity, zero or positive, and
/// upper bounds zero or infinite; only their signs are read, so they may be in any units.
/// </summary>
internal sealed class RayCheck(PairedSystem system)
{
    /// <summary>Twice the relative error of one rounding. A product with an integer cannot underflow.</summary>
    private const double RoundingError = 1.0 / (1L << 52);

    private readonly IntegerRows rows = new(system);

    /// <summary>yᵀA, with yᵀConstant in the last place.</summary>
    private readonly double[] sums = new double[system.Columns + 1];
    private readonly double[] sizes = new double[system.Columns + 1];
    private BigInteger[]? integers;

    /// <summary>Whether Σ yᵢ(rowᵢ − Constantᵢ − (Ax)ᵢ) is positive everywhere within the bounds.</summary>
    public bool Holds(IndexedVector y, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        Combine(y);
        int constant = -SignOfSum(system.Columns, y);
        bool holds = constant >= 0, isStrict = constant > 0;
        foreach (int i in y.Places)
        {
            int v = system.Columns + i;
            holds &= double.IsInteger(y.Values[i]) && IsNonnegative(Math.Sign(y.Values[i]), lower[v], upper[v], ref isStrict);
        }

        for (int j = 0; j < system.Columns && holds; j++)
        {
            holds = sizes[j] == 0 || (lower[j] == 0 && upper[j] == 0) || IsNonnegative(-SignOfSum(j, y), lower[j], upper[j], ref isStrict);
        }

        return holds && isStrict;
    }

    private static bool IsNonnegative(int coefficient, double lower, double upper, ref bool isStrict)
    {
        isStrict |= coefficient > 0 && lower > 0;
        return coefficient == 0 || (coefficient > 0 ? lower >= 0 : upper <= 0);
    }

    private void Combine(IndexedVector y)
    {
        Span<double> sum = sums, size = sizes;
        sum.Clear();
        size.Clear();
        integers = null;
        foreach (int i in y.Places)
        {
            double multiplier = y.Values[i];
            var columns = system.Matrix.ColumnsOf(i);
            var values = system.Matrix.ValuesOf(i);
            for (int k = 0; k < columns.Length; k++)
            {
                double term = multiplier * values[k];
                sum[columns[k]] += term;
                size[columns[k]] += Math.Abs(term);
            }

            sum[^1] += multiplier * system.Constant[i];
            size[^1] += Math.Abs(multiplier * system.Constant[i]);
        }
    }

    private int SignOfSum(int column, IndexedVector y)
    {
        // Every term is a multiple of 2^−Twos, so a sum of few enough such units was not rounded at all.
        if (Math.Abs(sums[column]) > (y.Count + 1) * RoundingError * sizes[column] || Math.ILogB(sizes[column]) < Dyadic.FractionBits - rows.Scale.Twos)
        {
            return Math.Sign(sums[column]);
        }

        integers ??= Array.ConvertAll(y.Values, multiplier => new BigInteger(multiplier));
        return column < system.Columns ? rows.Column(column, integers).Sign : rows.Constant(integers).Sign;
    }
}
