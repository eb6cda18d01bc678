namespace LcpMilp.Numerics;

/// <summary>What a factorisation without exchanges asks of its pivots, and what it does with one that falls short.</summary>
/// <param name="Signs">The sign of each row's pivot, with zero for either. Null means that all are positive.</param>
/// <param name="Least">A pivot, times its sign, must exceed this…</param>
/// <param name="LeastShare">…plus this share of the size of its diagonal entry.</param>
/// <param name="Replacement">The least size of the pivot that takes its place. With zero the factorisation fails instead.</param>
internal readonly record struct PivotRule(sbyte[]? Signs = null, double Least = 0, double LeastShare = 0, double Replacement = 0)
{
    /// <summary>
    /// If positive, this rule holds instead: a pivot that is not above this share of all the terms that were summed into it is rounding
    /// noise. It keeps its size, or takes that share if it is smaller, and gets the right sign. The factors then stay close to the matrix.
    /// </summary>
    public double NoiseShare { get; init; }
}
