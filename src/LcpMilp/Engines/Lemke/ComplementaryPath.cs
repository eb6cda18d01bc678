using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Engines;

/// <summary>How a complementary path ended.</summary>
internal enum PathEnd
{
    Complementary,
    Ray,

    /// <summary>Its allowance of pivots, or a limit of the solve, ran out.</summary>
    Cut,

    /// <summary>A factorisation found the basis singular, or rounding led the path in a circle.</summary>
    Lost,
}

/// <summary>
/// Complementary pivoting on a plain LCP of the given order, with perhaps one more column: whatever leaves the basis, its complement
/// enters. Ties in the ratio test are broken lexicographically, as if q were q + (ε, ε², …), so the path cannot cycle.
/// </summary>
internal sealed class ComplementaryPath(Vertex vertex, int order, SolveContext context)
{
    /// <summary>Ratios this close, relatively, are tied.</summary>
    private const double Tie = 1e-11;

    /// <summary>A tied row with a pivot this small against the largest one is passed over.</summary>
    private const double WeakPivot = 1e-8;

    private readonly int[] tied = new int[order];
    private readonly double[] pivots = new double[order];
    private IndexedVector? perturbation;
    private int count;

    /// <summary>Whether the path met a tie or a doubtful pivot, so that rounding may have chosen its way.</summary>
    public bool WasDelicate { get; private set; }

    public int ComplementOf(int variable) => variable < order ? vertex.System.Columns + variable : variable - vertex.System.Columns;

    /// <summary>Raises a variable until every row that it raises is feasible. Returns the variable that leaves, or −1.</summary>
    public int Lift(int entering)
    {
        int slot = ~vertex.Tableau.Place[entering];
        vertex.LoadColumn(slot);
        count = 0;
        foreach (int i in vertex.Column.Places)
        {
            if (vertex.Column.Values[i] > 0 && vertex.RowValue[i] < 0)
            {
                (tied[count++], pivots[i]) = (i, vertex.Column.Values[i]);
            }
        }

        KeepLeast(vertex.RowValue, 1);
        return count > 0 && context.TryPivot() ? Exchange(slot) : -1;
    }

    /// <summary>Pivots, starting with <paramref name="entering"/>, until one of two variables leaves.</summary>
    public PathEnd Follow(int entering, (int One, int Other) goal, long allowance)
    {
        var circle = new CircleWatch();
        while (vertex.Tableau.Place[entering] < 0)
        {
            int slot = ~vertex.Tableau.Place[entering];
            vertex.LoadColumn(slot);
            FindBlockingRows(goal);
            if (vertex.Tableau.Age > 0 && (count == 0 || pivots[tied[0]] < Tolerances.DoubtfulPivot))
            {
                vertex.Factorize();
                continue;
            }

            if (count == 0 || allowance-- <= 0 || !context.TryPivot())
            {
                return count == 0 ? PathEnd.Ray : PathEnd.Cut;
            }

            WasDelicate |= pivots[tied[0]] < Tolerances.DoubtfulPivot;
            int leaving = Exchange(slot);
            if (leaving == goal.One || leaving == goal.Other)
            {
                return PathEnd.Complementary;
            }

            if (circle.HasReturned(entering, leaving))
            {
                break;
            }

            entering = ComplementOf(leaving);
        }

        return PathEnd.Lost;
    }

    /// <summary>The rows that block first, within Harris's slack; just the goal's row if that is among them.</summary>
    private void FindBlockingRows((int One, int Other) goal)
    {
        double[] entries = vertex.Column.Values, value = vertex.RowValue;
        double rate = vertex.Column.IsCrowded ? Kernels.FallingRate(entries, value, Tie) : SparseRate(), largest = 0;
        count = 0;
        foreach (int i in vertex.Column.Places)
        {
            if (-entries[i] >= rate * value[i] * (1 - Tie) && -entries[i] > Tolerances.SmallestPivot)
            {
                (tied[count++], pivots[i]) = (i, -entries[i]);
                largest = Fast.Max(largest, pivots[i]);
            }
        }

        int kept = 0;
        foreach (int i in tied.AsSpan(0, count))
        {
            if (pivots[i] >= WeakPivot * largest)
            {
                tied[kept++] = i;
                if (vertex.Tableau.Basic[i] == goal.One || vertex.Tableau.Basic[i] == goal.Other)
                {
                    (tied[0], count) = (i, 1);
                    return;
                }
            }
        }

        count = kept;
    }

    private double SparseRate()
    {
        double rate = 0;
        foreach (int i in vertex.Column.Places)
        {
            rate = Fast.Max(rate, -vertex.Column.Values[i] / (Fast.Max(vertex.RowValue[i], 0) + Tie));
        }

        return rate;
    }

    private int Exchange(int slot)
    {
        if (count > 1)
        {
            WasDelicate = true;
            BreakTie();
            vertex.LoadColumn(slot);
        }

        int leaving = vertex.Tableau.Basic[tied[0]];
        vertex.Pivot(tied[0], slot, 0);
        vertex.Maintain();
        return leaving;
    }

    /// <summary>Compares the tied rows of B⁻¹, column by column.</summary>
    private void BreakTie()
    {
        if (vertex.Tableau is SparseTableau)
        {
            CompareOnRandomVector();
        }

        for (int k = 0; k < order && count > 1; k++)
        {
            int place = vertex.Tableau.Place[vertex.System.Columns + k];
            if (place < 0)
            {
                vertex.LoadColumn(~place);
                KeepLeast(vertex.Column.Values, -1);
            }
            else if (tied.AsSpan(0, count).IndexOf(place) is >= 0 and var at)
            {
                tied[at] = tied[--count];
            }
        }
    }

    /// <summary>Each column of B⁻¹ costs a solve here, so a fixed random vector goes before them in the order, and almost always decides.</summary>
    private void CompareOnRandomVector()
    {
        static double Entry(int k) => 1 + ((SplitMix.Mix((ulong)k + 1) >> 11) / (double)(1L << 53));
        perturbation ??= new IndexedVector(vertex.Tableau.PaddedSlots);
        perturbation.Clear();
        for (int k = 0; k < order; k++)
        {
            if (vertex.Tableau.Place[vertex.System.Columns + k] is < 0 and var place)
            {
                perturbation.Append(~place, -Entry(k));
            }
        }

        vertex.Tableau.CombineColumns(perturbation, vertex.Column);
        foreach (int i in tied.AsSpan(0, count))
        {
            int k = vertex.Tableau.Basic[i] - vertex.System.Columns;
            if (k >= 0 && vertex.Column.Values[i] == 0)
            {
                vertex.Column.Append(i, Entry(k));
            }
            else if (k >= 0)
            {
                vertex.Column.Values[i] += Entry(k);
            }
        }

        KeepLeast(vertex.Column.Values, 1);
    }

    /// <summary>Keeps the tied rows with the least sign × value / pivot.</summary>
    private void KeepLeast(double[] values, double sign)
    {
        double least = double.PositiveInfinity;
        foreach (int i in tied.AsSpan(0, count))
        {
            least = Fast.Min(least, sign * values[i] / pivots[i]);
        }

        int kept = 0;
        foreach (int i in tied.AsSpan(0, count))
        {
            if (!(sign * values[i] / pivots[i] > least + (Tie * (1 + Math.Abs(least)))))
            {
                tied[kept++] = i;
            }
        }

        count = kept;
    }
}
