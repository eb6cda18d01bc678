namespace LcpMilp.Engines;

/// <summary>How boldly the interior-point method steps.</summary>
/// <param name="LeastCentring">The least share of the gap that a step aims to leave.</param>
/// <param name="MostCentring">The most.</param>
/// <param name="MostShare">The most of the way to the boundary that a step takes.</param>
/// <param name="Band">The centrality correctors move each product to within this factor of its target.</param>
/// <param name="MostCorrectors">The most of those in a step.</param>
internal sealed record StepRule(double LeastCentring, double MostCentring, double MostShare, double Band, int MostCorrectors)
{
    public static StepRule Monotone { get; } = new(1e-6, 0.9, 0.9995, 10, 5);

    /// <summary>It stays near the path. Beside a fold, pure centring steps are long and go nowhere, so every step aims lower.</summary>
    public static StepRule WithFolds { get; } = new(0.1, 0.7, 0.9, 5, 1) { MeetsFolds = true };

    /// <summary>Whether a short step is left short, as the sign of a fold, and every step aims to remove all of the residuals.</summary>
    public bool MeetsFolds { get; private init; }
}
