namespace LcpMilp;

/// <summary>
/// What a back end answered on its own, and what <c>auto</c> made of it. An external solver's "no solution" or "optimal" is put to
/// <c>auto</c> where it is numerically doubtful, and <see cref="SolveResult.Elapsed"/> then covers both.
/// </summary>
public sealed class SecondOpinion
{
    internal SecondOpinion(string backend) => Backend = backend;

    /// <summary>The name of the external solver.</summary>
    public string Backend { get; }

    /// <summary>Its own verdict.</summary>
    public SolveStatus BackendStatus { get; internal init; }

    /// <summary>The objective that it took for the optimum, or null.</summary>
    public double? BackendObjective { get; internal init; }

    /// <summary>The time from the start of the solve to its verdict.</summary>
    public TimeSpan BackendElapsed { get; internal init; }

    /// <summary>The verdict of <c>auto</c>, which is unknown if it met a limit.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The time that <c>auto</c> took.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>Whether <c>auto</c> came to another status or a better point, which the result then holds.</summary>
    public bool Overruled { get; internal init; }
}
