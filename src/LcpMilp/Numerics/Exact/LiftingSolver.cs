using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>
/// Solves a nonsingular integer system by Dixon's lifting: each solve modulo the prime gives one more digit of the
/// solution in that base, and the fractions are recovered from the digits. The work follows the size of the solution.
/// </summary>
internal sealed class LiftingSolver(ModularLu lu, SolveContext context)
{
    /// <summary>A limb times a digit leaves 21 bits of an Int128 for the sum over a row.</summary>
    private const int LimbBits = 44;
    private const int DigitBits = 62;
    private const int MostTermsInARow = 1 << 20;
    private const int MostDigits = 1 << 13;
    private const long MostDigitsInAll = 1 << 24;

    /// <summary>The matrix is the sum of limbs[l] · 2^(l · LimbBits), so that the inner loop needs no big integers.</summary>
    private readonly List<List<(int Row, int Column, long Value)>> limbs = [];

    /// <summary>Enters one entry of the factorised matrix, with row and column numbered by step.</summary>
    public void Add(int row, int column, BigInteger value)
    {
        var rest = BigInteger.Abs(value);
        for (int limb = 0; !rest.IsZero; limb++, rest >>= LimbBits)
        {
            if (limb == limbs.Count)
            {
                limbs.Add([]);
            }

            long part = (long)(rest & ((1L << LimbBits) - 1));
            if (part != 0)
            {
                limbs[limb].Add((row, column, value.Sign * part));
            }
        }
    }

    public ExactVector Solve(BigInteger[] right, bool transposed)
    {
        if (Array.TrueForAll(right, value => value.IsZero))
        {
            return new ExactVector(right, BigInteger.One);
        }

        long matrixBits = (limbs.Count * LimbBits) + BitOperations.Log2((uint)right.Length) + 1;
        long rightBits = right.Max(value => value.GetBitLength()) + 1;
        BigInteger[] residual = [.. right];
        var digits = new PadicDigits(context);
        for (long nextAttempt = 1 + ((Math.Max(matrixBits, rightBits) + DigitBits) / DigitBits); ; nextAttempt += 1 + (nextAttempt / 4))
        {
            while (digits.Count < nextAttempt)
            {
                bool fits = right.Length <= MostTermsInARow && digits.Count < Math.Min(MostDigits, MostDigitsInAll / right.Length);
                ExactWork.Continue(context, fits, (6.0 * lu.NonzeroCount) + (right.Length * (200.0 + (100 * limbs.Count) + (10 * digits.Count))));
                digits.Add(NextDigit(residual, transposed));
            }

            ExactWork.Continue(context, effort: (right.Length + 200.0) * digits.Count * (20 + digits.Count));

            // Both sides of A · numerators = right · denominator agree modulo the modulus, so they are equal if both are below it.
            if (digits.Recover() is { } x
                && Math.Max(matrixBits + x.Numerators.Max(value => value.GetBitLength()), rightBits + x.Denominator.GetBitLength()) + 2 < digits.ModulusBits)
            {
                return x;
            }
        }
    }

    private ulong[] NextDigit(BigInteger[] residual, bool transposed)
    {
        ulong[] digit = Array.ConvertAll(residual, PrimeField.Residue);
        if (transposed)
        {
            lu.SolveTransposed(digit);
        }
        else
        {
            lu.Solve(digit);
        }

        var sums = new Int128[digit.Length];
        for (int limb = 0; limb < limbs.Count; limb++)
        {
            foreach (var (row, column, value) in limbs[limb])
            {
                sums[transposed ? column : row] += Math.BigMul(value, (long)digit[transposed ? row : column]);
            }

            for (int i = 0; i < sums.Length; i++)
            {
                if (sums[i] != 0)
                {
                    residual[i] -= (BigInteger)sums[i] << (limb * LimbBits);
                    sums[i] = 0;
                }
            }
        }

        for (int i = 0; i < residual.Length; i++)
        {
            residual[i] /= PrimeField.Prime;
        }

        return digit;
    }
}
