namespace LcpMilp;

/// <summary>What one call of a <see cref="ReusableSolver"/> takes besides M and q. The spans are read during the call only.</summary>
public readonly ref struct StepOptions
{
    /// <summary>The lower bounds of a mixed LCP, or empty for zeros.</summary>
    public ReadOnlySpan<double> Lower { get; init; }

    /// <summary>The upper bounds of a mixed LCP, or empty for none.</summary>
    public ReadOnlySpan<double> Upper { get; init; }

    /// <summary>Empty, or the <see cref="FrictionLcp.FrictionIndex"/> of each variable.</summary>
    public ReadOnlySpan<int?> FrictionIndex { get; init; }

    /// <summary>The point to start from, or empty for the last solution.</summary>
    public ReadOnlySpan<double> Start { get; init; }

    /// <summary>
    /// The longest time for this call, or null for that of the solver's options. <see cref="Timeout.InfiniteTimeSpan"/> is no limit.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Ends the solve with <see cref="SolveStatus.Unknown"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
