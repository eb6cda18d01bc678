namespace LcpMilp.Quadratics;

/// <summary>The thresholds of <see cref="ActiveSet"/>, on scaled data.</summary>
/// <param name="Feasibility">A value this far outside a bound counts as within it.</param>
/// <param name="Optimality">A multiplier this small may have either sign.</param>
/// <param name="Curvature">A diagonal entry this small against its column is zero.</param>
/// <param name="Pivot">An entry this small against its column does not block.</param>
/// <param name="MultiplierSlack">How far the dual phase lets a multiplier change its sign for a larger pivot. The primal phase mends
/// that.</param>
internal sealed record Precision(double Feasibility, double Optimality, double Curvature, double Pivot, double MultiplierSlack)
{
    /// <summary>Large multipliers carry noise into the others, so this share of the largest scales <see cref="Optimality"/>.</summary>
    public const double MultiplierShare = 0.1;

    /// <summary>Large values do the same, so one that misses a bound by this share of the largest is within it too.</summary>
    public double ValueNoise => Feasibility * 1e-3;

    /// <summary>For a tableau that has been updated many times.</summary>
    public static Precision Usual { get; } = new(1e-10, 1e-11, 1e-11, 1e-9, 1e-7);

    /// <summary>For a fresh tableau, after an answer that did not stand up.</summary>
    public static Precision Fine { get; } = new(1e-13, 5e-14, 1e-14, 1e-13, 1e-12);
}
