using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>Where a move along an edge ends.</summary>
/// <param name="Row">The row whose variable meets a bound, or −1 if the moving variable meets its own other bound or nothing does.</param>
/// <param name="Bound">The bound that is met.</param>
/// <param name="Length">The length of the step; infinite along a ray.</param>
internal readonly record struct EdgeEnd(int Row, double Bound, double Length);

/// <summary>Harris's two-pass ratio test: allow each bound a little slack, then take the largest pivot among the rows that block within it.</summary>
internal static class RatioTest
{
    /// <summary>A fixed or violated variable is worth getting out of the basis, even on a pivot this many times smaller.</summary>
    private const double WantedOut = 64;

    /// <summary>Follows the edge of the slot whose column is loaded. A perturbation breaks its ties.</summary>
    public static EdgeEnd Follow(Vertex vertex, int slot, double direction, Perturbation? ties = null)
    {
        var column = vertex.Column;
        double[] entries = column.Values, value = vertex.RowValue, lower = vertex.RowLower, upper = vertex.RowUpper;
        double rate = column.IsCrowded ? Kernels.BlockingRate(entries, direction, value, lower, upper) : SparseRate(vertex, direction);
        int variable = vertex.Tableau.Nonbasic[slot];
        double ownBound = direction > 0 ? vertex.Upper[variable] : vertex.Lower[variable];
        var own = new EdgeEnd(-1, ownBound, Math.Abs(ownBound - vertex.SlotValue[slot]));
        if (rate == 0 || own.Length * rate <= 1)
        {
            return own;
        }

        double limit = (1 + 1e-12) / rate, best = 0;
        var end = own;
        foreach (int i in column.Places)
        {
            double change = direction * entries[i], size = Math.Abs(change);
            bool below = value[i] < lower[i] - Tolerances.Feasibility, above = value[i] > upper[i] + Tolerances.Feasibility;
            double bound = below || (change < 0 && !above) ? lower[i] : upper[i];
            double room = change < 0 ? value[i] - bound : bound - value[i];
            if (room > limit * size || room < -Tolerances.Feasibility || size <= Tolerances.SmallestPivot)
            {
                continue;
            }

            double merit = size * (ties?.Urgency(vertex, i) ?? (below || above || lower[i] == upper[i] ? WantedOut : 1));
            if (merit > best)
            {
                (best, end) = (merit, new EdgeEnd(i, bound, Fast.Max(0, room / size)));
            }
        }

        return end;
    }

    private static double SparseRate(Vertex vertex, double direction)
    {
        double rate = 0;
        foreach (int i in vertex.Column.Places)
        {
            double change = direction * vertex.Column.Values[i], x = vertex.RowValue[i];
            rate = Fast.Max(rate, -change / Kernels.Relaxed(x - vertex.RowLower[i]));
            rate = Fast.Max(rate, change / Kernels.Relaxed(vertex.RowUpper[i] - x));
        }

        return rate;
    }
}
