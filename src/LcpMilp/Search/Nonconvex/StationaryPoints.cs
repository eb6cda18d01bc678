using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Minimises a quadratic objective of any curvature over its <see cref="KktConditions"/>, which needs no bounds on the variables,
/// once it is known to be bounded below. By Eaves's theorem it is so unless some ray curves downwards, or is flat and falls.
/// </summary>
/// <param name="checkFor">Makes the check of a derived problem.</param>
/// <param name="solveLinear">Solves an LPCC with a linear objective or none.</param>
/// <param name="context">The limits.</param>
internal sealed class StationaryPoints(Func<Lpcc, IPointCheck> checkFor, Func<Problem, Outcome> solveLinear, SolveContext context)
{
    public const string Name = "kkt-branch-and-bound";

    /// <summary>Up to this many variables, a search of the stationary points is quick enough to be made for a good point alone.</summary>
    private const int FewVariables = 20;

    /// <summary>An integer with more values than two to this power is not written in binary digits.</summary>
    private const int MostDigits = 20;

    /// <summary>A least curvature below this share of the largest entry of Q may be zero.</summary>
    private const double ClearCurvature = 1e-7;

    /// <summary>A bound from a linear program is widened by this share before it is rounded to a whole number.</summary>
    private const double BoundMargin = 1e-6;

    /// <summary>At a stationary point the linear objective equals the quadratic one, up to this share.</summary>
    private const double ObjectiveMismatch = 1e-7;

    public Outcome Minimise(Lpcc problem) => Search(problem) with { Method = Name };

    private static Outcome Undecided(string why) => Outcome.Unknown(StopReason.IncompleteMethod, $"the objective is not convex, and {why}");

    /// <summary>A lower bound on ½xᵀQx, which may be minus infinity: each product is least at a corner of its ranges.</summary>
    private static double TermwiseBound(ProblemMatrix quadratic, (double Lower, double Upper)[] ranges)
    {
        double sum = 0;
        foreach (var (i, j, value) in quadratic.Entries.Where(entry => entry.Row != entry.Column || entry.Value < 0))
        {
            double At(double x, double y) => x == 0 || y == 0 ? 0 : value * x * y / 2;
            double Least(double x) => Math.Min(At(x, ranges[j].Lower), At(x, ranges[j].Upper));
            double least = Math.Min(Least(ranges[i].Lower), Least(ranges[i].Upper));
            sum += least - (BoundMargin * (Math.Abs(least) + Math.Abs(value)));
        }

        return sum;
    }

    /// <summary>The same problem with each integer written in binary digits, each of which is paired with its complement.</summary>
    private static Lpcc? WithoutIntegers(Lpcc problem, Func<int, (double Lower, double Upper)> rangeOf)
    {
        if (problem.Integers.IsEmpty)
        {
            return problem;
        }

        var draft = LpccDraft.From(problem);
        foreach (int j in problem.Integers)
        {
            var (lower, upper) = rangeOf(j);
            double least = Math.Ceiling(lower - (BoundMargin * (1 + Math.Abs(lower))));
            double most = upper + (BoundMargin * (1 + Math.Abs(upper)));
            if (!(most - least < 1 << MostDigits))
            {
                return null;
            }

            List<(int Variable, double Factor)> terms = [(j, 1)];
            for (int worth = 1; worth <= most - least; worth *= 2)
            {
                int digit = draft.AddVariable();
                draft.Pairs.Add(new ComplementaryPair(digit, draft.AddGap([(digit, -1)], 1)));
                terms.Add((digit, -worth));
            }

            draft.AddRow(terms, least, least);
        }

        return draft.Build(problem.Quadratic!.Entries);
    }

    private Outcome Search(Lpcc problem)
    {
        var relaxation = new LinearProgram(PairedSystem.From(problem), context);
        if (relaxation.Solve([]).Status == LpStatus.Infeasible)
        {
            return Outcome.Infeasible;
        }

        if (context.ShouldStop())
        {
            return context.Stopped;
        }

        double Extreme(int j, double sign, double bound)
        {
            double[] cost = new double[problem.VariableCount];
            cost[j] = sign;
            bool isSought = double.IsInfinity(bound) && !context.ShouldStop();
            return isSought && relaxation.Solve([], cost) is { Status: LpStatus.Optimal } answer ? answer.Values[j] : bound;
        }

        (double Lower, double Upper) RangeOf(int j) => (Extreme(j, 1, problem.Lower[j]), Extreme(j, -1, problem.Upper[j]));
        if (WithoutIntegers(problem, RangeOf) is not { } continuous)
        {
            return context.ShouldStop() ? context.Stopped : Undecided("an integer variable has no bounds, or too wide ones");
        }

        var feasible = solveLinear(continuous.WithLinearObjective(null));
        if (feasible.Point is null)
        {
            return feasible.IsSettled ? Outcome.NoSolution : feasible;
        }

        (double Lower, double Upper)[] ranges =
            [.. Enumerable.Range(0, problem.VariableCount).Select(j => problem.Quadratic!.ColumnsOf(j).IsEmpty ? (0, 0) : RangeOf(j))];
        HashSet<int> unbounded = [.. Enumerable.Range(0, ranges.Length).Where(j => double.IsInfinity(ranges[j].Upper - ranges[j].Lower))];
        double floor = TermwiseBound(problem.Quadratic!, ranges);
        var linear = double.IsFinite(floor) ? relaxation.Solve([], problem.Objective!.Value.Raw()) : null;
        bool isBounded = linear?.Status == LpStatus.Optimal;
        var outcome = (isBounded ? null : FindRay(continuous, unbounded)) ?? MinimiseOverKktPoints(continuous);
        if (isBounded && !outcome.IsSettled)
        {
            floor += linear!.Objective - (BoundMargin * (1 + Math.Abs(linear.Objective)));
            outcome = outcome with { Bound = Math.Max(floor, outcome.Bound ?? floor) };
        }

        if (outcome.Reason == StopReason.IncompleteMethod && continuous.VariableCount <= FewVariables)
        {
            // The least stationary point is the minimum if there is one, but it gives no bound.
            outcome = outcome with { Point = MinimiseOverKktPoints(continuous).Point };
        }

        return outcome.Point is null ? outcome with { Point = feasible.Point } : outcome;
    }

