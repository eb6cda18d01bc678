using LcpMilp.Models;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>A new value for the bound on one side of a variable, in scaled units.</summary>
internal readonly record struct BoundChange(Side Side, double Value)
{
    /// <summary>The change that makes a side hold.</summary>
    public static BoundChange Holding(PairedSystem system, Side side) => new(new Side(side.Code ^ 1), system.Anchor(side));
}

/// <summary>The bound changes that lead from the root to a node, as a list that shares its tail with the parent's.</summary>
internal sealed class Decisions(Decisions? parent, BoundChange change) : PathLink<Decisions>(parent)
{
    public const int Bytes = 48;

    public BoundChange Change { get; } = change;

    /// <summary>The same bounds, by a path that does not grow with the depth.</summary>
    public Decisions? Shortened(int variables) => IsMostlySuperseded(variables)
        ? Links()
            .GroupBy(link => link.Change.Side, link => link.Change)
            .Select(changes => changes.MaxBy(each => each.Side.Sign * each.Value))
            .Aggregate((Decisions?)null, (path, tightest) => new Decisions(path, tightest))
        : this;
}
