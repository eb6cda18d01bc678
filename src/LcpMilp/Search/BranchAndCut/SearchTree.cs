using LcpMilp.Enumeration;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>A relaxation that holds for a node, and a basis of it to start from.</summary>
internal sealed record WarmStart(Relaxation Relaxation, SavedBasis? Basis)
{
    /// <summary>Where a method without a basis had got to. It stays in its process.</summary>
    public object? Iterate { get; init; }
}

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
    public SearchTree(SearchSystem search, double bound)
        : this(search, search.Incumbent.Report) => Add(new OpenNode(null, bound));

    private SearchTree(SearchSystem search, Action<double> report)
        : base(search.Context.MemoryLimit, SavedBasis.Bytes(search.Incumbent.System) + search.Objective.StartBytes + NodeBytes, report)
    {
        incumbent = search.Incumbent;
        UsualDepth = (long)(incumbent.System.Pairs.Length + incumbent.System.Integers.Length) * search.Context.Threads;
    }

    public bool HasEnded => Ending is not null;

    /// <summary>An empty tree for a heuristic, whose bound says nothing about the problem.</summary>
    public static SearchTree Aside(SearchSystem search) => new(search, _ => { });

    /// <summary>Drops the open nodes of such a tree. True if there were any.</summary>
    public bool Clear()
    {
        bool hadAny = false;
        for (; TryTake(out var node); hadAny = true)
        {
            Finish(node, double.PositiveInfinity);
        }

        return hadAny;
    }

    /// <summary>The outcome, once every thread has returned, given a bound that was known before.</summary>
    public Outcome Conclude(double cutoff, double known)
    {
        if (Ending is { IsSettled: true } settled)
        {
            return settled;
        }

        if (Ending is { } stopped && Bound < cutoff)
        {
            return incumbent.Attach(stopped, Math.Max(Bound, known));
        }

        return UnsettledBound < cutoff
            ? incumbent.Attach(NodeVerdict.Exhausted(leftUnsettled: true), Math.Max(Bound, known))
            : incumbent.Exhausted(Bound);
    }
}
