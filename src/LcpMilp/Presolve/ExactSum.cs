using System.Runtime.CompilerServices;

namespace LcpMilp.Presolve;

/// <summary>A sum of products in doubles that turns into NaN at the first rounding, so that no comparison with an inexact value holds.</summary>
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
        return exact ? total : double.NaN;
    }

    /// <summary>(value − shift) / factor, or NaN if that is not a double. An infinite value stays infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Invert(double value, double shift, double factor)
    {
        double quotient = ((value - shift) / factor) + 0.0;
        return double.IsInfinity(value) || Add(shift, factor, quotient) == value ? quotient : double.NaN;
    }
}
