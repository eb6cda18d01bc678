using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Search;

/// <summary>
/// The bilinear program min Σ (1 − xᵢ)zᵢ + xᵢwᵢ of an LCP, with its LP in z replaced by that LP's optimality conditions:
/// min qᵀx − qᵀu with y = e − Mᵀu + (Mᵀ − I)x, v = q + Mz, 0 ≤ x ≤ e, 0 ≤ z ⊥ y ≥ 0, 0 ≤ u ⊥ v ≥ 0.
/// At complementary points the cost is never negative, and it can be zero exactly where z solves the LCP.
/// </summary>
internal static class Mpec
{
    /// <summary>
    /// The columns are z, u, x and the rows v, y. Where Mᵢᵢ − 1 would be rounded, the −xᵢ of yᵢ is carried by a further column that a
    /// further row holds equal to xᵢ: a ray must be a ray of the true problem.
    /// </summary>
    public static PairedSystem Of(ProblemMatrix m, double[] q)
    {
        int n = q.Length;
        int[] copied = [.. Enumerable.Range(0, n).Where(i => !LosesNothingLessOne(m[i, i]))];
        int columns = (3 * n) + copied.Length, rows = (2 * n) + copied.Length;
        double[] constant = new double[rows], cost = new double[columns], upper = new double[columns + rows];
        upper.AsSpan(0, columns + (2 * n)).Fill(double.PositiveInfinity);
        var pairs = new Pair[2 * n];
        for (int i = 0; i < n; i++)
        {
            (constant[i], constant[n + i]) = (q[i], 1);
            (cost[n + i], cost[(2 * n) + i], upper[(2 * n) + i]) = (-q[i], q[i], 1);
            pairs[i] = new Pair(Side.Lower(i), Side.Lower(columns + n + i));
            pairs[n + i] = new Pair(Side.Lower(n + i), Side.Lower(columns + i));
        }

        var matrix = ProblemMatrix.FromEntries(rows, columns, Entries(m, copied));
        return new PairedSystem(matrix, constant, new double[upper.Length], upper, pairs) { Cost = cost };
    }

    private static bool LosesNothingLessOne(double value) => !double.IsNaN(ExactSum.Add(value, 1, -1));

    private static IEnumerable<MatrixEntry> Entries(ProblemMatrix m, int[] copied)
    {
        int n = m.RowCount;
        foreach (var (i, j, value) in m.Entries)
        {
            yield return new MatrixEntry(i, j, value);
            yield return new MatrixEntry(n + j, n + i, -value);
            yield return new MatrixEntry(n + j, (2 * n) + i, value);
        }

        for (int i = 0; i < n; i++)
        {
            int copy = Array.BinarySearch(copied, i);
            yield return new MatrixEntry(n + i, copy < 0 ? (2 * n) + i : (3 * n) + copy, -1);
            if (copy >= 0)
            {
                yield return new MatrixEntry((2 * n) + copy, (2 * n) + i, 1);
                yield return new MatrixEntry((2 * n) + copy, (3 * n) + copy, -1);
            }
        }
    }
}
