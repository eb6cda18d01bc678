using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>
/// Where each diagonal entry outweighs the rest of its row, a mixed LCP has exactly one solution, and no entry of a point is further from
/// it than the largest miss of a row over the least such margin. That settles a point on a fine mesh without units or refinement.
/// </summary>
internal static class DiagonalDominance
{
    /// <summary>Whether no entry of the point can be further from the solution than this share of the largest.</summary>
    /// <param name="m">The matrix.</param>
    /// <param name="z">A point within its bounds.</param>
    /// <param name="miss">The most that a row may miss by.</param>
    /// <param name="share">The share.</param>
    public static bool Confines(ProblemMatrix m, ReadOnlySpan<double> z, double miss, double share)
    {
        double needed = miss / (share * PowerOfTwo.Largest(z));
        var (start, columns, values) = (m.RowStart, m.Columns, m.Values);
        for (int i = 0; i < z.Length; i++)
        {
            double diagonal = 0, all = 0;
            for (int k = start[i], end = start[i + 1]; k < end; k++)
            {
                all += Math.Abs(values[k]);
                diagonal = columns[k] == i ? values[k] : diagonal;
            }

            // A margin that the rounding of the row could explain is none.
            if (!((2 * diagonal) - (all * (1 + Models.Rounding.Margin)) > needed))
            {
                return false;
            }
        }

        return true;
    }
}
