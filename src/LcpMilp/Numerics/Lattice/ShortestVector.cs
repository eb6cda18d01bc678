namespace LcpMilp.Numerics;

/// <summary>
/// Looks for a short vector in a block of a reduced basis, as projected past the earlier vectors. Pruning may make it miss one.
/// </summary>
internal sealed class ShortestVector(double[][] mu, double[] squares, int first, int end)
{
    /// <summary>
    /// With k of the block's n coefficients chosen, the vector may have used k/n and this much more of its squared length.
    /// </summary>
    private const double Leeway = 0.25;
    private const int MostNodes = 200_000;

    private readonly int[] chosen = new int[end - first];
    private int[]? best;
    private double limit;
    private int nodes;

    /// <summary>In estimated nanoseconds.</summary>
    public double Effort => nodes * (20.0 + chosen.Length);

    /// <summary>Its coefficients, or null if none was found with a squared length below this.</summary>
    public int[]? Below(double square)
    {
        limit = square;
        Descend(chosen.Length - 1, 0);
        return best;
    }

    private void Descend(int level, double used)
    {
        if (level < 0)
        {
            (best, limit) = used > 0 ? ([.. chosen], used) : (best, limit);
            return;
        }

        double centre = 0, share = Math.Min(1, Leeway + ((double)(chosen.Length - level) / chosen.Length));
        for (int k = level + 1; k < chosen.Length; k++)
        {
            centre -= chosen[k] * mu[first + k][first + level];
        }

        // The values zigzag away from the centre. Of a vector and its negative only one is tried.
        int value = (int)Math.Round(centre), step = centre >= value ? 1 : -1;
        while (used + ((value - centre) * (value - centre) * squares[first + level]) is var total && total < share * limit
            && ++nodes < MostNodes)
        {
            chosen[level] = value;
            Descend(level - 1, total);
            (value, step) = used == 0 ? (value + 1, 1) : (value + step, -step - Math.Sign(step));
        }
    }
}
