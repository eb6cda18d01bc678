using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>
/// Arithmetic modulo one 62-bit prime. A "factor" is a residue times 2^64 (Montgomery form):
/// multiplying by a factor keeps the other operand's form, plain or factor.
/// </summary>
internal static class PrimeField
{
    /// <summary>Far from any power of two or ten, so that no natural determinant is a multiple of it.</summary>
    public const ulong Prime = 4214417465480792161;

    private const ulong InverseOfPrime = 13919850522080795553; // Modulo 2^64.
    private const ulong WordSquared = 3732282533347001844; // 2^128 modulo the prime.

    public static ulong Residue(BigInteger value)
    {
        long remainder = (long)(value % Prime);
        return (ulong)(remainder < 0 ? remainder + (long)Prime : remainder);
    }

    public static ulong Factor(BigInteger value) => Multiply(Residue(value), WordSquared);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Multiply(ulong factor, ulong value) =>
        Subtract(Math.BigMul(factor, value, out _), Math.BigMul(factor * value * InverseOfPrime, Prime, out _));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Subtract(ulong a, ulong b)
    {
        long difference = (long)(a - b);
        return (ulong)(difference + ((difference >> 63) & (long)Prime));
    }

    /// <summary>The inverse of a nonzero factor, by Fermat's little theorem.</summary>
    public static ulong Invert(ulong factor)
    {
        ulong result = Multiply(1, WordSquared);
        for (ulong exponent = Prime - 2; exponent != 0; exponent >>= 1)
        {
            result = (exponent & 1) != 0 ? Multiply(result, factor) : result;
            factor = Multiply(factor, factor);
        }

        return result;
    }
}
