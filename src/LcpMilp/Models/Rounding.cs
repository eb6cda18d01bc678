using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>How far a problem's last digits can be taken at their word.</summary>
internal enum Precision
{
    /// <summary>Whole numbers and short binary fractions, which doubles hold exactly.</summary>
    Exact,

    /// <summary>Short decimals. They mean what was typed, not the nearest double.</summary>
    Typed,

    /// <summary>Computed numbers, whose last digits are noise.</summary>
    Noisy,
}

/// <summary>
/// What a problem's numbers say about their own rounding, and the margin that follows. On rounded data a node is closed, and a bound
/// or a cut is valid, only if it stays so when each rounded row moves by its <see cref="Slack"/>. The data are read when first needed.
/// </summary>
internal sealed class Rounding(ProblemMatrix matrix, double[] constant, double[] lower, double[] upper)
{
    /// <summary>The share of its terms by which a rounded row may miss and still hold.</summary>
    public const double Margin = 1e-12;

    /// <summary>
    /// The share of its unit by which a row of noisy data may miss as well. It is half the usual tolerance, as a point that holds within
    /// the tolerance is an answer, and one that takes all of its slack must be so too.
    /// </summary>
    public const double NoisyMargin = Tolerances.Feasibility / 2;

    /// <summary>Terms beyond this size earn no more slack unless they are noisy: a big-M must not drown the numbers typed beside it.</summary>
    public const double OrdinarySize = 1e3;

    /// <summary>On noisy data, a point that must be this large, in scaled units, would be a point of the noise.</summary>
    public const double BeyondMeaning = 1e10;

    /// <summary>With numbers this far apart, a sum that is tiny against its terms may still matter.</summary>
    private const double WideRange = 1e8;

    /// <summary>A number this small against the largest, and against one, is what a cancellation left of zero.</summary>
    private const double NoiseShare = 2e-14;
    private const double SmallestOrdinary = 1e-3;
    private const double MostTypedDigits = 1e14;
    private const double MostPlainDigits = 1e7;

    private Magnitudes? magnitudes;
    private Digits? digits;

    public Precision Precision => (digits ??= ReadDigits()).Precision;

    public bool IsExact => Precision == Precision.Exact;

    public bool IsNoisy => Precision == Precision.Noisy;

    /// <summary>The size up to which a number stands for zero; zero if there is no such number.</summary>
    public double NoiseLevel => (magnitudes ??= ReadMagnitudes()).NoiseLevel;

    /// <summary>Whether the entries of the matrix span so many orders that one of them can magnify the rounding of another.</summary>
    public bool HasWideRange => (magnitudes ??= ReadMagnitudes()).IsWide;

    /// <summary>Whether only sums at the very level of rounding may be taken for zero.</summary>
    public bool NeedsEveryDigit => HasWideRange || (digits ??= ReadDigits()) is { AreMany: true, Precision: not Precision.Noisy };

    /// <summary>Whether a restatement that mixes the constants into the matrix could lose digits that matter.</summary>
    public bool IsFragile => NeedsEveryDigit || (magnitudes ??= ReadMagnitudes()).IsWideInAll;

    private ReadOnlySpan<double> Entries => matrix.Values.AsSpan(0, matrix.NonzeroCount);

