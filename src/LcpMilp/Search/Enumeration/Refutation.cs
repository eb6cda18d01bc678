using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Enumeration;

/// <summary>
/// The complete search that is best at showing there is no solution: depth first, with the dual simplex method at each node.
/// It tracks which branches each Farkas ray leans on, prefers to branch on those, and jumps back over branches that no ray needs.
/// </summary>
internal sealed class Refutation : IDisposable
{
    private readonly Engine engine;
    private readonly IPointCheck check;
    private readonly IRefutationSink? sink;
    private readonly Branching branching;
    private readonly DepthFirstPath path;
    private readonly ForcedSides? forced;

    /// <summary>
    /// Takes over the vertex to start from. With a sink, every fixing is a branch and is searched on both sides, first side first.
    /// </summary>
    public Refutation(Engine engine, Vertex start, IPointCheck check, IRefutationSink? sink = null, Branching? branching = null)
    {
        this.engine = engine;
        this.check = check;
        this.sink = sink;
        this.branching = branching ?? new Branching(engine);
        forced = sink is null ? new ForcedSides(engine.System) : null;
        path = new DepthFirstPath(start, engine.Context.MemoryLimit);
    }

    /// <summary>Whether a node was given up on.</summary>
    public bool LeftUnsettled { get; private set; }

    public double PropagationEffort => forced?.Effort ?? 0;

    /// <summary>The share of the tree that is closed, counting each side of a branch as half.</summary>
    public double Progress => path.ClosedShare;

    /// <summary>Visits up to this many nodes. Null if the search must go on.</summary>
    public Outcome? Continue(long nodes)
    {
        for (; nodes > 0; nodes--)
        {
            var verdict = Visit(out bool hasRay);
            if (verdict.Fate == NodeFate.Waiting)
            {
                return null;
            }

            if (verdict.Fate == NodeFate.Branch)
            {
                Descend(verdict.Pair);
                continue;
            }

            if (path.Depth == 0 || verdict.Fate is NodeFate.Solved or NodeFate.Stopped)
            {
                return verdict.AtRoot(engine.Context);
            }

            LeftUnsettled |= verdict.Fate == NodeFate.Unsettled;
            branching.Learn(path.Blame(hasRay ? engine.Farkas : null));
            if (!path.Backtrack(mayJump: sink is null))
            {
                return NodeVerdict.Exhausted(LeftUnsettled);
            }
        }

        return null;
    }

    /// <summary>Gives up the open subtree nearest the root; null if there is none.</summary>
    public Piece? SplitOff() => path.SplitOff();

    public IEnumerable<Piece> OpenParts() => path.OpenParts();

    public void Dispose() => path.Dispose();

    private void Descend(int pair)
    {
        var (first, second) = engine.System.Pairs[pair];
        sink?.Branch(pair);
        bool swap = sink is null && branching.PrefersSecond;
        path.Descend(swap ? second : first, swap ? first : second);
    }

    private NodeVerdict Visit(out bool hasRay)
    {
        var vertex = path.Vertex;
        hasRay = false;
        if (path.IsContradictory || (path.Depth > 0 && forced?.TryImply(path) == false))
        {
            return NodeVerdict.Closed;
        }

        var status = engine.Context.TryNode() ? engine.Restore(vertex) : LpStatus.Stopped;
        hasRay = status == LpStatus.Infeasible;
        if (hasRay && sink is not null && !sink.TryLeaf(engine, vertex))
        {
            status = LpStatus.Trouble;
        }

        var verdict = status == LpStatus.Optimal
            ? NodeVerdict.OfFeasible(branching.Choose(vertex), engine, vertex, check)
            : NodeVerdict.OfFailure(status, engine, vertex, check);
        if (verdict.ExactRay is { } ray)
        {
            sink?.Leaf(engine, ray);
        }

        return verdict;
    }
}
