using LcpMilp.Optimisation;

namespace LcpMilp.Quadratics;

/// <summary>A decision is a variable and its new bounds.</summary>
internal sealed class QuadraticNodeCodec : NodeCodec<QuadraticNode, Restrictions>
{
    protected override Restrictions? PathOf(QuadraticNode node) => node.Path;

    protected override Restrictions? Earlier(Restrictions link) => link.Earlier;

    protected override int CodeOf(Restrictions link) => link.Last.Variable;

    protected override double[] ValuesOf(Restrictions link) => [link.Last.Lower, link.Last.Upper, link.Last.Distance];

    protected override Restrictions Extend(Restrictions? earlier, int code, ReadOnlySpan<double> values) =>
        new(earlier, new Restriction(code, values[0], values[1], values[2]));

    protected override QuadraticNode NodeAt(Restrictions? path, double bound, int length) => new(path, bound);
}
