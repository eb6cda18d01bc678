using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// The methods for grids and contact look for a matrix whose entries mirror each other in size, with an even diagonal, and for variables
/// that have lower bounds. Other units or signs hide that. This finds the ones that bring it back.
/// </summary>
internal static class NaturalUnits
{
    /// <summary>So many rows are looked at to see whether the matrix mirrors itself as it stands.</summary>
    private const int Samples = 16;

    /// <summary>Two sizes this close, relatively, are the same.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Row factors further from one are no choice of units: they grow along a chain, as under convection.</summary>
    private const double WidestFactor = 1e12;

    /// <summary>Mirror images whose product is below this share of their diagonal entries' are what a cancellation left of zero.</summary>
    private const double NoiseShare = 1e-12;

    /// <summary>Null if the problem is in such units already, or has none.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="isExact">Whether all factors are powers of two.</param>
    public static SquareTransform? Of(MixedLcp problem, out bool isExact)
    {
        double[]? factors = SeemsMirrored(problem.M) ? null : MirroringFactors(problem.M);
        isExact = factors is null || Array.TrueForAll(factors, double.IsPow2);
        if (factors is null && !HasTurned(problem))
        {
            return null;
        }

        double[] units = new double[problem.Order], rowUnits = new double[problem.Order];
        double first = 0;
        for (int i = 0; i < units.Length; i++)
        {
            double factor = factors?[i] ?? 1, diagonal = factors is null ? 0 : Math.Abs(factor * problem.M[i, i]);
            first = first > 0 ? first : diagonal;
            double size = diagonal > 0 ? PowerOfTwo.Near(Math.Sqrt(2 * first / diagonal)) : 1;
            units[i] = IsTurned(problem, i) ? -size : size;
            rowUnits[i] = 1 / (factor * units[i]);
        }

        return SquareScaling.Of(problem, units, rowUnits);
    }

    private static bool IsTurned(MixedLcp problem, int i) => double.IsInfinity(problem.Lower[i]) && double.IsFinite(problem.Upper[i]);

    private static bool HasTurned(MixedLcp problem)
    {
        for (int i = 0; i < problem.Order; i++)
        {
            if (IsTurned(problem, i))
            {
                return true;
            }
        }

        return false;
    }

    private static bool SeemsMirrored(ProblemMatrix m)
    {
        for (int sample = 0; sample < Samples; sample++)
        {
            int i = (int)((long)sample * m.RowCount / Samples);
            if (m.ColumnsOf(i) is [int first, .., int last] && !(IsMirrored(m, i, first) && IsMirrored(m, i, last)))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsMirrored(ProblemMatrix m, int i, int j) => Ratio(m, i, j, m[i, j]) is var ratio && !(Math.Abs(ratio - 1) > Rounding);

    /// <summary>The size of an entry over that of its mirror image; NaN if that says nothing.</summary>
    private static double Ratio(ProblemMatrix m, int i, int j, double entry) =>
        m[j, i] is var mirror && Math.Abs(entry * mirror) > NoiseShare * Math.Abs(m[i, i] * m[j, j]) ? Math.Abs(entry / mirror) : double.NaN;

    /// <summary>Factors of the rows that give all mirror images one size, or null.</summary>
    private static double[]? MirroringFactors(ProblemMatrix m)
    {
        double[] factors = new double[m.RowCount];
        Queue<int> reached = [];
        for (int root = 0; root < factors.Length; root++)
        {
            if (factors[root] == 0)
            {
                factors[root] = 1;
                reached.Enqueue(root);
            }

            while (reached.TryDequeue(out int i))
            {
                for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
                {
                    int j = m.Columns[k];
                    double wanted = factors[i] * Ratio(m, i, j, m.Values[k]);
                    if (factors[j] == 0 && wanted is < WidestFactor and > 1 / WidestFactor)
                    {
                        factors[j] = wanted;
                        reached.Enqueue(j);
                    }
                    else if (Math.Abs(wanted - factors[j]) > Rounding * factors[j])
                    {
                        return null;
                    }
                }
            }
        }

        return factors;
    }
}
