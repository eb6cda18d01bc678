using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>One thread's share of a <see cref="Refutation"/>: it takes a subtree from the pool, and gives its own largest open one back on demand.</summary>
internal sealed class SharedRefutation : ISearch
{
    private const int NodesPerStep = 4;

    /// <summary>Exact arithmetic seldom ends a search, so it is charged at this many times its cost.</summary>
    private const double ExactWeight = 4;

    private readonly Engine engine;
    private readonly Vertex root;
    private readonly IPointCheck check;
    private readonly WorkPool<Subtree> pool;
    private readonly Branching branching;
    private Refutation? search;
    private Subtree subtree = Subtree.Whole;
    private double reportedShare;

    /// <summary>The root is only read.</summary>
    public SharedRefutation(Engine engine, Vertex root, IPointCheck check, WorkPool<Subtree> pool)
    {
        (this.engine, this.root, this.check, this.pool) = (engine, root, check, pool);
        branching = new Branching(engine);
        pool.Join();
    }

    public string Name => "tree-search";

    public double Effort { get; private set; }

    public double Remaining => pool.ClosedShare > 0 ? Effort * (1 - pool.ClosedShare) / pool.ClosedShare : double.PositiveInfinity;

    public Outcome? Advance()
    {
        long before = engine.Context.Pivots + engine.Context.Nodes;
        double exactBefore = engine.ExactEffort;
        var outcome = search is not null || TakeSubtree() ? search?.Continue(NodesPerStep) : null;
        Effort += ((engine.Context.Pivots + engine.Context.Nodes - before + 1) * Tableau.PivotEffort(engine.System))
            + (ExactWeight * (engine.ExactEffort - exactBefore));
        if (search is null)
        {
            return null;
        }

        ReportShare(outcome is null ? search.Progress : 1);
        if (outcome is null)
        {
            if (pool.IsHungry && search.SplitOff() is { } part)
            {
                reportedShare += part.Share;
                pool.Give(new Subtree([.. subtree.Sides, .. part.Sides], subtree.Share * part.Share) { Experience = branching.Experience() });
            }

            return null;
        }

        Dispose();
        if (outcome.Status == SolveStatus.Solved || engine.Context.Stop is not null)
        {
            return outcome;
        }

        if (!outcome.IsSettled)
        {
            pool.LeftUnsettled = true;
        }

        return pool.Finish() ? NodeVerdict.Exhausted(pool.LeftUnsettled) : null;
    }

    public void Dispose()
    {
        search?.Dispose();
        search = null;
    }

    private bool TakeSubtree()
    {
        if (!pool.TryTake(out var taken))
        {
            return false;
        }

        var start = root.NewTwin();
        foreach (var side in taken.Sides)
        {
            start.Fix(side);
        }

        branching.Adopt(taken.Experience);
        (search, subtree, reportedShare) = (new Refutation(engine, start, check, branching: branching), taken, 0);
        return true;
    }

    private void ReportShare(double share)
    {
        pool.AddClosed((share - reportedShare) * subtree.Share);
        reportedShare = share;
    }
}
