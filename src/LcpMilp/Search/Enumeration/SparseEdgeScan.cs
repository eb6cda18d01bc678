using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>The MRG step test with partial pricing: it goes round the slots, one sparse column each, and takes the best of the first few that improve.</summary>
internal sealed class SparseEdgeScan(PairedSystem system, SolveContext context)
{
    /// <summary>The slots to look at after the first that improves.</summary>
    private const int LookAhead = 16;

    private readonly PairIndex index = new(system);
    private int next;

    public Edge Best(Vertex vertex, double leastDecrease)
    {
        var best = new Edge(-1, 0, false);
        double bestChange = -leastDecrease;
        for (int left = system.Columns; left > 0 && (left % 256 != 0 || !context.ShouldStop()); left--)
        {
            int slot = next;
            next = next + 1 == system.Columns ? 0 : next + 1;
            if (vertex.CanRise[slot] + vertex.CanFall[slot] == 0)
            {
                continue;
            }

            vertex.LoadColumn(slot);
            var (slope, curvature) = Expand(vertex, slot);
            double direction = vertex.CanFall[slot] == 0 || (vertex.CanRise[slot] > 0 && slope < 0) ? 1 : -1;
            if (slope * direction >= 0 && curvature >= 0)
            {
                continue;
            }

            var end = RatioTest.Follow(vertex, slot, direction);
            double change = end.Length * ((slope * direction) + (end.Length * curvature));
            if (change < bestChange && !Simplex.IsDoubtful(vertex, end))
            {
                left = Math.Min(left, LookAhead);
                (best, bestChange) = (new Edge(slot, direction, false), change);
            }
        }

        return best;
    }

    private (double Slope, double Curvature) Expand(Vertex vertex, int slot)
    {
        double slope = 0, curvature = 0;
        var column = vertex.Column;
        for (int k = -1; k < column.Count; k++)
        {
            int variable = k < 0 ? vertex.Tableau.Nonbasic[slot] : vertex.Tableau.Basic[column.Indices[k]];
            double change = k < 0 ? 1 : column.Values[column.Indices[k]];
            foreach (var (own, other) in index.PairsOf(variable))
            {
                int place = vertex.Tableau.Place[other.Variable];
                double otherChange = place >= 0 ? column.Values[place] : place == ~slot ? 1 : 0;
                slope += own.Sign * change * vertex.Gap(other);

                // A pair whose members both move is met once from each.
                curvature += own.Sign * other.Sign * change * otherChange / 2;
            }
        }

        return (slope, curvature);
    }
}
