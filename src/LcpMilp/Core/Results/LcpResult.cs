using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>The answer to an <see cref="Lcp"/> or a <see cref="MixedLcp"/>.</summary>
public sealed class LcpResult : SolveResult
{
    internal LcpResult(RunSummary run, double[] z, double[] w)
        : base(run)
    {
        Z = ProblemData.Freeze(z);
        W = ProblemData.Freeze(w);
    }

    /// <summary>The solution; empty unless the status is <see cref="SolveStatus.Solved"/>.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>q + Mz at the solution; empty unless the status is <see cref="SolveStatus.Solved"/>.</summary>
    public ImmutableArray<double> W { get; }

    /// <summary>
    /// With the status <see cref="SolveStatus.Unknown"/>, the best point met, with which a real-time loop can go on. Otherwise null.
    /// </summary>
    public NearestPoint? Nearest { get; internal init; }

    private protected override string? PointText => Z.IsEmpty ? null : $"z = {ResultWords.Vector(Z)}";
}
