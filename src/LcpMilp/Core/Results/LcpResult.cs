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

    private protected override string? PointText => Z.IsEmpty ? null : $"z = {ResultWords.Vector(Z)}";
}
