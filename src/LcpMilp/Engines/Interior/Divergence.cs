namespace LcpMilp.Engines;

/// <summary>
/// Where a monotone problem has no solution, the iterate grows along a Farkas ray. Read as multipliers of the rows, it shows how large
/// any point of K must be, and that is a reason to look for a ray once it is far beyond the data.
/// </summary>
internal static class Divergence
{
    private const double BeyondTheIterate = 10;
    private const double BeyondTheData = 1e4;

    /// <summary>The sign of a side whose rows seem to contradict the bounds, if there is one.</summary>
    public static sbyte? Side(BalancedProblem balanced, InteriorIterate iterate)
    {
        sbyte side = iterate.Size.Dual > iterate.Size.Primal ? (sbyte)-1 : (sbyte)1;
        if (iterate.Size.Most < BeyondTheIterate)
        {
            return null;
        }

        double expected = balanced.Structure.HasTwoSides ? BeyondTheIterate * (1 + iterate.Size.Least) : BeyondTheData;
        return LeastSizeOfAPoint(balanced, Multipliers(balanced, iterate.Z, side)) > Math.Min(expected, BeyondTheData) ? side : null;
    }

    /// <summary>One side of the iterate, where it has a sign that the row's multiplier may have.</summary>
    public static double[] Multipliers(BalancedProblem balanced, double[] z, sbyte side)
    {
        double[] multipliers = new double[z.Length];
        for (int i = 0; i < z.Length; i++)
        {
            var (least, most) = ElasticProgram.MultiplierSigns(balanced.Problem, i);
            multipliers[i] = balanced.Structure.Signs[i] == side && (z[i] > 0 ? most : least) != 0 ? z[i] : 0;
        }

        return multipliers;
    }

    private static double LeastSizeOfAPoint(BalancedProblem balanced, double[] z)
    {
        var problem = balanced.Problem;
        var matrix = problem.M;
        double[] weights = new double[z.Length];
        double contradiction = 0, unbounded = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double multiplier = z[i];
            contradiction -= multiplier * problem.Q[i];
            for (int k = matrix.RowStart[i]; multiplier != 0 && k < matrix.RowStart[i + 1]; k++)
            {
                weights[matrix.Columns[k]] -= multiplier * matrix.Values[k];
            }
        }

        for (int j = 0; j < z.Length; j++)
        {
            double bound = weights[j] > 0 ? problem.Lower[j] : problem.Upper[j];
            bool isNear = Math.Abs(bound) < BeyondTheData;
            contradiction += weights[j] * (isNear ? bound : Math.Clamp(0, problem.Lower[j], problem.Upper[j]));
            unbounded += isNear ? 0 : Math.Abs(weights[j]);
        }

        return contradiction / unbounded;
    }
}
