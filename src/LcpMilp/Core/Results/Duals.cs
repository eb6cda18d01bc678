using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>The multipliers y of the rows at an optimum, and the reduced costs: the objective's gradient less Aᵀy.</summary>
internal sealed record Duals(ImmutableArray<double> Rows, ImmutableArray<double> ReducedCosts)
{
    public static Duals None { get; } = new([], []);
}
