namespace LcpMilp;

/// <summary>The work done so far, reported about ten times a second.</summary>
public sealed class SolveProgress
{
    internal SolveProgress(TimeSpan elapsed, long pivots, long nodes, double? objective, double? bound)
    {
        Elapsed = elapsed;
        Pivots = pivots;
        Nodes = nodes;
        Objective = objective;
        Bound = bound;
    }

    /// <summary>The time since the solve began.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>The pivots so far.</summary>
    public long Pivots { get; }

    /// <summary>The search nodes so far.</summary>
    public long Nodes { get; }

    /// <summary>The best objective of an LPCC so far, or null.</summary>
    public double? Objective { get; }

    /// <summary>The best lower bound of an LPCC so far, or null.</summary>
    public double? Bound { get; }

    /// <summary>The time and the counts. The wording may change.</summary>
    public override string ToString() => FormattableString.Invariant($"{Elapsed.TotalSeconds:F1} s, {Pivots} pivots, {Nodes} nodes");
}
