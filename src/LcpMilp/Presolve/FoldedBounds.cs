namespace LcpMilp.Presolve;

/// <summary>
/// A plain LCP states zᵢ ≤ u as a row u − zᵢ ≥ 0 whose variable, the multiplier, occurs in row i alone. This folds such pairs
/// back into bounds, which gives a smaller mixed LCP with the symmetry and the diagonal that the multipliers hid.
/// </summary>
internal sealed class FoldedBounds
{
    private const int None = -1;

    private readonly Lcp plain;

    /// <summary>By variable: the multiplier of its upper bound.</summary>
    private readonly int[] multiplierOf;
    private readonly List<int> kept = [];

    /// <summary>Of the rows that bound one variable, only the first is folded.</summary>
    private FoldedBounds(Lcp plain, List<int> bounds)
    {
        (this.plain, multiplierOf) = (plain, new int[plain.Order]);
        multiplierOf.AsSpan().Fill(None);
        bool[] isMultiplier = new bool[plain.Order];
        foreach (int row in bounds)
        {
            int bounded = plain.M.ColumnsOf(row)[0];
            if (multiplierOf[bounded] == None)
            {
                (multiplierOf[bounded], isMultiplier[row]) = (row, true);
            }
        }

        int[] place = new int[plain.Order];
        for (int i = 0; i < place.Length; i++)
        {
            place[i] = kept.Count;
            if (!isMultiplier[i])
            {
                kept.Add(i);
            }
        }

        var m = plain.M;
        var matrix = new MatrixBuilder(kept.Count, m.NonzeroCount);
        double[] q = new double[kept.Count], upper = new double[kept.Count];
        foreach (int i in kept)
        {
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                matrix.Add(place[m.Columns[k]], isMultiplier[m.Columns[k]] ? 0 : m.Values[k]);
            }

            matrix.EndRow();
            int row = multiplierOf[i];
            (q[place[i]], upper[place[i]]) = (plain.Q[i], row == None ? double.PositiveInfinity : plain.Q[row] / -m[row, i]);
        }

        Mixed = new MixedLcp(matrix.Build(kept.Count), ProblemData.Freeze(q), ProblemData.Freeze(new double[q.Length]), ProblemData.Freeze(upper));
    }

    public MixedLcp Mixed { get; }

    /// <summary>Null if the problem states no bound in this way.</summary>
    public static FoldedBounds? Of(Lcp plain)
    {
        var m = plain.M;
        int[]? uses = null;
        List<int> bounds = [];
        for (int row = 0; row < plain.Order; row++)
        {
            if (m.ColumnsOf(row) is [int i] && m.ValuesOf(row)[0] < 0 && plain.Q[row] >= 0 && m[i, row] > 0 && (uses ??= ColumnCounts(m))[row] == 1)
            {
                bounds.Add(row);
            }
        }

        return bounds.Count == 0 ? null : new FoldedBounds(plain, bounds);
    }

    /// <summary>The plain problem's point, in which each multiplier takes up a negative w at its bound.</summary>
    public double[] Unfold(ReadOnlySpan<double> point)
    {
        double[] z = new double[plain.Order];
        for (int k = 0; k < kept.Count; k++)
        {
            int i = kept[k];
            z[i] = point[k];
            if (multiplierOf[i] != None && point[k] == Mixed.Upper[k])
            {
                z[multiplierOf[i]] = Math.Max(0, -Residuals.Row(Mixed.M, k, Mixed.Q[k], point).Value) / plain.M[i, multiplierOf[i]];
            }
        }

        return z;
    }

    private static int[] ColumnCounts(ProblemMatrix m)
    {
        int[] counts = new int[m.ColumnCount];
        foreach (int column in m.Columns.AsSpan(0, m.NonzeroCount))
        {
            counts[column]++;
        }

        return counts;
    }
}
