namespace LcpMilp.Networks;

/// <summary>
/// One step of a <see cref="Network"/>. Its level is t = Bias + Σ weight × (the value of an earlier unit), and its value is t, or
/// max(t, 0) if it is rectified. An input has no sources, and its level is chosen freely.
/// </summary>
internal sealed record Unit(int[] Sources, double[] Weights, double Bias)
{
    public bool IsRectified { get; init; }

    /// <summary>The least level that the model allows.</summary>
    public double Least { get; init; } = double.NegativeInfinity;

    public double Most { get; init; } = double.PositiveInfinity;

    /// <summary>The sum of the magnitudes of what was added up to the bias.</summary>
    public double BiasSize { get; init; }

    /// <summary>What its row was divided by; zero if it comes from no row.</summary>
    public double Divisor { get; init; }

    /// <summary>The largest coefficient of its row.</summary>
    public double RowUnit { get; init; }

    public bool IsLimited => double.IsFinite(Least) || double.IsFinite(Most);

    public double ValueAt(double level) => IsRectified && level < 0 ? 0 : level;
}