    /// <summary>Entries that are noise in place of zero magnify nothing, and do not count.</summary>
    public static bool IsWide(ProblemMatrix matrix)
    {
        ReadOnlySpan<double> entries = matrix.Values.AsSpan(0, matrix.NonzeroCount);
        var (least, most) = Kernels.MagnitudeRange(entries);
        double noise = NoiseShare * Math.Min(1, most);
        for (int k = 0; k < entries.Length && most > WideRange * least; k++)
        {
            if (Math.Abs(entries[k]) > noise && most > WideRange * Math.Abs(entries[k]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether this number of the data may differ from what was meant.</summary>
    public bool IsRounded(double value) => double.IsFinite(value) && value != 0 && (!Written.IsBinary(value) || Math.Abs(value) <= NoiseLevel);

    /// <summary>How far a rounded row, with terms of this size and this unit, may miss. All are in original units.</summary>
    public double Slack(double size, double unit)
    {
        double least = Math.Min(1, unit), measure = Math.Max(size, least);
        return IsNoisy ? Math.Max(Margin * measure, NoisyMargin * least) : Margin * Math.Min(measure, OrdinarySize);
    }

    private Magnitudes ReadMagnitudes()
    {
        var (least, most) = Kernels.MagnitudeRange(Entries);
        bool isWide = most > WideRange * least && IsWide(matrix);
        foreach (double[] numbers in (ReadOnlySpan<double[]>)[constant, lower, upper])
        {
            var range = Kernels.MagnitudeRange(numbers, below: Tolerances.HugeBound);
            (least, most) = (Math.Min(least, range.Least), Math.Max(most, range.Most));
        }

        double level = Math.Min(NoiseShare * most, Margin);
        bool hasNoise = least <= level && !IsScaledByPowersOfTwo(level, most);
        return new Magnitudes(hasNoise ? level : 0, isWide, most > WideRange * least);
    }

    /// <summary>Noise is often a short binary fraction too. It stands far below ordinary numbers, whereas scaled data fill the gap.</summary>
    private bool IsScaledByPowersOfTwo(double level, double most)
    {
        bool fillsGap = most < 1;
        foreach (double number in (double[])[.. constant, .. lower, .. upper, .. Entries])
        {
            if (!Written.IsBinary(number) && Math.Abs(number) < Tolerances.HugeBound)
            {
                return false;
            }

            fillsGap |= Math.Abs(number) > Math.Min(level, NoiseShare) && Math.Abs(number) < SmallestOrdinary;
        }

        return fillsGap;
    }

    private Digits ReadDigits()
    {
        var reader = new DigitReader();
        bool isShort = NoiseLevel == 0 && reader.Read(constant) && reader.Read(Entries) && reader.Read(lower) && reader.Read(upper);
        return new Digits(!isShort ? Precision.Noisy : reader.SawDecimal ? Precision.Typed : Precision.Exact, reader.SawMany);
    }

    private sealed record Magnitudes(double NoiseLevel, bool IsWide, bool IsWideInAll);

    private sealed record Digits(Precision Precision, bool AreMany);

    private struct DigitReader()
    {
        /// <summary>The mantissa's bits beyond those of seven digits.</summary>
        private const long BeyondPlain = (1L << 29) - 1;
        private const int MostExactPower = 22;
        private const double MostPlacesOfLong = 1e4;

        /// <summary>The power of ten that made the last decimal whole. It usually serves the next one too.</summary>
        private double power = 1;

        public bool SawDecimal { get; private set; }

        public bool SawMany { get; private set; }

        /// <summary>False at the first number that is too long to have been typed.</summary>
        public bool Read(ReadOnlySpan<double> numbers)
        {
            foreach (double number in numbers)
            {
                if ((BitConverter.DoubleToInt64Bits(number) & BeyondPlain) != 0 && Math.Abs(number) < Tolerances.HugeBound && !ReadLong(number))
                {
                    return false;
                }
            }

            return true;
        }

        private bool ReadLong(double number)
        {
            if (Written.IsBinary(number))
            {
                return SawMany = true;
            }

            SawDecimal = true;
            double whole = Math.Abs(Math.Round(number * power));
            if (whole >= (SawMany ? MostTypedDigits : MostPlainDigits) || whole / power != Math.Abs(number))
            {
                var (digits, exponent) = Written.Shortest(number);
                whole = Math.Abs(digits);
                power = Math.Pow(10, Math.Clamp(-exponent, 0, MostExactPower));
            }

            SawMany |= whole >= MostPlainDigits;

            // A big-M plus a typed amount has all the digits that a double holds, but few places.
            return whole < MostTypedDigits || (whole < 10 * MostTypedDigits && power <= MostPlacesOfLong);
        }
    }
}
