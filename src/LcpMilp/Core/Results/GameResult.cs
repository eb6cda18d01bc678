namespace LcpMilp;

/// <summary>The answer to a <see cref="BimatrixGame"/>.</summary>
public sealed class GameResult : SolveResult
{
    internal GameResult(RunSummary run, Equilibrium? equilibrium)
        : base(run) => Equilibrium = equilibrium;

    /// <summary>One equilibrium; null unless the status is <see cref="SolveStatus.Solved"/>.</summary>
    public Equilibrium? Equilibrium { get; }

    private protected override string? PointText => Equilibrium?.ToString();
}
