using System.Numerics;

namespace LcpMilp.Exact;

/// <summary>Fractions over one positive denominator and not in lowest terms, so that arithmetic on them needs no divisions.</summary>
internal readonly record struct ExactVector(BigInteger[] Numerators, BigInteger Denominator)
{
    public static ExactVector Of(ReadOnlySpan<double> values)
    {
        int shift = Dyadic.ShiftFor(values);
        var numerators = new BigInteger[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            numerators[i] = Dyadic.Shifted(values[i], shift);
        }

        return new ExactVector(numerators, BigInteger.One << shift);
    }

    /// <summary>The sign of an entry minus a bound, which may be infinite.</summary>
    public int Compare(int index, double bound) =>
        bound == 0 ? Numerators[index].Sign : double.IsInfinity(bound) ? -Math.Sign(bound) : Excess(index, bound).Numerator.Sign;

    /// <summary>An entry minus a finite bound is Numerator / (Denominator · 2^Shift).</summary>
    public (BigInteger Numerator, int Shift) Excess(int index, double bound)
    {
        int shift = Dyadic.ShiftFor([bound]);
        return ((Numerators[index] << shift) - (Dyadic.Shifted(bound, shift) * Denominator), shift);
    }

    public double Round(int index) => Rational.Round(Numerators[index], Denominator);

    public Rational[] ToRationals()
    {
        var denominator = Denominator;
        return Array.ConvertAll(Numerators, numerator => numerator.IsZero ? default : new Rational(numerator, denominator));
    }
}
