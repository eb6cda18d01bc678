using System.Numerics;

namespace LcpMilp.Certify;

/// <summary>The least power of two, at least one, that makes some doubles whole.</summary>
internal sealed class WholeNumbers(IEnumerable<double> values)
{
    private const int MantissaBits = 53;

    public int Shift { get; } =
        values.Where(value => value != 0 && double.IsFinite(value)).Select(value => -LowestBit(value)).Append(0).Max();

    /// <summary>One of those doubles times that power.</summary>
    public BigInteger Of(double value) =>
        value == 0 ? 0 : new BigInteger(Math.ScaleB(value, -LowestBit(value))) << (LowestBit(value) + Shift);

    /// <summary>The exponent of the lowest set bit of a nonzero number.</summary>
    private static int LowestBit(double value)
    {
        int lastPlace = Math.ILogB(value) - (MantissaBits - 1);
        return lastPlace + BitOperations.TrailingZeroCount((long)Math.ScaleB(value, -lastPlace));
    }
}
