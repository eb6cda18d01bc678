using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>Fractions over one positive denominator and not in lowest terms, so that arithmetic on them needs no divisions.</summary>
internal readonly record struct ExactVector(BigInteger[] Numerators, BigInteger Denominator)
{
    /// <summary>Whether bounds are compared as the decimals that they were written as.</summary>
    public bool AsWritten { get; init; }

    public static ExactVector Of(ReadOnlySpan<double> values, bool asWritten = false)
    {
        var denominator = new Denominator(asWritten).Covering(values);
        var numerators = new BigInteger[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            numerators[i] = denominator.Numerator(values[i]);
        }

        return new ExactVector(numerators, denominator.Value) { AsWritten = asWritten };
    }

    /// <summary>The sign of an entry minus a bound, which may be infinite.</summary>
    public int Compare(int index, double bound) =>
        bound == 0 ? Numerators[index].Sign : double.IsInfinity(bound) ? -Math.Sign(bound) : Excess(index, bound).Numerator.Sign;

    /// <summary>An entry minus a finite bound is Numerator / (Denominator · Factor).</summary>
    public (BigInteger Numerator, Denominator Factor) Excess(int index, double bound)
    {
        var factor = new Denominator(AsWritten).Covering([bound]);
        return (factor.Times(Numerators[index]) - (factor.Numerator(bound) * Denominator), factor);
    }

    public double Round(int index) => Rational.Round(Numerators[index], Denominator);

    public Rational[] ToRationals()
    {
        var denominator = Denominator;
        return Array.ConvertAll(Numerators, numerator => numerator.IsZero ? default : new Rational(numerator, denominator));
    }
}
