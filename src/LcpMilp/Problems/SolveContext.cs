using System.Diagnostics;

namespace LcpMilp;

/// <summary>The settings, limits and counts of one solve, shared by its threads. Methods count their work here and stop when told to.</summary>
internal sealed class SolveContext
{
    private static readonly long ReportInterval = Stopwatch.Frequency / 10;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly long deadline = long.MaxValue;
    private long nextReport;
    private long pivots;
    private long nodes;

    public SolveContext(TimeSpan? timeLimit = null)
    {
        nextReport = started + ReportInterval;
        if (timeLimit is { } limit)
        {
            deadline = (long)Math.Min(started + (limit.TotalSeconds * Stopwatch.Frequency), long.MaxValue / 2);
        }
    }

    public long PivotLimit { get; init; } = long.MaxValue;

    public long NodeLimit { get; init; } = long.MaxValue;

    /// <summary>Bytes that a search may spend on open nodes.</summary>
    public long MemoryLimit { get; init; } = 1L << 30;

    public int Threads { get; init; } = 1;

    public int Seed { get; init; }

    public double Tolerance { get; init; } = 1e-9;

    /// <summary>A point to start from, of the problem's length.</summary>
    public double[]? Start { get; init; }

    public CancellationToken Cancellation { get; init; }

    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>The best objective and bound so far, for progress reports.</summary>
    public (double? Objective, double? Bound) Incumbent { get; set; }

    public long Pivots => Volatile.Read(ref pivots);

    public long Nodes => Volatile.Read(ref nodes);

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public TimeSpan? Remaining => deadline == long.MaxValue
        ? null
        : Stopwatch.GetElapsedTime(Math.Min(Stopwatch.GetTimestamp(), deadline), deadline);

    /// <summary>The limit that was reached. Once set it stays.</summary>
    public StopReason? Stop { get; private set; }

    /// <summary>The outcome of a method that was told to stop.</summary>
    public Outcome Stopped => Outcome.Unknown(Stop ?? StopReason.Cancelled);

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

        long now = Stopwatch.GetTimestamp();
        if (Cancellation.IsCancellationRequested || now >= deadline)
        {
            Stop = Cancellation.IsCancellationRequested ? StopReason.Cancelled : StopReason.TimeLimit;
            return true;
        }

        long due = nextReport;
        if (now >= due && Progress is not null && Interlocked.CompareExchange(ref nextReport, now + ReportInterval, due) == due)
        {
            Progress.Report(new SolveProgress(Elapsed, Pivots, Nodes, Incumbent.Objective, Incumbent.Bound));
        }

        return false;
    }

    private bool TryCount(ref long counter, int count, long limit, StopReason reason)
    {
        if (ShouldStop())
        {
            return false;
        }

        if (Interlocked.Add(ref counter, count) <= limit)
        {
            return true;
        }

        Interlocked.Add(ref counter, -count);
        Stop = reason;
        return false;
    }
}
