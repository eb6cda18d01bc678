namespace LcpMilp.Numerics;

/// <summary>Scale factors that multiply without rounding.</summary>
internal static class PowerOfTwo
{
    /// <summary>The power of two at or below a size, or one if the size is no use as a scale.</summary>
    public static double Near(double size) => double.IsNormal(size) ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Abs(value) > largest ? Math.Abs(value) : largest;
        }

        return largest;
    }
}
