using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>
/// Splits a nonconvex node on a pair that its point clearly misses, or else on the column whose products are farthest off.
/// </summary>
internal sealed class SpatialBranching(NodeBox node, SearchSystem search)
{
    /// <summary>The share of its range by which a pair is clearly missed, and the distance from a whole number.</summary>
    private const double ClearMiss = 1e-3;

    /// <summary>Each child of a continuous column gets at least this share of its range.</summary>
    private const double LeastShare = 0.2;

    /// <summary>Where no product is off, the column that changes the objective most is taken.</summary>
    private const double ReachWeight = 1e-6;

    /// <summary>Whether the point clearly misses a pair or a whole number.</summary>
    public bool IsOffPiece =>
        WorstPair().Miss > ClearMiss || search.Integers.Columns.Any(j => search.Integers.Distance(node, j) > ClearMiss);

    public NodeResult Split(BoxProgram box, Splitting splitting, double bound)
    {
        var (pair, miss) = WorstPair();
        int[] open =
            Array.FindAll(Indices.Below(box.Order), k => box.Variables[k] < search.System.Columns && node.IsWide(box.Variables[k]));
        if (pair >= 0 && (miss > ClearMiss || open.Length == 0))
        {
            return new NodeResult(NodeKind.Branch, bound, pair);
        }

        double Score(int k)
        {
            int j = box.Variables[k];
            double fraction = search.Integers.StepOf(j) > 0 ? search.Integers.Distance(node, j) : 0;
            double ofFraction = fraction > ClearMiss && !node.IsTwoValued(j) ? search.GapAbove(bound) / search.CostUnit : 0;
            return splitting.ErrorOf(k) + (fraction * ofFraction)
                + (ReachWeight * (fraction + box.Objective.Row(k).ToArray().Sum(Math.Abs)));
        }

        return open.Length == 0
            ? new NodeResult(NodeKind.Unsettled, bound)
            : new NodeResult(NodeKind.Branch, bound) { Fork = ForkOn(box.Variables[open.MaxBy(Score)]) };
    }

    private (int Pair, double Miss) WorstPair()
    {
        double Share(Side side) => node.Gap(side) / node.WidthOf(side.Variable);
        return search.System.Pairs.Index()
            .Where(each => Pieces.IsOpen(node, each.Item))
            .Select(each => (each.Index, Miss: Math.Min(Share(each.Item.First), Share(each.Item.Second))))
            .DefaultIfEmpty((Index: -1, Miss: 0))
            .MaxBy(each => each.Miss);
    }

    /// <summary>The child that the point is nearer to comes first.</summary>
    private Fork ForkOn(int column)
    {
        double least = node.Lower[column], most = node.Upper[column], value = node.Values[column], step = search.Integers.StepOf(column);
        double edge = LeastShare * (most - least), below = Math.Clamp(value, least + edge, most - edge), above = below;
        if (node.IsTwoValued(column))
        {
            (below, above) = (least, most);
        }
        else if (step > 0)
        {
            below = Math.Min(step * Math.Floor(value / step), most - step);
            above = below + step;
        }

        BoundChange down = new(Side.Upper(column), below), up = new(Side.Lower(column), above);
        return value - below <= above - value ? new Fork(down, up) : new Fork(up, down);
    }
}
