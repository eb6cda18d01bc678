using LcpMilp.Enumeration;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>A relaxation that holds for a node, and a basis of it to start from.</summary>
internal sealed record WarmStart(Relaxation Relaxation, SavedBasis? Basis);

/// <summary>A node that waits. Its decisions and its checked lower bound say all about it; the rest only saves work.</summary>
internal sealed record OpenNode(Decisions? Decisions, double Bound) : IBoundedNode
{
    public int Depth { get; init; }

    /// <summary>The branch that made it.</summary>
    public BranchStep? Step { get; init; }

    /// <summary>Null for the root's.</summary>
    public WarmStart? Start { get; init; }

    public long PathBytes(int census) => (long)Decisions.Bytes * (Decisions?.CountNew(census) ?? 0);
}

/// <summary>The open nodes of branch and cut, and the outcome that they and the incumbent amount to.</summary>
internal sealed class SearchTree : BestFirstTree<OpenNode>
{
    private const int NodeBytes = 192;

    private readonly Incumbent incumbent;

    /// <summary>Starts with the root, whose cost is at least <paramref name="bound"/>.</summary>
    public SearchTree(Incumbent incumbent, SolveContext context, double bound)
        : base(context.MemoryLimit, SavedBasis.Bytes(incumbent.System) + NodeBytes, incumbent.Report)
    {
        UsualDepth = (long)(incumbent.System.Pairs.Length + incumbent.System.Integers.Length) * context.Threads;
        this.incumbent = incumbent;
        Add(new OpenNode(null, bound));
    }

    public bool HasEnded => Ending is not null;

    /// <summary>The outcome, once every thread has returned.</summary>
    public Outcome Conclude(double cutoff)
    {
        if (Ending is { IsSettled: true } settled)
        {
            return settled;
        }

        if (Ending is { } stopped && Bound < cutoff)
        {
            return incumbent.Attach(stopped, Bound);
        }

        return UnsettledBound < cutoff ? incumbent.Attach(NodeVerdict.Exhausted(leftUnsettled: true), Bound) : incumbent.Exhausted(Bound);
    }
}
