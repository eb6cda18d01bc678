using LcpMilp.Runtime;

namespace LcpMilp.Search;

/// <summary>How a best-first search turns its nodes into pieces and back.</summary>
internal interface INodeCodec<TNode>
{
    /// <summary>What it has learned about branching.</summary>
    double[] Experience { get; set; }

    /// <summary>The nodes that matter most should come first.</summary>
    Piece[] ToPieces(IReadOnlyList<TNode> nodes);

    IEnumerable<TNode> FromPieces(Piece[] pieces);

    /// <summary>The work in today's form, which that of an older checkpoint may not be.</summary>
    WorkState Upgraded(WorkState work) => work;
}

/// <summary>The codec of nodes whose decisions are lists that share their tails. A decision that several nodes have is written once.</summary>
internal abstract class NodeCodec<TNode, TLink>(SolveContext context) : INodeCodec<TNode>
    where TNode : IBoundedNode
    where TLink : class
{
    /// <summary>The bytes of hints in the lists of all ranks together. Later nodes go without, so that a checkpoint stays quick.</summary>
    private const long MostHintBytes = 64 << 20;

    public abstract double[] Experience { get; set; }

    public Piece[] ToPieces(IReadOnlyList<TNode> nodes)
    {
        long room = MostHintBytes / (context.Sharing?.RankCount ?? 1);
        byte[][] hints = [.. HintsOf(nodes).TakeWhile(hint => (room -= hint.Length) >= 0)];
        Dictionary<TLink, (int Piece, int Length)> written = new(ReferenceEqualityComparer.Instance);
        List<Piece> pieces = [];
        List<TLink> fresh = [];
        foreach (var node in nodes)
        {
            (int Piece, int Length) known = (pieces.Count, 0);
            fresh.Clear();
            for (var link = PathOf(node); link is not null; link = Earlier(link))
            {
                if (written.TryGetValue(link, out var place))
                {
                    known = place;
                    break;
                }

                fresh.Add(link);
            }

            fresh.Reverse();
            for (int k = 0; k < fresh.Count; k++)
            {
                written[fresh[k]] = (pieces.Count, known.Length + k + 1);
            }

            pieces.Add(new Piece([.. fresh.Select(CodeOf)], 0)
            {
                Values = [.. fresh.SelectMany(ValuesOf)],
                Bound = node.Bound,
                Prefix = (pieces.Count - known.Piece, known.Length),
                Hint = pieces.Count < hints.Length ? hints[pieces.Count] : [],
            });
        }

        return [.. pieces];
    }

    public IEnumerable<TNode> FromPieces(Piece[] pieces) => NodesAt(PathsOf(pieces));

    public virtual WorkState Upgraded(WorkState work) => work;

    protected abstract TLink? PathOf(TNode node);

    protected abstract TLink? Earlier(TLink link);

    protected abstract int CodeOf(TLink link);

    /// <summary>As many for every decision.</summary>
    protected abstract double[] ValuesOf(TLink link);

    protected abstract TLink Extend(TLink? earlier, int code, ReadOnlySpan<double> values);

    /// <summary>One for each node, made only when it is asked for.</summary>
    protected abstract IEnumerable<byte[]> HintsOf(IEnumerable<TNode> nodes);

    protected abstract IEnumerable<TNode> NodesAt(IEnumerable<(TLink? Path, int Length, Piece Piece)> places);

    private List<(TLink? Path, int Length, Piece Piece)> PathsOf(Piece[] pieces)
    {
        List<(TLink? Path, int Length, Piece Piece)> paths = [];
        foreach (var piece in pieces)
        {
            var (link, length, _) = piece.Prefix.Length > 0 ? paths[^piece.Prefix.Back] : default;
            for (; link is not null && length > piece.Prefix.Length; length--)
            {
                link = Earlier(link);
            }

            for (int k = 0, width = piece.Values.Length / Math.Max(1, piece.Codes.Length); k < piece.Codes.Length; k++)
            {
                link = Extend(link, piece.Codes[k], piece.Values.AsSpan(k * width, width));
            }

            paths.Add((link, length + piece.Codes.Length, piece));
        }

        return paths;
    }
}
