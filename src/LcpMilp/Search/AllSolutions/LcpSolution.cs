using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>One of the solutions that <see cref="LcpSolver.SolveAll(Lcp, SolveOptions, CancellationToken)"/> lists.</summary>
public sealed class LcpSolution
{
    internal LcpSolution(double[] z, double[] w, double residual)
    {
        Z = ProblemData.Freeze(z);
        W = ProblemData.Freeze(w);
        Residual = residual;
    }

    /// <summary>An exact solution, rounded to the nearest doubles.</summary>
    public ImmutableArray<double> Z { get; }

    /// <summary>q + Mz.</summary>
    public ImmutableArray<double> W { get; }

    /// <summary>How far the rounded point is from a solution.</summary>
    public double Residual { get; }

    /// <summary>The start of the point. The wording may change.</summary>
    public override string ToString() => $"z = {ResultWords.Vector(Z)}";
}
