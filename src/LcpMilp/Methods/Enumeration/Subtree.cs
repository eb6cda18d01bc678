using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>A part of a search tree: the sides that lead to it, and its share of the whole.</summary>
internal sealed record Subtree(Side[] Sides, double Share)
{
    public static Subtree Whole { get; } = new([], 1);

    /// <summary>What the <see cref="Branching"/> of the thread that split it off had learned.</summary>
    public double[] Experience { get; init; } = [];
}
