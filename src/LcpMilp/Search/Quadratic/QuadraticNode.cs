using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>One child of a branch: new bounds for a variable, and how far the parent's point is from them.</summary>
internal readonly record struct Restriction(int Variable, double Lower, double Upper, double Distance);

/// <summary>The restrictions that make a node, newest first. Siblings share the earlier ones.</summary>
internal sealed class Restrictions(Restrictions? earlier, Restriction last) : PathLink<Restrictions>(earlier)
{
    public const int Bytes = 64;

    public Restriction Last => last;

    /// <summary>The same bounds and the same last restriction, by a path that does not grow with the depth.</summary>
    public Restrictions Shortened(int variables)
    {
        if (!IsMostlySuperseded(variables))
        {
            return this;
        }

        var merged = Links().Skip(1)
            .GroupBy(link => link.Last.Variable, link => link.Last)
            .Select(all => new Restriction(all.Key, all.Max(each => each.Lower), all.Min(each => each.Upper), 0))
            .Aggregate((Restrictions?)null, (path, restriction) => new Restrictions(path, restriction));
        return new Restrictions(merged, last);
    }
}

/// <summary>A node that waits. It is whole without the basis, which only spares pivots.</summary>
internal sealed record QuadraticNode(Restrictions? Path, double Bound, Hold[]? Basis = null) : IBoundedNode
{
    public static QuadraticNode Root { get; } = new(null, double.NegativeInfinity);

    public long PathBytes(int census) => (long)Restrictions.Bytes * (Path?.CountNew(census) ?? 0);
}
