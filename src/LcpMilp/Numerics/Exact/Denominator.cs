using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>A denominator 2^Twos · 5^Fives that makes some numbers whole, read as the doubles themselves or as the decimals written.</summary>
internal readonly record struct Denominator(bool AsWritten, int Twos = 0, int Fives = 0)
{
    public BigInteger Value => Times(BigInteger.One);

    /// <summary>The least multiple that also makes these numbers whole.</summary>
    public Denominator Covering(ReadOnlySpan<double> values)
    {
        var (twos, fives) = (Twos, Fives);
        foreach (double value in values)
        {
            var number = Read(value);
            (twos, fives) = (Math.Max(twos, -number.Twos), Math.Max(fives, -number.Fives));
        }

        return new Denominator(AsWritten, twos, fives);
    }

    /// <summary>The numerator of a number that this covers.</summary>
    public BigInteger Numerator(double value)
    {
        var number = Read(value);
        return Scaled(number.Mantissa, number.Twos + Twos, number.Fives + Fives);
    }

    public BigInteger Times(BigInteger value) => Scaled(value, Twos, Fives);

    private static BigInteger Scaled(BigInteger value, int twos, int fives) =>
        (fives == 0 || value.IsZero ? value : value * BigInteger.Pow(5, fives)) << twos;

    private Written Read(double value) => AsWritten ? Written.AsDecimal(value) : Written.AsDouble(value);
}
