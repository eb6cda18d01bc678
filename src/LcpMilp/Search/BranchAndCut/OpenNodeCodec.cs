using LcpMilp.Models;
using LcpMilp.Runtime;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>A decision is a side and its new bound. A node without a hint starts from the root's relaxation and basis.</summary>
internal sealed class OpenNodeCodec(Root root) : NodeCodec<OpenNode, Decisions>(root.Search.Context)
{
    public override double[] Experience
    {
        get => root.PseudoCosts.Experience();
        set => root.PseudoCosts.Adopt(value);
    }

    public override WorkState Upgraded(WorkState work) => root.Search.Objective.Upgraded(
        work, root.Search, basis => HintsOf([new OpenNode(null, 0) { Start = root.Start with { Basis = basis } }]).First());

    protected override Decisions? PathOf(OpenNode node) => node.Decisions;

    protected override Decisions? Earlier(Decisions link) => link.Earlier;

    protected override int CodeOf(Decisions link) => link.Change.Side.Code;

    protected override double[] ValuesOf(Decisions link) => [link.Change.Value];

    protected override Decisions Extend(Decisions? earlier, int code, ReadOnlySpan<double> values) =>
        new(earlier, new BoundChange(new Side(code), values[0]));

    /// <summary>Hints refer to earlier ones. A checkpoint joins the lists of several ranks, so the first of each list says that it is.</summary>
    protected override IEnumerable<byte[]> HintsOf(IEnumerable<OpenNode> nodes)
    {
        var starts = new WarmStartCodec(root.Relaxation);
        return nodes.Select((node, index) => Wire.ToBytes(writer =>
        {
            writer.Write(index == 0);
            writer.Write(node.Depth);
            writer.WriteEach<BranchStep>(node.Step is { } step ? [step] : [], WriteStep);
            starts.Write(writer, node.Start ?? root.Start);
        }));
    }

    protected override IEnumerable<OpenNode> NodesAt(IEnumerable<(Decisions? Path, int Length, Piece Piece)> places)
    {
        var starts = new WarmStartCodec(root.Relaxation);
        OpenNode WithHint(OpenNode node, BinaryReader hint)
        {
            starts = hint.ReadBoolean() ? new WarmStartCodec(root.Relaxation) : starts;
            return node with { Depth = hint.ReadInt32(), Step = hint.ReadEach(ReadStep).FirstOrDefault(), Start = starts.Read(hint) };
        }

        foreach (var (path, length, piece) in places)
        {
            var node = new OpenNode(path, piece.Bound) { Depth = length };
            yield return piece.Hint.Length == 0 ? node : Wire.FromBytes(piece.Hint, hint => WithHint(node, hint));
        }
    }

    private static void WriteStep(BinaryWriter writer, BranchStep step)
    {
        writer.Write(step.Key);
        writer.Write(step.Gap);
        writer.Write(step.Value);
    }

    private static BranchStep? ReadStep(BinaryReader reader) => new(reader.ReadInt32(), reader.ReadDouble(), reader.ReadDouble());
}
