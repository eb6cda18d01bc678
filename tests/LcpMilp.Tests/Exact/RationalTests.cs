using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Tests.Exact;

public class RationalTests
{
    [Fact]
    public void ArithmeticRoundsAsTheProcessorDoes()
    {
        var random = new Random(1);
        double Next() => Math.ScaleB(random.NextDouble() - 0.5, random.Next(2) == 0 ? random.Next(-3, 3) : random.Next(-560, 560));
        for (int k = 0; k < 5000; k++)
        {
            double a = Next(), b = Next();
            Rational x = Rational.FromDouble(a), y = Rational.FromDouble(b);
            Assert.Equal([a + b, a - b, a * b, a / b], new[] { x + y, x - y, x * y, x / y }.Select(value => value.ToDouble()));
            Assert.Equal(a < b, x < y);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.Epsilon)]
    [InlineData(double.MinValue)]
    [InlineData(0.1)]
    public void DoublesRoundTrip(double value) => Assert.Equal(value, Rational.FromDouble(value).ToDouble());

    [Fact]
    public void TextIsInLowestTerms()
    {
        Assert.Equal("-3/7", new Rational(6, -14).ToString());
        Assert.Equal("0", default(Rational).ToString());
        Assert.Equal(default, new Rational(BigInteger.Zero, 5));
    }
}
