using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>The leading digits of a vector of fractions in the base of the prime, and the short fractions that have these digits.</summary>
internal sealed class PadicDigits(SolveContext context)
{
    /// <summary>Fractions must be this much shorter than the digits allow, so that too few digits fail at the first entry.</summary>
    private const int SpareBits = 12;

    private const int LeadingBits = 60;

    private readonly List<ulong[]> digits = [];

    /// <summary>Entry k is the prime to the power 2^k.</summary>
    private readonly List<BigInteger> powers = [PrimeField.Prime];

    private BigInteger modulus = BigInteger.One;

    public int Count => digits.Count;

    public long ModulusBits => modulus.GetBitLength();

    public void Add(ulong[] digit)
    {
        digits.Add(digit);
        modulus *= PrimeField.Prime;
        if (digits.Count > 1 << powers.Count)
        {
            powers.Add(powers[^1] * powers[^1]);
        }
    }

    /// <summary>Null if more digits are needed. Once the common denominator is known, an entry costs one product.</summary>
    public ExactVector? Recover()
    {
        var limit = BigInteger.One << (int)((ModulusBits / 2) - SpareBits);
        var numerators = new BigInteger[digits[0].Length];
        var denominators = new BigInteger[numerators.Length];
        var common = BigInteger.One;
        for (int i = 0; i < numerators.Length; i++)
        {
            ExactWork.Continue(context);
            (numerators[i], var factor) = ShortestFraction(Assemble(i, 0, digits.Count) * common % modulus, limit);
            denominators[i] = common = factor.IsOne ? common : common * factor;
            if (common > limit)
            {
                return null;
            }
        }

        for (int i = 0; i < numerators.Length && denominators[i] != common; i++)
        {
            numerators[i] *= common / denominators[i];
        }

        return new ExactVector(numerators, common);
    }

    /// <summary>Lehmer's short cut: the steps of Euclid's algorithm that the leading bits decide, as one matrix.</summary>
    private static (long A, long B, long C, long D) LeadingSteps(BigInteger larger, BigInteger smaller)
    {
        int shift = (int)larger.GetBitLength() - LeadingBits;
        long x = (long)(larger >> shift), y = (long)(smaller >> shift), a = 1, b = 0, c = 0, d = 1;
        while (y + c > 0 && y + d > 0 && (x + a) / (y + c) is var quotient && quotient == (x + b) / (y + d))
        {
            (a, b, c, d) = (c, d, a - (quotient * c), b - (quotient * d));
            (x, y) = (y, x - (quotient * y));
        }

        return (a, b, c, d);
    }

    /// <summary>Euclid's algorithm, stopped at the first remainder within the limit.</summary>
    private (BigInteger Numerator, BigInteger Denominator) ShortestFraction(BigInteger residue, BigInteger limit)
    {
        BigInteger previous = modulus, previousFactor = BigInteger.Zero, factor = BigInteger.One;
        while (residue > limit)
        {
            if (residue.GetBitLength() > limit.GetBitLength() + LeadingBits && LeadingSteps(previous, residue) is var (a, b, c, d) && b != 0)
            {
                (previous, residue) = ((a * previous) + (b * residue), (c * previous) + (d * residue));
                (previousFactor, factor) = ((a * previousFactor) + (b * factor), (c * previousFactor) + (d * factor));
                continue;
            }

            var (quotient, remainder) = BigInteger.DivRem(previous, residue);
            (previous, residue) = (residue, remainder);
            (previousFactor, factor) = (factor, previousFactor - (quotient * factor));
        }

        return factor.Sign < 0 ? (-residue, -factor) : (residue, factor);
    }

    private BigInteger Assemble(int entry, int first, int count)
    {
        if (count == 1)
        {
            return digits[first][entry];
        }

        int level = BitOperations.Log2((uint)count - 1), half = 1 << level;
        return Assemble(entry, first, half) + (powers[level] * Assemble(entry, first + half, count - half));
    }
}
