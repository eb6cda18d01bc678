using System.Runtime.InteropServices;
using LcpMilp.Runtime;
using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>A decision is a variable and its new bounds. A hint is a basis.</summary>
internal sealed class QuadraticNodeCodec(GainHistory history, SolveContext context) : NodeCodec<QuadraticNode, Restrictions>(context)
{
    public override double[] Experience
    {
        get => history.Experience;
        set => history.Experience = value;
    }

    protected override Restrictions? PathOf(QuadraticNode node) => node.Path;

    protected override Restrictions? Earlier(Restrictions link) => link.Earlier;

    protected override int CodeOf(Restrictions link) => link.Last.Variable;

    protected override double[] ValuesOf(Restrictions link) => [link.Last.Lower, link.Last.Upper, link.Last.Distance];

    protected override Restrictions Extend(Restrictions? earlier, int code, ReadOnlySpan<double> values) =>
        new(earlier, new Restriction(code, values[0], values[1], values[2]));

    protected override IEnumerable<byte[]> HintsOf(IEnumerable<QuadraticNode> nodes) =>
        nodes.Select(node => MemoryMarshal.AsBytes(node.Basis.AsSpan()).ToArray());

    protected override IEnumerable<QuadraticNode> NodesAt(IEnumerable<(Restrictions? Path, int Length, Piece Piece)> places) =>
        places.Select(place => new QuadraticNode(place.Path, place.Piece.Bound, BasisOf(place.Piece)));

    private static Hold[]? BasisOf(Piece piece) => piece.Hint.Length > 0 ? Array.ConvertAll(piece.Hint, hold => (Hold)hold) : null;
}
