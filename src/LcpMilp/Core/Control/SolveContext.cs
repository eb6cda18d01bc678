using System.Diagnostics;

namespace LcpMilp;

/// <summary>The settings, limits and counts of one solve, shared by its threads. Methods count their work here and stop when told to.</summary>
internal sealed class SolveContext
{
    private const int ForkBatch = 16;

    private static readonly long ReportInterval = Stopwatch.Frequency / 10;

    private long started;
    private long deadline;
    private long nextReport;
    private long pivots;
    private long nodes;

    // A fork counts on its own, and passes its counts up in batches so that threads do not fight over one cache line.
    private readonly SolveContext? parent;
    private readonly int batch;
    private long passedPivots;
    private long passedNodes;

    public SolveContext(TimeSpan? timeLimit = null) => Restart(timeLimit, default);

    private SolveContext(SolveContext parent)
    {
        this.parent = parent;
        (started, deadline) = (parent.started, parent.deadline);
        (Seed, Tolerance, RelativeGap, MemoryLimit) = (parent.Seed, parent.Tolerance, parent.RelativeGap, parent.MemoryLimit);
        FinestGap = parent.FinestGap;
        bool isCounted = parent.PivotLimit < long.MaxValue || parent.NodeLimit < long.MaxValue || parent is { parent: not null, batch: 0 };
        batch = isCounted ? 0 : ForkBatch;
    }

    public long PivotLimit { get; init; } = long.MaxValue;

    public long NodeLimit { get; init; } = long.MaxValue;

    /// <summary>Bytes that a search may spend on open nodes.</summary>
    public long MemoryLimit { get; init; } = 1L << 30;

    public int Threads { get; init; } = 1;

    public int Seed { get; init; }

    public double Tolerance { get; init; } = 1e-9;

    /// <summary>The share of the objective by which an optimum may be missed. A search prunes by this or <see cref="FinestGap"/>, whichever is more.</summary>
    public double RelativeGap { get; set; }

    /// <summary>The gap that counts as closed, as a share of the objective or of one, whichever is more.</summary>
    public double FinestGap { get; set; } = 1e-9;

    /// <summary>A point to start from, of the problem's length.</summary>
    public double[]? Start { get; init; }

    /// <summary>The solve's checkpoint and other ranks, or null. A fork has none.</summary>
    public ISharing? Sharing { get; set; }

    /// <summary>The first of this rank's random streams, of which each thread takes one.</summary>
    public int FirstStream => (Sharing?.Rank ?? 0) << 10;

    public CancellationToken Cancellation { get; set; }

    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Null unless the solve is to be told.</summary>
    public SolveLog? Log { get; init; }

    /// <summary>The best objective and bound so far, for progress reports.</summary>
    public (double? Objective, double? Bound) Incumbent { get; set; }

    /// <summary>What the other blocks add to those of the one that is being searched; null where one of them has none.</summary>
    public (double? Objective, double? Bound) Elsewhere { get; set; } = (0, 0);

    /// <summary>The effort spent on exact arithmetic, in estimated nanoseconds.</summary>
    public double Spent { get; private set; }

    public bool IsOverBudget { get; private set; }

    public long Pivots => Volatile.Read(ref pivots);

    public long Nodes => Volatile.Read(ref nodes);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public TimeSpan? Remaining => deadline == long.MaxValue
        ? null
        : Stopwatch.GetElapsedTime(Math.Min(Stopwatch.GetTimestamp(), deadline), deadline);

    /// <summary>The limit that was reached. Once set it stays.</summary>
    public StopReason? Stop { get; private set; }

    /// <summary>Whether the solve should stop. Unlike <see cref="ShouldStop"/> it runs none of the caller's code.</summary>
    public bool IsDue => Stop is not null || Cancellation.IsCancellationRequested || Stopwatch.GetTimestamp() >= deadline;

    /// <summary>The outcome of a method that was told to stop. A fork's token only halts it: the solve's own token alone cancels.</summary>
    public Outcome Stopped
    {
        get
        {
            if (parent is not null)
            {
                return Stop is { } own and not StopReason.Cancelled ? Outcome.Unknown(own) : parent.Stopped;
            }

            return (Stop ?? ReachedLimit(Stopwatch.GetTimestamp())) is { } reason ? Outcome.Unknown(reason) : Outcome.Halted;
        }
    }

    private Budget Budget { get; init; } = Budget.Unlimited;

    /// <summary>The pivots and nodes that the budget pays for.</summary>
    private long PaidSteps { get; init; } = long.MaxValue;

    /// <summary>Starts the clock and the counts afresh, for a workspace that outlives one solve.</summary>
    public void Restart(TimeSpan? timeLimit, CancellationToken cancellation)
    {
        started = Stopwatch.GetTimestamp();
        deadline = timeLimit is { } limit
            ? (long)Math.Min(started + (limit.TotalSeconds * Stopwatch.Frequency), long.MaxValue / 2)
            : long.MaxValue;
        nextReport = started + ReportInterval;
        (pivots, nodes, Stop, Cancellation) = (0, 0, null, cancellation);
    }

