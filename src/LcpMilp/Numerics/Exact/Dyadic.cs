using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>A finite double as Mantissa · 2^Exponent, with an odd mantissa unless it is zero.</summary>
internal readonly record struct Dyadic(long Mantissa, int Exponent)
{
    public const int FractionBits = 52;
    public const int LeastExponent = -1074;

    public static Dyadic Of(double value)
    {
        if (value == 0)
        {
            return default;
        }

        long bits = BitConverter.DoubleToInt64Bits(value);
        int biased = (int)(bits >> FractionBits) & 0x7FF;
        long mantissa = (bits & ((1L << FractionBits) - 1)) | (biased == 0 ? 0 : 1L << FractionBits);
        int zeros = BitOperations.TrailingZeroCount(mantissa);
        mantissa >>= zeros;
        return new Dyadic(bits < 0 ? -mantissa : mantissa, LeastExponent + Math.Max(biased - 1, 0) + zeros);
    }

    /// <summary>The least shift, not negative, that makes every value an integer.</summary>
    public static int ShiftFor(ReadOnlySpan<double> values)
    {
        int shift = 0;
        foreach (double value in values)
        {
            shift = Math.Max(shift, -Of(value).Exponent);
        }

        return shift;
    }

    /// <summary>value · 2^shift, which must be an integer.</summary>
    public static BigInteger Shifted(double value, int shift)
    {
        var (mantissa, exponent) = Of(value);
        return new BigInteger(mantissa) << (exponent + shift);
    }
}
