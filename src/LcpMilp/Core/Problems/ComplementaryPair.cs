namespace LcpMilp;

/// <summary>Two variables, by index from 0, that are both nonnegative and of which at least one is zero.</summary>
/// <param name="First">One variable.</param>
/// <param name="Second">The other.</param>
public readonly record struct ComplementaryPair(int First, int Second);
