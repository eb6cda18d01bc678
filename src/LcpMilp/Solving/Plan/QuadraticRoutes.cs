using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Quadratics;

namespace LcpMilp.Planning;

/// <summary>The searches for a quadratic objective. All are branch and cut, with different bounds.</summary>
internal static class QuadraticRoutes
{
    /// <summary>With up to so many columns, the stationary points are few.</summary>
    private const int FewColumns = 12;

    /// <summary>They may be few too if the rows of Q have no more entries than this in the mean.</summary>
    private const int FewProducts = 4;

    /// <summary>With so many integers and no pairs, semidefinite bounds beat those of an objective that was made convex.</summary>
    private const int ManyIntegers = 30;

    /// <summary>It counts the pivots of the problem itself, and those of its conditions take about ten times as long.</summary>
    private static readonly Budget Trial = Budget.Milliseconds(10);

    private static readonly Budget ConvexTrial = Budget.Milliseconds(500);

    public static Route Convex => field ??= Search(ConvexSolver.Name, IsForConvexBounds, MinimiseConvex);

    /// <summary>A trial for a small problem, or one that its pairs or rows decide much of.</summary>
    public static Route FewStationaryPoints => field ??= Search(StationaryPoints.Name, HasFewStationaryPoints, TryStationaryPoints) with
    {
        Budget = problem => problem.Search.AtMost(Trial),
        IsComplete = false,
    };

    /// <summary>A convex objective that was printed with few digits is no longer convex, but one just above it has about its optimum.</summary>
    public static Route NearlyConvex => field ??= Search("nearly-convex", problem => ConvexAbove(problem) is not null, TryConvexAbove) with
    {
        Budget = problem => problem.Search.AtMost(ConvexTrial),
        IsComplete = false,
    };

    public static Route Semidefinite => field ??= Search(NonconvexObjective.Name, _ => true, MinimiseNonconvex) with
    {
        Obstacle = problem =>
            problem.Search == Budget.None || problem.Model.Quadratic is null ? Route.Irrelevant : BoundsOf(problem).Obstacle,
    };

    public static Route Stationary => field ??= Search(StationaryPoints.Name, _ => true, MinimiseStationary);

    private static Route Search(string name, Func<Subproblem, bool> applies, Func<Subproblem, SolveContext, Outcome> search) =>
        SearchRoutes.Minimising(name, problem => problem.Model.Quadratic is not null && applies(problem), search);

    private static bool IsForConvexBounds(Subproblem problem) => problem.Model is not { Pairs: [], Integers.Length: >= ManyIntegers }
        || Convexity.Holds(problem.Model.Quadratic!, problem.Context) || BoundsOf(problem).Objective is null;

    private static bool HasFewStationaryPoints(Subproblem problem)
    {
        var model = problem.Model;
        bool isPromising = model.Pairs.Length > 0 || model.Quadratic!.NonzeroCount <= FewProducts * model.Columns;
        return model.Columns <= FewColumns || (isPromising && BoundsOf(problem).Objective is not null);
    }

    private static (NonconvexObjective? Objective, string? Obstacle) BoundsOf(Subproblem problem) =>
        problem.Nonconvex ??= NonconvexObjective.Of(Stated(problem, problem.Context).Problem, problem.Context);

    private static (Lpcc Problem, double[]? Known, IPointCheck Check) Stated(Subproblem problem, SolveContext context)
    {
        var lpcc = problem.Stated as Lpcc ?? LpccDraft.ProblemOf(problem.Model);
        return lpcc.VariableCount == problem.Model.Columns
            ? (lpcc, problem.Known, problem.Check)
            : (lpcc, null, new AnswerCheck(lpcc, context));
    }

    private static Outcome MinimiseConvex(Subproblem problem, SolveContext context)
    {
        var (lpcc, known, check) = Stated(problem, context);
        var outcome = ConvexSolver.SolveOrPassOn(lpcc, known, check, conditions => Plan.SolveDerived(conditions, context), context);
        return outcome ?? Outcome.Moot("the objective is not convex");
    }

    private static ProblemMatrix? ConvexAbove(Subproblem problem) => Convexity.JustAbove(problem.Model.Quadratic!, problem.Context);

    /// <summary>Only the point counts, as the bound is one on another objective.</summary>
    private static Outcome TryConvexAbove(Subproblem problem, SolveContext context)
    {
        if (ConvexAbove(problem) is not { } quadratic)
        {
            return context.Stopped;
        }

        var above = LpccDraft.ProblemOf(problem.Model with { Quadratic = quadratic });
        double[]? point = ConvexSolver.Solve(above, new AnswerCheck(above, context), context)?.Point?[..problem.Model.Columns];
        return Left(problem, Outcome.Moot("") with { Point = point }, "it only looks for a point to beat");
    }

    private static Outcome MinimiseNonconvex(Subproblem problem, SolveContext context)
    {
        var (_, known, check) = Stated(problem, context);
        var outcome = BoundsOf(problem).Objective!.Minimise(known, check, context);
        return outcome.Reason == StopReason.NumericalTrouble ? Left(problem, outcome, "rounding left it unsettled") : outcome;
    }

    private static Outcome TryStationaryPoints(Subproblem problem, SolveContext context) =>
        MinimiseStationary(problem, context) is var outcome && (outcome.IsSettled || problem.Context.ShouldStop())
            ? outcome
            : Left(problem, outcome, "a short trial did not settle it");

    private static Outcome MinimiseStationary(Subproblem problem, SolveContext context)
    {
        var points =
            new StationaryPoints(derived => new AnswerCheck(derived, context), derived => Plan.SolveDerived(derived, context), context);
        var outcome = points.Minimise(Stated(problem, context).Problem);
        if (outcome.IsSettled)
        {
            return outcome;
        }

        double[]? point = outcome.Point?.Length >= problem.Model.Columns
            ? problem.Better(outcome.Point[..problem.Model.Columns])
            : outcome.Point;
        return outcome with { Point = point, Bound = new[] { outcome.Bound, problem.KnownBound }.Max() };
    }

    /// <summary>The next route gets the point to beat, and the bound.</summary>
    private static Outcome Left(Subproblem problem, Outcome outcome, string why)
    {
        problem.Known = outcome.Point is { } point && problem.Check.Confirmed(point) is { } confirmed
            ? problem.Better(confirmed)
            : problem.Known;
        problem.KnownBound = new[] { outcome.Bound, problem.KnownBound }.Max();
        return Outcome.Moot(why);
    }
}
