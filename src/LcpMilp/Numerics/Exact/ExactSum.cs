using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>
/// A sum of products in doubles that turns into NaN at the first rounding, so that no comparison with an inexact value holds.
/// It must be exact for the numbers as written too: 0.7 − 0.9 is not rounded in doubles, and yet it is not −0.2.
/// </summary>
internal static class ExactSum
{
    /// <summary>Below this a product's error term could underflow unseen.</summary>
    private const double SmallestProduct = 1e-290;

    /// <summary>sum + factor × value, or NaN if that is not a double. An infinite sum or value stays infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Add(double sum, double factor, double value)
    {
        if (value == 0 || factor == 0)
        {
            return sum;
        }

        double product = factor * value, total = sum + product;
        if (double.IsInfinity(value) || double.IsInfinity(sum))
        {
            return total;
        }

        bool exact = total - sum == product && total - product == sum
            && Math.FusedMultiplyAdd(factor, value, -product) == 0 && Math.Abs(product) > SmallestProduct;
        return exact && (Written.AreShort(sum, factor, value, total) || IsAsWritten(sum, factor, value, total)) ? total : double.NaN;
    }

    /// <summary>(value − shift) / factor, or NaN if that is not a double. An infinite value stays infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Invert(double value, double shift, double factor)
    {
        double quotient = ((value - shift) / factor) + 0.0;
        return double.IsInfinity(value) || Add(shift, factor, quotient) == value ? quotient : double.NaN;
    }

    /// <summary>A decimal survives only being doubled or halved, and cancelled against itself.</summary>
    private static bool IsAsWritten(double sum, double factor, double value, double total) =>
        (Written.IsBinary(sum) && Written.IsBinary(factor) && Written.IsBinary(value) && Written.IsBinary(total))
        || ((sum == 0 || total == 0) && (double.IsPow2(Math.Abs(factor)) || double.IsPow2(Math.Abs(value))));
}
