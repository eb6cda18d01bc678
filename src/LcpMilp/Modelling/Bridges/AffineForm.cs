using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Modelling.Bridges;

/// <summary>A constant plus a linear combination of variables, in exact arithmetic.</summary>
internal sealed class AffineForm
{
    public Rational Constant { get; set; }

    public Dictionary<int, Rational> Terms { get; } = [];

    public void Add(AffineForm other, Rational factor)
    {
        Constant += factor * other.Constant;
        foreach (var (variable, coefficient) in other.Terms)
        {
            Terms[variable] = Terms.GetValueOrDefault(variable) + (factor * coefficient);
        }
    }

    public double ValueAt(IReadOnlyList<double> values) =>
        Terms.Aggregate(Constant, (sum, term) => sum + (term.Value * Rational.FromDouble(Math.Round(values[term.Key])))).ToDouble();

    /// <summary>The positive factor that makes the coefficients whole numbers with no common divisor.</summary>
    public Rational WholeFactor()
    {
        BigInteger multiple = 1, divisor = 0;
        foreach (var coefficient in Terms.Values)
        {
            multiple *= coefficient.Denominator / BigInteger.GreatestCommonDivisor(multiple, coefficient.Denominator);
            divisor = BigInteger.GreatestCommonDivisor(divisor, coefficient.Numerator);
        }

        return divisor.IsZero ? 1 : new Rational(multiple, divisor);
    }
}
