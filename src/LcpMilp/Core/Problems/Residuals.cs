using System.Runtime.CompilerServices;

namespace LcpMilp;

/// <summary>How far a point is from solving a problem, with each row measured against the size of its own terms.</summary>
internal static class Residuals
{
    /// <summary>constant + (Ax)ᵢ, and the sum of the magnitudes of those terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, double Size) Row(ProblemMatrix matrix, int row, double constant, ReadOnlySpan<double> x)
    {
        var columns = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        double value = constant, size = Math.Abs(constant);
        for (int k = 0; k < columns.Length; k++)
        {
            double term = values[k] * x[columns[k]];
            value += term;
            size += Math.Abs(term);
        }

        return (value, size);
    }

    /// <summary>constant + (Ax)ᵢ − level, summed in doubled precision.</summary>
    public static double AccurateRow(ProblemMatrix matrix, int row, double constant, ReadOnlySpan<double> x, double level = 0)
    {
        var columns = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        double sum = constant, lost = 0;
        AddAccurately(ref sum, ref lost, level, -1);
        for (int k = 0; k < columns.Length; k++)
        {
            AddAccurately(ref sum, ref lost, values[k], x[columns[k]]);
        }

        return sum + lost;
    }

    /// <summary>sum += a × b, and lost += what rounding took from that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddAccurately(ref double sum, ref double lost, double a, double b)
    {
        double product = a * b, next = sum + product, taken = next - sum;
        lost += Math.FusedMultiplyAdd(a, b, -product) + (sum - (next - taken)) + (product - taken);
        sum = next;
    }

    /// <summary>cᵀx + ½xᵀQx, in doubled precision where its terms cancel.</summary>
    public static double Objective(double[] costs, ProblemMatrix? quadratic, ReadOnlySpan<double> x)
    {
        const double cancelling = 1e3;
        var (sum, terms) = ObjectiveWithTerms(costs, quadratic, x);
        if (!(terms > cancelling * Math.Abs(sum)))
        {
            return sum;
        }

        double lost = sum = 0;
        for (int j = 0; j < costs.Length; j++)
        {
            double half = quadratic is null ? 0 : AccurateRow(quadratic, j, 0, x) / 2;
            AddAccurately(ref sum, ref lost, costs[j], x[j]);
            AddAccurately(ref sum, ref lost, half, x[j]);
            lost += quadratic is null ? 0 : AccurateRow(quadratic, j, 0, x, level: 2 * half) / 2 * x[j];
        }

        return sum + lost;
    }

    /// <summary>cᵀx + ½xᵀQx, and the sum of the magnitudes of those terms.</summary>
    public static (double Value, double Size) ObjectiveWithTerms(double[] costs, ProblemMatrix? quadratic, ReadOnlySpan<double> x)
    {
        double sum = 0, size = 0;
        for (int j = 0; j < costs.Length; j++)
        {
            var (bend, bendSize) = quadratic is null ? (0, 0) : Row(quadratic, j, 0, x);
            sum += (costs[j] + (bend / 2)) * x[j];
            size += (Math.Abs(costs[j]) + (bendSize / 2)) * Math.Abs(x[j]);
        }

        return (sum, size);
    }

    /// <summary>The median of z − lower, z − upper and w, in magnitude: zero exactly where the pair holds.</summary>
    public static double OfPair(double aboveLower, double aboveUpper, double w)
    {
        double median = w > aboveLower ? aboveLower : w < aboveUpper ? aboveUpper : w;
        return double.IsNaN(aboveLower + w) ? double.PositiveInfinity : Math.Abs(median);
    }
}
