using static System.FormattableString;

namespace LcpMilp.Certify;

/// <summary>
/// Checks that x + t·d stays a point of an LPCC for all t ≥ 0 while its objective falls without end, given that x is one.
/// Every sum is measured against its own terms, so the length of d does not matter. Integers set no condition: d is rational,
/// so the ray passes through whole numbers again and again.
/// </summary>
internal static class RayChecker
{
    /// <summary>A curvature above this share of its terms is no rounding error, and turns the objective upwards in the end.</summary>
    private const double Flat = 1e-13;

    /// <summary>The first condition that fails, or null.</summary>
    public static string? Fault(Lpcc problem, IReadOnlyList<double> x, IReadOnlyList<double> ray, double tolerance)
    {
        double longest = ray.Select(Math.Abs).DefaultIfEmpty().Max();
        if (longest == 0)
        {
            return "the ray is zero";
        }

        double[] d = [.. ray.Select(entry => Math.ScaleB(entry, -Math.ILogB(longest)))];
        return BoundFault(problem, d)
            ?? RowFault(problem, d, tolerance)
            ?? PairFault(problem, x, d, tolerance)
            ?? ObjectiveFault(problem, x, d, tolerance);
    }

    private static bool Leaves(double change, double slack, double lower, double upper) =>
        double.IsNaN(change) || (change < -slack && double.IsFinite(lower)) || (change > slack && double.IsFinite(upper));

    private static string? BoundFault(Lpcc problem, double[] d)
    {
        for (int j = 0; j < d.Length; j++)
        {
            if (Leaves(d[j], 0, problem.Lower[j], problem.Upper[j]))
            {
                return Invariant($"the ray takes x[{j}] out of its bounds");
            }
        }

        return null;
    }

    private static string? RowFault(Lpcc problem, double[] d, double tolerance)
    {
        var (change, size) = PointChecker.Rows(problem.Constraints, new double[problem.RowLower.Length], d);
        for (int i = 0; i < change.Length; i++)
        {
            if (Leaves(change[i], tolerance * size[i], problem.RowLower[i], problem.RowUpper[i]))
            {
                return Invariant($"the ray takes row {i} out of its bounds");
            }
        }

        return null;
    }

    private static string? PairFault(Lpcc problem, IReadOnlyList<double> x, double[] d, double tolerance)
    {
        bool StaysZero(int j) => d[j] == 0 && Math.Abs(x[j]) <= tolerance;
        foreach (var (k, (first, second)) in problem.Pairs.Index())
        {
            if (d[first] < 0 || d[second] < 0 || !(StaysZero(first) || StaysZero(second)))
            {
                return Invariant($"the ray breaks pair {k}, of x[{first}] and x[{second}]");
            }
        }

        return null;
    }

    private static string? ObjectiveFault(Lpcc problem, IReadOnlyList<double> x, double[] d, double tolerance)
    {
        if (problem.Objective is not { } costs)
        {
            return "the problem has no objective";
        }

        double[] gradient = [.. costs], gradientSize = [.. costs.Select(Math.Abs)];
        if (problem.Quadratic is { } quadratic)
        {
            var (bend, bendSize) = PointChecker.Rows(quadratic, new double[d.Length], d);
            var (curvature, terms) = Along(d, bend, bendSize);
            if (Math.Abs(curvature) > Flat * terms)
            {
                return curvature < 0 ? null : "the objective curves upwards along the ray";
            }

            (gradient, gradientSize) = PointChecker.Rows(quadratic, gradient, x);
        }

        var (slope, size) = Along(d, gradient, gradientSize);
        return slope < -tolerance * size ? null : "the objective does not fall along the ray";
    }

    private static (double Value, double Size) Along(double[] d, double[] values, double[] sizes) =>
        (d.Zip(values, (a, b) => a * b).Sum(), d.Zip(sizes, (a, b) => Math.Abs(a) * b).Sum());
}
