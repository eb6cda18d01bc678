using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>A number as Mantissa · 2^Twos · 5^Fives: a double itself, or the decimal that it was written as.</summary>
internal readonly record struct Written(long Mantissa, int Twos, int Fives)
{
    /// <summary>The low bits of a mantissa. A typed decimal leaves them all zero about once in two million.</summary>
    private const long LowBits = (1L << 21) - 1;
    private const long FractionMask = (1L << Dyadic.FractionBits) - 1;
    private const long FewUlps = 1 << 7;
    private const double LargestWhole = 1L << 53;

    /// <summary>Whether a double means itself: a whole number, a short binary fraction, or two powers of two that noise would not give.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBinary(double value)
    {
        long fraction = BitConverter.DoubleToInt64Bits(value) & FractionMask;
        return (fraction & LowBits) == 0 || (Math.Abs(value) <= LargestWhole && value == Math.Truncate(value))
            || (fraction > FewUlps && BitOperations.IsPow2(fraction));
    }

    /// <summary>A quick test that all four are binary. False says nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreShort(double a, double b, double c, double d) =>
        ((BitConverter.DoubleToInt64Bits(a) | BitConverter.DoubleToInt64Bits(b) | BitConverter.DoubleToInt64Bits(c) | BitConverter.DoubleToInt64Bits(d))
            & LowBits) == 0;

    public static Written AsDouble(double value)
    {
        var (mantissa, exponent) = Dyadic.Of(value);
        return new Written(mantissa, exponent, 0);
    }

    /// <summary>The shortest decimal that reads back as this double, unless the double was evidently built from powers of two.</summary>
    public static Written AsDecimal(double value)
    {
        if (IsBinary(value) || BitOperations.IsPow2(BitConverter.DoubleToInt64Bits(value) & FractionMask))
        {
            return AsDouble(value);
        }

        var (digits, exponent) = Shortest(value);
        return new Written(digits, exponent, exponent);
    }

    /// <summary>The shortest decimal that reads back as this finite double, as Digits · 10^Exponent.</summary>
    public static (long Digits, int Exponent) Shortest(double value)
    {
        Span<char> text = stackalloc char[32];
        Math.Abs(value).TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        text = text[..length];
        int mark = text.IndexOf('E');
        int exponent = mark < 0 ? 0 : int.Parse(text[(mark + 1)..], CultureInfo.InvariantCulture);
        long digits = 0;
        bool isFraction = false;
        foreach (char c in mark < 0 ? text : text[..mark])
        {
            exponent -= isFraction ? 1 : 0;
            isFraction |= c == '.';
            digits = c == '.' ? digits : (10 * digits) + (c - '0');
        }

        for (; digits != 0 && digits % 10 == 0; digits /= 10)
        {
            exponent++;
        }

        return (value < 0 ? -digits : digits, exponent);
    }
}
