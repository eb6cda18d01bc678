using System.Globalization;
using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>A fraction in lowest terms with a positive denominator. The default value is zero.</summary>
internal readonly record struct Rational : IComparable<Rational>
{
    private readonly BigInteger denominatorLessOne;

    public Rational(BigInteger numerator, BigInteger denominator)
    {
        if (denominator.IsZero)
        {
            throw new DivideByZeroException();
        }

        var divisor = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        Numerator = numerator / divisor;
        denominatorLessOne = (denominator / divisor) - 1;
    }

    private Rational((BigInteger Top, BigInteger Bottom) lowestTerms) => (Numerator, denominatorLessOne) = (lowestTerms.Top, lowestTerms.Bottom - 1);

    public BigInteger Numerator { get; }

    public BigInteger Denominator => denominatorLessOne + 1;

    public int Sign => Numerator.Sign;

    public bool IsZero => Numerator.IsZero;

    public static implicit operator Rational(long value) => new(value, BigInteger.One);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) - (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) => new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static bool operator <(Rational a, Rational b) => a.CompareTo(b) < 0;

    public static bool operator >(Rational a, Rational b) => a.CompareTo(b) > 0;

    public static bool operator <=(Rational a, Rational b) => a.CompareTo(b) <= 0;

    public static bool operator >=(Rational a, Rational b) => a.CompareTo(b) >= 0;

    /// <summary>The exact value of a finite double.</summary>
    public static Rational FromDouble(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "Only a finite number is a fraction.");
        }

        int shift = Dyadic.ShiftFor([value]);
        return new Rational(Dyadic.Shifted(value, shift), BigInteger.One << shift);
    }

    /// <summary>The decimal that a finite double was written as.</summary>
    public static Rational AsWritten(double value)
    {
        var denominator = new Denominator(AsWritten: true).Covering([value]);
        return new Rational(denominator.Numerator(value), denominator.Value);
    }

    /// <summary>The double nearest to a quotient with a positive denominator, ties to even.</summary>
    public static double Round(BigInteger numerator, BigInteger denominator)
    {
        if (numerator.IsZero)
        {
            return 0;
        }

        var size = BigInteger.Abs(numerator);
        int leading = (int)(size.GetBitLength() - denominator.GetBitLength());
        if (leading >= 0 ? size < denominator << leading : size << -leading < denominator)
        {
            leading--;
        }

        int lastPlace = Math.Max(leading - Dyadic.FractionBits, Dyadic.LeastExponent);
        var divisor = denominator << Math.Max(lastPlace, 0);
        var (units, remainder) = BigInteger.DivRem(size << Math.Max(-lastPlace, 0), divisor);
        int half = (remainder << 1).CompareTo(divisor);
        long rounded = (long)units + (half > 0 || (half == 0 && !units.IsEven) ? 1 : 0);
        return Math.ScaleB(numerator.Sign * rounded, lastPlace);
    }

    /// <summary>This times 2^exponent. Only twos can cancel, so it needs no greatest common divisor.</summary>
    public Rational ScaleB(int exponent)
    {
        var (top, bottom) = (Numerator << Math.Max(0, exponent), Denominator << Math.Max(0, -exponent));
        int shared = IsZero ? 0 : (int)BigInteger.TrailingZeroCount(BigInteger.Abs(top) | bottom);
        return IsZero ? this : new Rational((top >> shared, bottom >> shared));
    }

    public double ToDouble() => Round(Numerator, Denominator);

    public int CompareTo(Rational other) => (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    /// <summary>Such as "5" or "-3/7".</summary>
    public override string ToString() => denominatorLessOne.IsZero
        ? Numerator.ToString(CultureInfo.InvariantCulture)
        : Numerator.ToString(CultureInfo.InvariantCulture) + "/" + Denominator.ToString(CultureInfo.InvariantCulture);
}
