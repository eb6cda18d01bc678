using LcpMilp.Sharing;

namespace LcpMilp.Optimisation;

/// <summary>How a best-first search turns its nodes into pieces and back.</summary>
internal interface INodeCodec<TNode>
{
    /// <summary>What it has learned about branching.</summary>
    double[] Experience { get; set; }

    Piece[] ToPieces(IEnumerable<TNode> nodes);

    IEnumerable<TNode> FromPieces(Piece[] pieces);
}

/// <summary>The codec of nodes whose decisions are lists that share their tails. A decision that several nodes have is written once.</summary>
internal abstract class NodeCodec<TNode, TLink> : INodeCodec<TNode>
    where TNode : IBoundedNode
    where TLink : class
{
    public virtual double[] Experience
    {
        get => [];
        set { }
    }

    public Piece[] ToPieces(IEnumerable<TNode> nodes)
    {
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
            });
        }

        return [.. pieces];
    }

    public IEnumerable<TNode> FromPieces(Piece[] pieces)
    {
        List<(TLink? Last, int Length)> paths = [];
        foreach (var piece in pieces)
        {
            var (link, length) = piece.Prefix.Length > 0 ? paths[^piece.Prefix.Back] : default;
            for (; link is not null && length > piece.Prefix.Length; length--)
            {
                link = Earlier(link);
            }

            for (int k = 0, width = piece.Values.Length / Math.Max(1, piece.Codes.Length); k < piece.Codes.Length; k++)
            {
                link = Extend(link, piece.Codes[k], piece.Values.AsSpan(k * width, width));
            }

            paths.Add((link, length + piece.Codes.Length));
            yield return NodeAt(link, piece.Bound, paths[^1].Length);
        }
    }

    protected abstract TLink? PathOf(TNode node);

    protected abstract TLink? Earlier(TLink link);

    protected abstract int CodeOf(TLink link);

    /// <summary>As many for every decision.</summary>
    protected abstract double[] ValuesOf(TLink link);

    protected abstract TLink Extend(TLink? earlier, int code, ReadOnlySpan<double> values);

    protected abstract TNode NodeAt(TLink? path, double bound, int length);
}