    /// <summary>For a problem that has a point, and whose objective is bounded below.</summary>
    private Outcome MinimiseOverKktPoints(Lpcc problem)
    {
        if (context.ShouldStop() || KktConditions.Of(problem, context) is not { } conditions)
        {
            return context.Stopped;
        }

        var outcome = solveLinear(conditions);
        if (outcome.Status == SolveStatus.Unknown)
        {
            return outcome;
        }

        // Huge multipliers on rows that are nearly dependent can pass the check, and make the two objectives differ.
        bool IsTrueValue(double[] point) => problem.ObjectiveAt(point) is var value
            && Math.Abs(value - conditions.ObjectiveAt(point)) <= ObjectiveMismatch * Math.Max(1, Math.Abs(value));
        return outcome is { Status: SolveStatus.Optimal, Point: { } least } && IsTrueValue(least)
            ? outcome
            : Outcome.Unknown(StopReason.NumericalTrouble, "rounding hid the least stationary point") with { Point = outcome.Point };
    }

    private Outcome MinimiseBounded(Lpcc problem) => problem.Quadratic is null
        ? solveLinear(problem)
        : ConvexSolver.Solve(problem, checkFor(problem), context) ?? MinimiseOverKktPoints(problem);

    /// <summary>Null if the objective is bounded below. Otherwise a ray, or why that is not known.</summary>
    /// <param name="problem">The problem, without integers.</param>
    /// <param name="unbounded">The variables of Q that the linear constraints do not bound.</param>
    private Outcome? FindRay(Lpcc problem, HashSet<int> unbounded)
    {
        if (context.ShouldStop())
        {
            return context.Stopped;
        }

        int n = problem.VariableCount;
        var entries =
            problem.Quadratic!.Entries.Where(entry => unbounded.Contains(entry.Column)).ToLookup(entry => unbounded.Contains(entry.Row));
        var curvature = ProblemMatrix.FromEntries(n, n, entries[true]);
        if (!Convexity.Holds(curvature, context) && FindCurvedRay(problem, curvature) is { } curved)
        {
            return curved;
        }

        // Now a ray is flat only if the curvature's rows vanish along it, and its slope is cᵀd plus terms in bounded variables.
        var rays = new RayProblem(problem, longest: 1);
        for (int j = 0; j < n; j++)
        {
            rays.Draft.Cost[n + j] = problem.Objective!.Value[j];
            rays.Draft.AddRow(LpccDraft.Terms(curvature, j, n), 0, 0);
        }

        var slope = MinimiseBounded(
            rays.Draft.Build(entries[false].Select(entry => new MatrixEntry(entry.Row, n + entry.Column, 2 * entry.Value))));
        return Checked(problem, rays, slope) ?? (slope.Status == SolveStatus.Optimal && slope.Bound > -ClearCurvature ? null : Unsettled());
    }

    /// <summary>Null if every ray that moves a variable of the curvature curves upwards.</summary>
    private Outcome? FindCurvedRay(Lpcc problem, ProblemMatrix curvature)
    {
        int n = problem.VariableCount;
        var rays = new RayProblem(problem, double.PositiveInfinity);
        List<(int Variable, double Factor)> length = [];
        foreach (int j in Enumerable.Range(0, n).Where(j => !curvature.ColumnsOf(j).IsEmpty))
        {
            if (problem.Lower[j] is double.NegativeInfinity && problem.Upper[j] is double.PositiveInfinity)
            {
                int rise = rays.Draft.AddVariable(), fall = rays.Draft.AddGap([(rise, 1), (n + j, -1)], 0);
                rays.Draft.Pairs.Add(new ComplementaryPair(rise, fall));
                length.AddRange((rise, 1), (fall, 1));
            }
            else
            {
                length.Add((n + j, double.IsFinite(problem.Lower[j]) ? 1 : -1));
            }
        }

        rays.Draft.AddRow(length, 1, 1);
        var least = MinimiseBounded(
            rays.Draft.Build(curvature.Entries.Select(entry => new MatrixEntry(n + entry.Row, n + entry.Column, entry.Value))));
        double clear = ClearCurvature * Kernels.MagnitudeRange(curvature.Values.AsSpan(0, curvature.NonzeroCount)).Most;
        bool curvesUpwards = least.Status is SolveStatus.Infeasible or SolveStatus.NoSolution || least.Bound > clear;
        return curvesUpwards ? null : Checked(problem, rays, least) ?? Unsettled();
    }

    private Outcome? Checked(Lpcc problem, RayProblem rays, Outcome found) =>
        found.Point is { } point && rays.Read(point) is var claim
            && RayChecker.Fault(problem, claim.Point!, claim.Ray!, context.Tolerance) is null
            ? claim
            : null;

    private Outcome Unsettled() => context.ShouldStop() ? context.Stopped : Undecided("whether it is bounded below could not be decided");
}
