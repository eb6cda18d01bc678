using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>
/// An LCP with bounds on z: with w = q + Mz, wᵢ ≥ 0 where zᵢ is at its lower bound, wᵢ ≤ 0 at its upper bound, and wᵢ = 0 between.
/// Made by <see cref="Lcp.WithBounds"/>.
/// </summary>
public sealed class MixedLcp : Problem
{
    internal MixedLcp(ProblemMatrix m, ImmutableArray<double> q, ImmutableArray<double> lower, ImmutableArray<double> upper)
    {
        M = m;
        Q = q;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The square matrix M.</summary>
    public ProblemMatrix M { get; }

    /// <summary>The vector q.</summary>
    public ImmutableArray<double> Q { get; }

    /// <summary>The lower bounds on z; minus infinity where there is none.</summary>
    public ImmutableArray<double> Lower { get; }

    /// <summary>The upper bounds on z; plus infinity where there is none.</summary>
    public ImmutableArray<double> Upper { get; }

    /// <summary>The number of variables.</summary>
    public int Order => Q.Length;

    internal override string Kind => "a mixed LCP";

    private protected override string Size => $"of order {Order} with {Counted.Of(M.NonzeroCount, "nonzero")}";

    /// <summary>The same M and bounds with another q, for a sequence of nearby problems.</summary>
    /// <exception cref="InvalidProblemException">The length is wrong, or an entry is not finite.</exception>
    public MixedLcp WithQ(IEnumerable<double> q) => new(M, Lcp.FromMatrix(M, q).Q, Lower, Upper);

    /// <summary>The problem in which some bounds are coefficients of friction, which the value of another variable multiplies.</summary>
    /// <param name="frictionIndex">For each variable null, or that other variable. Its own bounds must be plain, and not negative.</param>
    /// <exception cref="InvalidProblemException">The length or an index is wrong, or a coefficient is not finite.</exception>
    public FrictionLcp WithFriction(IEnumerable<int?> frictionIndex)
    {
        ArgumentNullException.ThrowIfNull(frictionIndex);
        return new FrictionLcp(this, [.. frictionIndex]);
    }
}
