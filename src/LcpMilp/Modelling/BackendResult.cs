namespace LcpMilp.Modelling;

/// <summary>A back end's answer. What the solver does not report is null.</summary>
/// <param name="Status">What was concluded.</param>
public sealed record BackendResult(BackendStatus Status)
{
    /// <summary>Why the solver stopped short, when the status is <see cref="BackendStatus.Stopped"/>.</summary>
    public StopReason? Reason { get; init; }

    /// <summary>The solver's own words on an error, or a remark that the user should see.</summary>
    public string? Message { get; init; }

    /// <summary>The best point found, with one value per variable.</summary>
    public IReadOnlyList<double>? Values { get; init; }

    /// <summary>A lower bound on the objective.</summary>
    public double? Bound { get; init; }

    /// <summary>The simplex iterations made.</summary>
    public long? Iterations { get; init; }

    /// <summary>The search nodes opened.</summary>
    public long? Nodes { get; init; }

    /// <summary>The answer of a solver that reached a limit, was cancelled or failed.</summary>
    public static BackendResult Stopped(StopReason reason, string? message = null) => new(BackendStatus.Stopped) { Reason = reason, Message = message };
}
