using System.Runtime.CompilerServices;

namespace LcpMilp.Engines;

/// <summary>One extreme of a row.</summary>
/// <param name="Sum">The sum of its finite terms.</param>
/// <param name="Size">The sum of the magnitudes of all finite terms that went in, which bounds the rounding.</param>
/// <param name="Infinite">How many terms are infinite.</param>
/// <param name="IsOnGrid">Whether every finite term is a multiple of the inverse of <see cref="Grid"/>.</param>
internal readonly record struct Activity(double Sum, double Size, int Infinite, bool IsOnGrid)
{
    /// <summary>The share of its terms' size by which a bound is moved outward: far more than rounding in the data or in the sum.</summary>
    private const double Padding = 1e-9;
    private const double Grid = 1 << 16;
    private const double LargestShortSum = 1L << 32;

    /// <summary>Whether the terms are short numbers, which add up without rounding.</summary>
    public bool IsShort => IsOnGrid && Size < LargestShortSum;

    public static Activity Of(double constant) => new Activity(0, 0, 0, true).Plus(constant);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Activity Plus(double term) => double.IsFinite(term)
        ? new(Sum + term, Size + Math.Abs(term), Infinite, IsOnGrid && double.IsInteger(term * Grid))
        : new(Sum, Size, Infinite + 1, IsOnGrid);

    /// <summary>Takes out a term, at the value that it went in with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Activity Minus(double term) => double.IsFinite(term) ? this with { Sum = Sum - term } : this with { Infinite = Infinite - 1 };

    /// <summary>The bound on x from ax + this ≥ 0, moved outward unless the sum is exact and so is the division.</summary>
    public double BoundFor(double a, bool isExact)
    {
        double quotient = (-Sum / a) + 0.0;
        return isExact && Math.FusedMultiplyAdd(quotient, a, Sum) == 0 ? quotient : -(Sum + (Padding * (1 + Size))) / a;
    }
}
