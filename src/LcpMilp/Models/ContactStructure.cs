using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>
/// Recognises problems like those of friction: monotone but for a few positive entries, which bound one force by another.
/// </summary>
internal static class ContactStructure
{
    private const double Rounding = 1e-6;

    /// <summary>
    /// Whether the diagonal has zeros, no variable has an upper bound, and each principal block of order two is semidefinite, or else
    /// triangular, not negative, and between variables with lower bounds. There must be some such, and no more than there are variables.
    /// </summary>
    public static bool IsIn(MixedLcp problem)
    {
        var m = problem.M;
        double[] diagonal = m.Diagonal();
        if (!diagonal.Contains(0) || diagonal.Min() < 0 || problem.Upper.Any(double.IsFinite))
        {
            return false;
        }

        int oneSided = 0;
        for (int i = 0; i < diagonal.Length; i++)
        {
            for (int k = m.RowStart[i]; k < m.RowStart[i + 1]; k++)
            {
                int j = m.Columns[k];
                double entry = m.Values[k], most = (1 + Rounding) * 2 * Math.Sqrt(diagonal[i] * diagonal[j]);
                double mirror = m[j, i];
                if (Math.Abs(entry + mirror) <= most + (Rounding * Math.Abs(entry)))
                {
                    continue;
                }

                if (entry < 0 || mirror != 0 || double.IsInfinity(problem.Lower[i] + problem.Lower[j]) || ++oneSided > diagonal.Length)
                {
                    return false;
                }
            }
        }

        return oneSided > 0;
    }
}
