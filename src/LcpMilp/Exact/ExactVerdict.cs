namespace LcpMilp.Exact;

/// <summary>What exact arithmetic says of a node. With neither values nor a ray, it was stopped or the numbers grew too large.</summary>
internal sealed record ExactVerdict
{
    public static ExactVerdict Undecided { get; } = new();

    /// <summary>All variables at a vertex, if the node is feasible. With a cost that is bounded below, an optimal one.</summary>
    public Rational[]? Values { get; init; }

    /// <summary>Coprime integers y for which Σ yᵢ(rowᵢ − Constantᵢ − (Ax)ᵢ), which must be zero, is positive everywhere within the bounds.</summary>
    public (int Row, Rational Multiplier)[]? Ray { get; init; }

    /// <summary>Whether the cost falls without end; <see cref="Values"/> is then some feasible point.</summary>
    public bool IsUnbounded { get; init; }
}
