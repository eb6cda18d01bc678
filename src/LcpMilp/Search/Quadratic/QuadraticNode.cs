using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>One child of a branch: new bounds for a variable, and how far the parent's point is from them.</summary>
internal readonly record struct Restriction(int Variable, double Lower, double Upper, double Distance);

/// <summary>The restrictions that make a node, newest first. Siblings share the earlier ones.</summary>
internal sealed class Restrictions(Restrictions? earlier, Restriction last)
{
    public const int Bytes = 56;

    public Restrictions? Earlier => earlier;

    public Restriction Last => last;
}

/// <summary>A node that waits. It is whole without the basis, which only spares pivots.</summary>
internal sealed record QuadraticNode(Restrictions? Path, double Bound, Hold[]? Basis = null) : IBoundedNode
{
    public static QuadraticNode Root { get; } = new(null, double.NegativeInfinity);
}