    /// <summary>A context for one thread, which also stops once <paramref name="halt"/> is cancelled. Call <see cref="Join"/> at its end.</summary>
    public SolveContext Fork(CancellationToken halt) => new(this) { MemoryLimit = MemoryLimit / Threads, Cancellation = halt };

    /// <summary>A context for work on one thread that gives up once it has spent a budget. Call <see cref="Join"/> at its end.</summary>
    /// <param name="budget">Exact arithmetic draws on it through <see cref="TrySpend"/>.</param>
    /// <param name="effortPerStep">What a pivot or a node draws on it.</param>
    public SolveContext Within(Budget budget, double effortPerStep = 0)
    {
        long steps = effortPerStep > 0 ? budget.Steps(effortPerStep) : long.MaxValue;
        return new(this) { Budget = PaidSteps == long.MaxValue ? budget.AtMost(Budget) : budget, PaidSteps = steps, Log = Log };
    }

    /// <summary>Counts the estimated nanoseconds of a step of exact arithmetic. False means stop without taking it.</summary>
    public bool TrySpend(double effort)
    {
        IsOverBudget |= Spent + effort > Budget.Effort;
        Spent += IsOverBudget ? 0 : effort;
        return !IsOverBudget && !ShouldStop();
    }

    /// <summary>Stops the solve as its token would.</summary>
    public void Cancel() => Stop ??= StopReason.Cancelled;

    /// <summary>Counts the work of other ranks, which may stop the solve at a limit.</summary>
    public void AddCounts(long morePivots, long moreNodes)
    {
        TryAdd(ref pivots, morePivots, PivotLimit, StopReason.PivotLimit);
        TryAdd(ref nodes, moreNodes, NodeLimit, StopReason.NodeLimit);
    }

    /// <summary>Passes a fork's counts up, which may stop the solve at a limit.</summary>
    public void Join()
    {
        parent?.TryAdd(ref parent.pivots, pivots - passedPivots, parent.PivotLimit, StopReason.PivotLimit);
        parent?.TryAdd(ref parent.nodes, nodes - passedNodes, parent.NodeLimit, StopReason.NodeLimit);
        (passedPivots, passedNodes) = (pivots, nodes);
        if (parent?.parent is not null)
        {
            parent.Join();
        }
    }

    /// <summary>Counts pivots that are about to be made. False means stop without making them.</summary>
    public bool TryPivot(int count = 1) => TryCount(ref pivots, count, PivotLimit, StopReason.PivotLimit);

    /// <summary>Counts nodes that are about to be opened. False means stop without opening them.</summary>
    public bool TryNode(int count = 1) => TryCount(ref nodes, count, NodeLimit, StopReason.NodeLimit);

    /// <summary>Looks at the clock and the token, and reports progress when that is due.</summary>
    public bool ShouldStop()
    {
        if (Stop is not null)
        {
            return true;
        }

        long now = parent is null ? Stopwatch.GetTimestamp() : 0;
        if (ReachedLimit(now) is { } reason)
        {
            Stop = reason;
            return true;
        }

        if (parent is null && now >= nextReport)
        {
            Report(now);
        }

        return false;
    }

    private StopReason? ReachedLimit(long now)
    {
        if (parent is not null && parent.ShouldStop())
        {
            return parent.Stop;
        }

        if (Cancellation.IsCancellationRequested)
        {
            return StopReason.Cancelled;
        }

        if (now >= deadline)
        {
            return StopReason.TimeLimit;
        }

        return pivots + nodes > PaidSteps ? StopReason.IncompleteMethod : null;
    }

    private void Report(long now)
    {
        long due = nextReport;
        bool mayReport = Progress is null ? Log is not null : Progress is not ICallerProgress { IsOnCallingThread: false };
        if (mayReport && now >= due && Interlocked.CompareExchange(ref nextReport, now + ReportInterval, due) == due)
        {
            var progress = new SolveProgress(
                Elapsed, Pivots, Nodes, Incumbent.Objective + Elsewhere.Objective, Incumbent.Bound + Elsewhere.Bound);
            Progress?.Report(progress);
            Log?.Report(progress);
        }
    }

    private bool TryCount(ref long counter, int count, long limit, StopReason reason)
    {
        if (parent is null)
        {
            return !ShouldStop() && TryAdd(ref counter, count, limit, reason);
        }

        counter += count;
        if (pivots - passedPivots + nodes - passedNodes < batch)
        {
            return Stop is null;
        }

        Join();
        return !ShouldStop();
    }

    private bool TryAdd(ref long counter, long count, long limit, StopReason reason)
    {
        if (Interlocked.Add(ref counter, count) <= limit)
        {
            return true;
        }

        Interlocked.Add(ref counter, -count);
        Stop = reason;
        return false;
    }
}
