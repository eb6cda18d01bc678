using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>What exact arithmetic says of a node. With neither values nor a ray, it was stopped or the numbers grew too large.</summary>
internal sealed record ExactVerdict
{
    public static ExactVerdict Undecided { get; } = new();

    /// <summary>No point, for more reasons than one ray can give.</summary>
    public static ExactVerdict Empty { get; } = new() { Ray = [] };

    /// <summary>All variables, if the node is feasible. With a cost that is bounded below, at an optimum.</summary>
    public Rational[]? Values { get; init; }

    /// <summary>Coprime integers y for which Σ yᵢ(rowᵢ − Constantᵢ − (Ax)ᵢ), which must be zero, is positive everywhere within the bounds.</summary>
    public (int Row, Rational Multiplier)[]? Ray { get; init; }

    /// <summary>The change in all variables along which the cost falls without end, if it does.</summary>
    public Rational[]? Direction { get; init; }

    /// <summary>Whether the cost falls without end; <see cref="Values"/> is then some feasible point.</summary>
    public bool IsUnbounded => Direction is not null;

    /// <summary>Whether it is undecided only for want of budget, so that another try may settle it.</summary>
    public bool IsOverBudget { get; init; }

    /// <summary>The first pair that the values violate, or −1.</summary>
    public int FirstViolated(PairedSystem system)
    {
        bool Holds(Side side) => Values is null || Values[side.Variable] == Rational.FromDouble(system.Anchor(side));
        return Array.FindIndex(system.Pairs, pair => !Holds(pair.First) && !Holds(pair.Second));
    }
}
