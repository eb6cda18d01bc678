using LcpMilp.Certify;
using LcpMilp.Numerics;
using LcpMilp.Runtime;

namespace LcpMilp.Quadratics;

/// <summary>The best checked point so far. Threads may share it.</summary>
internal sealed class BestPoint(Lpcc problem, ScaledProgram scaled, IPointCheck check, SolveContext context) : IBestPoint
{
    private const double FarAlongRay = 1024;

    /// <summary>An entry of a ray this small against the largest is noise.</summary>
    private const double RayNoise = 1e-12;

    /// <summary>Distances within which a value is put on its bound, in the order tried.</summary>
    private static readonly double[] SnapDistances = [1e-13, Tolerances.Feasibility, 0];

    private readonly Lock gate = new();
    private double[]? point;

    /// <summary>The best point as the program's variables, or null.</summary>
    public double[]? Values { get; private set; }

    /// <summary>The basis at which the best point was found, or null.</summary>
    public Hold[]? Basis { get; private set; }

    public double[]? Point => point;

    /// <summary>The best objective in original units, or infinity.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>The scaled objective that a point must be below to matter.</summary>
    public double Cutoff
    {
        get
        {
            double value = Value, size = Math.Max(Math.Abs(value), Math.Min(1, scaled.CostUnit));
            return double.IsFinite(value) ? (value - (Math.Max(context.FinestGap, context.RelativeGap) * size)) / scaled.CostUnit : value;
        }
    }

    /// <summary>Whether a KKT point passes the check as a point of the problem. It is kept if it is the best so far.</summary>
    public bool Offer(KktPoint candidate)
    {
        if (Accepted(candidate) is not var (_, x) || problem.ObjectiveAt(x) is var value && !double.IsFinite(value))
        {
            return false;
        }

        lock (gate)
        {
            if (value < Value)
            {
                (point, Values, Basis, Value) = (x, candidate.Values(), candidate.Save(), value);
                context.Incumbent = (value, context.Incumbent.Bound);
            }
        }

        return true;
    }

    /// <summary>Such a point has no basis, so the search for better ones goes on around the best that was found here.</summary>
    public bool Adopt(double[] candidate)
    {
        double[]? x = check.Confirmed(candidate);
        lock (gate)
        {
            if (x is not null && problem.ObjectiveAt(x) is var value && value < Value)
            {
                (point, Value) = (x, value);
                context.Incumbent = (value, context.Incumbent.Bound);
            }
        }

        return x is not null;
    }

    /// <summary>
    /// The claim that the objective falls without end along the loaded column, if the point and the ray pass their checks.
    /// </summary>
    public Outcome? OfferRay(KktPoint candidate, int driver, double direction)
    {
        if (Accepted(candidate) is not var (columns, x))
        {
            return null;
        }

        // Slacks are known only at points, so the ray is the way from this point to one far along it.
        double[] rates = [.. columns.Select((_, j) => direction * candidate.Rate(j, driver))];
        double fastest = Kernels.MagnitudeRange(rates).Most;
        double step = FarAlongRay * Math.Max(1, Kernels.MagnitudeRange(columns).Most) / fastest;
        double[] far =
            scaled.Expand([.. columns.Zip(rates, (value, rate) => Math.Abs(rate) <= RayNoise * fastest ? value : value + (step * rate))]);
        double[] ray = [.. far.Zip(scaled.Expand(columns), (to, from) => Math.Abs(to - from) <= RayNoise * FarAlongRay * Math.Abs(from) ? 0 : to - from)];
        return OfferRay(x, ray);
    }

    /// <summary>The same for a point and a ray of the problem.</summary>
    public Outcome? OfferRay(double[] start, double[] ray)
    {
        double longest = Kernels.MagnitudeRange(ray).Most;
        ray = Array.ConvertAll(ray, entry => entry / longest);
        return double.IsNormal(longest) && check.Confirmed(start) is { } x && RayChecker.Fault(problem, x, ray, context.Tolerance) is null
            ? Outcome.Unbounded(x, ray)
            : null;
    }

    public void Report(double scaledBound) =>
        context.Incumbent =
            (context.Incumbent.Objective, double.IsFinite(scaledBound) ? Math.Min(scaledBound * scaled.CostUnit, Value) : null);

    public Outcome Attach(Outcome outcome, double scaledBound) =>
        outcome with { Point = point, Bound = Math.Min(scaledBound * scaled.CostUnit, Value) };

    /// <summary>The program's columns and the problem's x, or null if the check rejects them.</summary>
    private (double[] Columns, double[] X)? Accepted(KktPoint candidate)
    {
        double[] columns = new double[scaled.Program.System.Columns];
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

            if (check.Confirmed(scaled.Expand(columns)) is { } x)
            {
                return (columns, x);
            }
        }

        return null;
    }
}
