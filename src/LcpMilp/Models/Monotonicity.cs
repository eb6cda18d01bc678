namespace LcpMilp.Models;

/// <summary>Whether the matrix of a mixed LCP is positive semidefinite under some scaling of its rows.</summary>
internal static class Monotonicity
{
    private const double SixDigits = 1e-6;

    /// <summary>Mirror images that cancel to this share of their size are opposite.</summary>
    private const double Cancelled = 1e-14;

    private const int EntriesPerLook = 1 << 14;

    /// <summary>
    /// A quick test on the principal blocks of order one and two: an entry of one that fails, or (−1, −1). A free variable with a diagonal
    /// entry is left out, as its equation may only define it, and Newton's method is the same with it substituted.
    /// </summary>
    public static (int Row, int Column) FirstViolation(MixedLcp problem)
    {
        var m = problem.M;
        double[] diagonal = new double[problem.Order];
        for (int i = 0; i < diagonal.Length; i++)
        {
            if ((diagonal[i] = m[i, i]) < 0)
            {
                return (i, i);
            }
        }

        bool IsDefined(int i) => diagonal[i] > 0 && double.IsInfinity(problem.Lower[i]) && double.IsInfinity(problem.Upper[i]);
        for (int i = 0; i < diagonal.Length; i++)
        {
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                int j = m.Columns[k];
                double mirror = m[j, i], diagonals = diagonal[i] * diagonal[j];
                bool fails = m.Values[k] * mirror > (1 + SixDigits) * diagonals || (mirror == 0 && diagonals == 0);
                if (fails && !IsDefined(i) && !IsDefined(j))
                {
                    return (i, j);
                }
            }
        }

        return (-1, -1);
    }

    /// <summary>The full test, by a factorisation of the symmetric part. Also false if the solve must stop.</summary>
    public static bool Holds(ProblemMatrix m, SolveContext context)
    {
        double[] factors = SaddleStructure.Of(m).RowFactors;
        List<MatrixEntry> halves = new(2 * m.NonzeroCount);
        int read = 0;
        foreach (var (i, j, value) in m.Entries)
        {
            if (++read % EntriesPerLook == 0 && context.ShouldStop())
            {
                return false;
            }

            double half = factors[i] * value / 2;
            if (Math.Abs(half + (factors[j] * m[j, i] / 2)) > Cancelled * Math.Abs(half))
            {
                halves.AddRange(new MatrixEntry(i, j, half), new MatrixEntry(j, i, half));
            }
        }

        return Convexity.Holds(ProblemMatrix.FromEntries(m.RowCount, m.RowCount, halves), context);
    }
}
