using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>The best point that an unsettled solve met. It lies within its bounds, but it is not known to be a solution.</summary>
public sealed class NearestPoint
{
    internal NearestPoint(double[] z, double residual) => (Z, Residual) = (ProblemData.Freeze(z), residual);

    /// <summary>The point.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>How far it is from a solution, in the measure of <see cref="SolveResult.Residual"/>.</summary>
    public double Residual { get; }
}
