using System.Collections.Immutable;
using static System.FormattableString;

namespace LcpMilp;

/// <summary>
/// A mixed LCP in which the bounds of some variables are multiplied by the value of another, as ODE, Bullet and DART state friction:
/// with the friction index j, lowerᵢ zⱼ ≤ zᵢ ≤ upperᵢ zⱼ. Made by <see cref="MixedLcp.WithFriction"/>.
/// </summary>
public sealed class FrictionLcp : Problem
{
    internal FrictionLcp(MixedLcp data, ImmutableArray<int?> frictionIndex)
    {
        (Data, FrictionIndex) = (data, frictionIndex);
        ProblemData.RequireLength(frictionIndex.Length, data.Order, "frictionIndex");
        for (int i = 0; i < data.Order; i++)
        {
            if (frictionIndex[i] is { } normal && Fault(i, normal) is { } fault)
            {
                throw new InvalidProblemException($"frictionIndex[{i}] is {normal}, {fault}");
            }
        }
    }

    /// <inheritdoc cref="MixedLcp.M"/>
    public ProblemMatrix M => Data.M;

    /// <inheritdoc cref="MixedLcp.Q"/>
    public ImmutableArray<double> Q => Data.Q;

    /// <summary>The lower bounds on z, or with a friction index their coefficients.</summary>
    public ImmutableArray<double> Lower => Data.Lower;

    /// <summary>The upper bounds on z, or with a friction index their coefficients.</summary>
    public ImmutableArray<double> Upper => Data.Upper;

    /// <summary>For each variable null, or the variable whose value multiplies its bounds.</summary>
    public ImmutableArray<int?> FrictionIndex { get; }

    /// <inheritdoc cref="MixedLcp.Order"/>
    public int Order => Data.Order;

    /// <summary>The numbers alone, which as a problem mean something else.</summary>
    internal MixedLcp Data { get; }

    internal override string Kind => "a mixed LCP with friction";

    private protected override string Size => $"of order {Order} with {Counted.Of(M.NonzeroCount, "nonzero")}";

    /// <summary>The mixed LCP with the bounds that hold at a point. The point solves this problem if it solves that.</summary>
    internal MixedLcp At(IReadOnlyList<double> z)
    {
        double[] lower = [.. Lower], upper = [.. Upper];
        for (int i = 0; i < Order; i++)
        {
            if (FrictionIndex[i] is { } normal)
            {
                double force = Math.Max(z[normal], 0);
                (lower[i], upper[i]) = ((lower[i] * force) + 0.0, (upper[i] * force) + 0.0);
            }
        }

        return new MixedLcp(M, Q, ProblemData.Freeze(lower), ProblemData.Freeze(upper));
    }

    private string? Fault(int i, int normal) => normal switch
    {
        _ when (uint)normal >= (uint)Order => $"but the variables are numbered from 0 to {Order - 1}",
        _ when normal == i => "but a variable cannot scale its own bounds",
        _ when FrictionIndex[normal] is not null => $"but variable {normal} has a friction index itself",
        _ when Lower[normal] < 0 => Invariant($"so lower[{normal}] must not be negative, but it is {Lower[normal]}"),
        _ when double.IsInfinity(Upper[i] - Lower[i]) => $"so lower[{i}] and upper[{i}] are coefficients of friction, which must be finite",
        _ => null,
    };
}
