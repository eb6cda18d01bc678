using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.Enumeration;

/// <summary>One thread's share of a <see cref="Refutation"/>: it takes a subtree from the pool, and gives its own largest open one back on demand.</summary>
internal sealed class SharedRefutation : ISearch
{
    private const int NodesPerStep = 4;

    /// <summary>Exact arithmetic seldom ends a search, so it is charged at this many times its cost.</summary>
    private const double ExactWeight = 4;

    /// <summary>The effort after which the pool is told what is left, where a checkpoint or a proof depends on that.</summary>
    private const double ReportInterval = 2e7;

    /// <summary>The whole tree is not split before this much effort, so that the pieces go out with something learned about branching.</summary>
    private const double WarmUp = 1e7;

    /// <summary>
    /// The first branchings are made before anything is learned, and every piece inherits them. So a tree of which less than
    /// <see cref="BarelyBegun"/> is closed gets this much effort, and then starts again before it is split.
    /// </summary>
    private const double Rehearsal = 4e7;
    private const double BarelyBegun = 0.02;

    private readonly Engine engine;
    private readonly Vertex root;
    private readonly IPointCheck check;
    private readonly WorkPool pool;
    private readonly IRefutationSink? sink;
    private readonly Branching branching;
    private Refutation? search;
    private Piece piece = Piece.Whole;
    private double reportedShare;
    private double nextReport;

    /// <summary>Whether the search may yet start again: it is the whole tree, and no proof has its nodes.</summary>
    private bool isRehearsing;

    /// <summary>The node at which the sink's unreported text starts.</summary>
    private int[] textStart = [];

    /// <summary>The root is only read.</summary>
    public SharedRefutation(Engine engine, Vertex root, IPointCheck check, WorkPool pool, IRefutationSink? sink = null)
    {
        (this.engine, this.root, this.check, this.pool, this.sink) = (engine, root, check, pool, sink);
        branching = new Branching(engine);
        pool.Join();
    }

    public string Name => "tree-search";

    public double Effort { get; private set; }

    public double Remaining => pool.OpenShare < 1 ? Effort * pool.OpenShare / (1 - pool.OpenShare) : double.PositiveInfinity;

    public bool IsIdle => search is null;

    public Outcome? Advance()
    {
        long before = engine.Context.Pivots + engine.Context.Nodes;
        double exactBefore = engine.ExactEffort, propagatedBefore = search?.PropagationEffort ?? 0;
        var outcome = search is not null || TakePiece() ? search?.Continue(NodesPerStep) : null;
        Effort += ((engine.Context.Pivots + engine.Context.Nodes - before + 1) * PivotCost.Of(engine.System))
            + (ExactWeight * (engine.ExactEffort - exactBefore)) + (search?.PropagationEffort ?? 0) - propagatedBefore;
        if (search is not null && outcome is null)
        {
            GoOn(search);
            return null;
        }

        if (outcome is { Status: SolveStatus.Solved } or { IsSettled: false, Reason: not StopReason.NumericalTrouble })
        {
            return outcome;
        }

        if (outcome is not null)
        {
            pool.LeftUnsettled |= !outcome.IsSettled;
            ReportShare(1);
            Dispose();
            Update([], null);
        }

        return pool.IsExhausted ? NodeVerdict.Exhausted(pool.LeftUnsettled) : null;
    }

    public void Report() => Report(null);

    public void Dispose()
    {
        search?.Dispose();
        search = null;
    }

    private void GoOn(Refutation current)
    {
        ReportShare(current.Progress);
        isRehearsing &= current.Progress < BarelyBegun;
        if (pool.IsHungry && isRehearsing && Effort > Rehearsal)
        {
            StartAgain();
        }
        else if (pool.IsHungry && !isRehearsing && (piece.Codes.Length > 0 || Effort > WarmUp) && current.SplitOff() is { } part)
        {
            reportedShare += part.Share;
            Report(Within(part));
        }
        else if (Effort >= nextReport && (pool.IsShared || sink is not null))
        {
            Report(null);
        }
    }

    private void StartAgain()
    {
        ReportShare(0);
        Dispose();
        (search, isRehearsing) = (new Refutation(engine, root.NewTwin(), check, sink, branching), false);
    }

    private void Report(Piece? given)
    {
        if (search is not null)
        {
            nextReport = Effort + ReportInterval;
            pool.LeftUnsettled |= search.LeftUnsettled;
            pool.Lessons = Lessons.None with { Branching = branching.Experience() };
            Update([.. search.OpenParts().Select(Within)], given);
        }
    }

    /// <summary>The first of what is left is the node that comes next.</summary>
    private void Update(Piece[] left, Piece? given)
    {
        var found = sink?.TakeText() is { Length: > 0 } text ? new Finding(textStart, text) : null;
        pool.Update(this, left, given, found);
        textStart = left.Length > 0 ? left[0].Codes : [];
    }

    private Piece Within(Piece part) => new([.. piece.Codes, .. part.Codes], piece.Share * part.Share);

    private bool TakePiece()
    {
        if (!pool.TryTake(this, out var taken))
        {
            return false;
        }

        var start = root.NewTwin();
        foreach (int code in taken.Codes)
        {
            if (start.IsExcluded(new Side(code)))
            {
                start.Dispose();
                pool.AddClosed(taken.Share);
                pool.Update(this, []);
                return false;
            }

            start.Fix(new Side(code));
        }

        branching.Adopt(pool.Lessons.Branching);
        (search, piece, reportedShare, textStart) = (new Refutation(engine, start, check, sink, branching), taken, 0, taken.Codes);
        isRehearsing = taken.Codes.Length == 0 && sink is null;
        return true;
    }

    private void ReportShare(double share)
    {
        pool.AddClosed((share - reportedShare) * piece.Share);
        reportedShare = share;
    }
}
