using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>The sizes that the constants suggest for the variables of each side, once the matrix is equilibrated.</summary>
internal static class TypicalSize
{
    /// <summary>A constant this small against the largest, and against one, says nothing about the size of a solution.</summary>
    private const double NoiseShare = 1e-12;
    private const double Outlying = 1e3;

    public static BySide Of(MixedLcp original, SaddleStructure structure, double[] units)
    {
        double noise = NoiseShare * Math.Min(1, Vectors.Largest(original.Q.Raw()));
        List<double>[] sizes = [[], []];
        for (int i = 0; i < units.Length; i++)
        {
            // A row's constant is met by the other side's variables.
            int own = structure.Signs[i] > 0 ? 0 : 1, other = structure.HasTwoSides ? 1 - own : own;
            double constant = Math.Abs(original.Q[i]), nearest = Math.Abs(Math.Clamp(0, original.Lower[i], original.Upper[i]));
            if (constant > noise)
            {
                sizes[other].Add(constant * structure.RowFactors[i] * units[i]);
            }

            if (nearest > noise)
            {
                sizes[own].Add(nearest / units[i]);
            }
        }

        double primal = TrimmedMean(sizes[0]), dual = TrimmedMean(sizes[1]);
        if (!structure.IsLinear)
        {
            // Curvature ties the two sides' sizes together.
            primal = dual = double.MaxNumber(primal, dual);
        }

        return new BySide(PowerOfTwo.Near(primal), PowerOfTwo.Near(dual));
    }

    /// <summary>The mean without any that lie far above the median, such as a big-M. Not a number if the list is empty.</summary>
    private static double TrimmedMean(List<double> sizes)
    {
        const int exponents = 2048;
        int[] counts = new int[exponents];
        foreach (double size in sizes)
        {
            counts[BitConverter.DoubleToUInt64Bits(size) >> 52]++;
        }

        long median = 0;
        for (int below = counts[0]; 2 * below < sizes.Count; below += counts[median])
        {
            median++;
        }

        double most = Outlying * BitConverter.Int64BitsToDouble(median << 52), sum = 0, count = 0;
        foreach (double size in sizes)
        {
            (sum, count) = size <= most ? (sum + size, count + 1) : (sum, count);
        }

        return sum / count;
    }
}
