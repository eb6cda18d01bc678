using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>A decision is a side and its new bound. A node that comes back starts from the root's relaxation and basis.</summary>
internal sealed class OpenNodeCodec(PseudoCosts pseudoCosts) : NodeCodec<OpenNode, Decisions>
{
    public override double[] Experience
    {
        get => pseudoCosts.Experience();
        set => pseudoCosts.Adopt(value);
    }

    protected override Decisions? PathOf(OpenNode node) => node.Decisions;

    protected override Decisions? Earlier(Decisions link) => link.Parent;

    protected override int CodeOf(Decisions link) => link.Change.Side.Code;

    protected override double[] ValuesOf(Decisions link) => [link.Change.Value];

    protected override Decisions Extend(Decisions? earlier, int code, ReadOnlySpan<double> values) =>
        new(earlier, new BoundChange(new Side(code), values[0]));

    protected override OpenNode NodeAt(Decisions? path, double bound, int length) => new(path, bound) { Depth = length };
}
