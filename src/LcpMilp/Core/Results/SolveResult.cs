using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>What every solve reports: the conclusion, what reached it, and the work it took.</summary>
public abstract class SolveResult
{
    private readonly RunSummary run;

    private protected SolveResult(RunSummary run) => this.run = run;

    /// <summary>What was concluded.</summary>
    public SolveStatus Status => run.Outcome.Status;

    /// <summary>Whether the conclusion passed a check in exact arithmetic.</summary>
    public bool Proven => run.Outcome.Proven;

    /// <summary>Why the solve stopped short, or null if it did not.</summary>
    public StopReason? Reason => run.Outcome.Reason;

    /// <summary>A sentence that adds to <see cref="Status"/> or <see cref="Reason"/>, or null. Its wording may change.</summary>
    public string? Detail => run.Outcome.Detail;

    /// <summary>The name of the method that answered. For <c>auto</c> that is the method it chose.</summary>
    public string Method => run.Method;

    /// <summary>The name of the external solver that answered, or null.</summary>
    public string? Backend => run.Outcome.Backend;

    /// <summary>The bridges that rewrote the model for the back end, in the order applied.</summary>
    public ImmutableArray<string> Bridges => run.Outcome.Bridges;

    /// <summary>The back end's own verdict and time, where <c>auto</c> was asked to confirm it; otherwise null.</summary>
    public SecondOpinion? SecondOpinion => run.Outcome.SecondOpinion;

    /// <summary>Pivots or solver iterations, or null where the solver does not count them.</summary>
    public long? Pivots => run.Pivots;

    /// <summary>Search nodes, or null where the solver does not count them.</summary>
    public long? Nodes => run.Nodes;

    /// <summary>The number of general LCPs that ENBLP worked on, or null for other methods.</summary>
    public int? Glcps => run.Outcome.Glcps;

    /// <summary>How far the point is from a solution, or null without a point.</summary>
    public double? Residual => run.Residual;

    /// <summary>The time from the problem in memory to the checked result.</summary>
    public TimeSpan Elapsed => run.Elapsed;

    internal RunSummary Run => run;

    /// <summary>The point in words, or null if there is none.</summary>
    private protected abstract string? PointText { get; }

    /// <summary>One line with the status and the start of the point. The wording may change.</summary>
    public sealed override string ToString()
    {
        string conclusion = ResultWords.Conclusion(Status, Reason);
        return (PointText ?? Detail) is { } more ? $"{conclusion}: {more}" : conclusion;
    }
}
