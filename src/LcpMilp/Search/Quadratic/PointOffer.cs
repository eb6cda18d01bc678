using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>Hands the points and rays of a scaled program to their checks, without the noise that solving left in them.</summary>
internal sealed class PointOffer(ScaledProgram scaled, SearchSystem search)
{
    private const double FarAlongRay = 1024;

    /// <summary>An entry of a ray this small against the largest is noise.</summary>
    private const double RayNoise = 1e-12;

    /// <summary>Distances within which a value is put on its bound, in the order tried.</summary>
    private static readonly double[] SnapDistances = [1e-13, Tolerances.Feasibility, 0];

    /// <summary>The scaled columns, or null if the check rejects them. The incumbent keeps the point if it is the best so far.</summary>
    public double[]? Accepted(IRelaxedPoint candidate)
    {
        double[] columns = new double[search.System.Columns];
        foreach (double distance in SnapDistances)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                double nearest = Math.Abs(candidate.ValueOf(j)) <= distance ? 0 : candidate.ValueOf(j);
                nearest = nearest >= candidate.Upper[j] - distance ? candidate.Upper[j] : nearest;
                columns[j] = nearest <= candidate.Lower[j] + distance ? candidate.Lower[j] : nearest;
            }

            foreach (int j in scaled.Integers)
            {
                columns[j] = Math.Round(columns[j] * scaled.Unit[j]) / scaled.Unit[j];
            }

            if (search.Incumbent.Accepts(scaled.Unscale(columns)))
            {
                return columns;
            }
        }

        return null;
    }

    /// <summary>The claim that the objective falls without end as the columns move at these rates, if the point and the ray pass.</summary>
    public Outcome? Unbounded(IRelaxedPoint start, double[] rates)
    {
        if (Accepted(start) is not { } columns)
        {
            return null;
        }

        // Slacks are known only at points, so the ray is the way from this point to one far along it.
        double fastest = Kernels.MagnitudeRange(rates).Most;
        double step = FarAlongRay * Math.Max(1, Kernels.MagnitudeRange(columns).Most) / fastest;
        double Moved(double value, double rate) => Math.Abs(rate) <= RayNoise * fastest ? value : value + (step * rate);
        double[] near = scaled.Expand(columns), far = scaled.Expand([.. columns.Zip(rates, Moved)]);
        return Unbounded(near, [.. far.Zip(near, (to, from) => Math.Abs(to - from) <= RayNoise * FarAlongRay * Math.Abs(from) ? 0 : to - from)]);
    }

    /// <summary>The same for a point and a ray of the problem.</summary>
    public Outcome? Unbounded(double[] start, double[] ray)
    {
        double longest = Kernels.MagnitudeRange(ray).Most;
        ray = Array.ConvertAll(ray, entry => entry / longest);
        return double.IsNormal(longest) && search.Incumbent.Check.Confirmed(start) is { } x
            && RayChecker.Fault(scaled.Problem, x, ray, search.Context.Tolerance) is null
            ? Outcome.Unbounded(x, ray)
            : null;
    }
}
