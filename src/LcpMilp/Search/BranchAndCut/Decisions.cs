using LcpMilp.Models;

namespace LcpMilp.BranchAndCut;

/// <summary>A new value for the bound on one side of a variable, in scaled units.</summary>
internal readonly record struct BoundChange(Side Side, double Value)
{
    /// <summary>The change that makes a side hold.</summary>
    public static BoundChange Holding(PairedSystem system, Side side) => new(new Side(side.Code ^ 1), system.Anchor(side));
}

/// <summary>The bound changes that lead from the root to a node, as a list that shares its tail with the parent's.</summary>
internal sealed class Decisions(Decisions? parent, BoundChange change)
{
    public const int Bytes = 48;

    public Decisions? Parent { get; } = parent;

    public BoundChange Change { get; } = change;
}
