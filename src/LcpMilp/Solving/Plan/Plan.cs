using LcpMilp.Certify;
using LcpMilp.Pivoting;
using static System.FormattableString;

namespace LcpMilp.Planning;

/// <summary>The method <c>auto</c>: a table of routes, which is walked for a problem and again for all that the routes make of it.</summary>
internal static class Plan
{
    /// <summary>The table. A route is made when it is first reached, as making them all takes longer than a small solve.</summary>
    private static IEnumerable<Route> Routes()
    {
        yield return StartRoute.Route;
        yield return SquareRoutes.Band;
        yield return RestatingRoutes.NaturalUnits;
        yield return ContactRoutes.Newton;

        // If these apply at all, they take little more time than presolve.
        yield return SquareRoutes.FewSweeps;
        yield return SquareRoutes.BlockPivoting;
        yield return SquareRoutes.ManySweeps;
        yield return CoreRoutes.BoundsInRows;
        yield return SquareRoutes.LemkeHowson;

        // The interior-point method has a presolve of its own, so a large monotone problem need not wait for the general one.
        yield return SquareRoutes.Simplex;
        yield return SquareRoutes.LemkeBeforeInterior;
        yield return SquareRoutes.LargeInterior;

        yield return RestatingRoutes.OpenBox;
        yield return RestatingRoutes.FarBounds;
        yield return RestatingRoutes.Structure;
        yield return BoxRoute.Route;
        yield return NetworkRoutes.InputSplitting;
        yield return IntegerRoutes.Divisibility;
        yield return IntegerRoutes.Lattice;
        yield return RestatingRoutes.LinkingRows;
        yield return CoreRoutes.SquareCore;
        yield return CoreRoutes.Face;

        // These are worth a try where presolve leaves much of the problem.
        yield return SquareRoutes.SmallLemke;
        yield return SquareRoutes.Interior;
        yield return ContactRoutes.Interior;
        yield return SquareRoutes.Lemke;
        yield return ContactRoutes.NewtonAgain;
        yield return ContactRoutes.ShiftedLemke;

        yield return RestatingRoutes.Presolve;
        yield return SearchRoutes.AnyPoint;
        yield return SearchRoutes.Linear;
        yield return QuadraticRoutes.Convex;
        yield return QuadraticRoutes.FewStationaryPoints;
        yield return QuadraticRoutes.NearlyConvex;
        yield return QuadraticRoutes.Semidefinite;
        yield return QuadraticRoutes.Stationary;
    }

    public static Outcome Solve(Problem stated, IPointCheck check, SolveContext context, double[]? start, Tried tried = Tried.Nothing)
    {
        var problem = new Subproblem(stated, check, context) { Start = start, Tried = tried };
        var outcome = Walk(problem);
        return outcome.Status == SolveStatus.NoSolution ? Feasibility.Refine(outcome, problem.Model, context) : outcome;
    }

    /// <summary>Solves a problem that a method has derived from its own, with a check of its own.</summary>
    public static Outcome SolveDerived(Problem problem, SolveContext context)
    {
        using var nested = context.Log?.Nested();
        context.Log?.Write(problem.ToString());

        // The conditions that a quadratic program was turned into must not be turned back.
        return Solve(problem, new AnswerCheck(problem, context), context, start: null, Tried.Box);
    }

    /// <summary>Walks the table for what a route has made of its problem.</summary>
    public static Outcome WalkPart(Subproblem part, string title = "")
    {
        using var nested = part.Context.Log?.Nested();
        part.Context.Log?.Write($"{title}{part}");
        var outcome = Walk(part);
        return part.Check is AnswerCheck check && part.Search == Budget.Unlimited ? FinalAnswer.WithUnconfirmed(outcome, check) : outcome;
    }

    /// <summary>"No solution" here leaves open whether the rows have a point.</summary>
    private static Outcome Walk(Subproblem problem)
    {
        using var facts = problem.Square;
        var context = problem.Context;
        bool beganInTime = !context.IsDue;
        foreach (var route in Routes())
        {
            // On a dense problem, finding out whether the routes apply takes long too. A walk that begins late may still settle a trivial one.
            if (beganInTime && context.IsDue && context.ShouldStop())
            {
                return context.Stopped with { Point = problem.Known, Bound = problem.KnownBound };
            }

            if (route.IsForSquare && (problem.Square is null || problem.Has(Tried.Square)))
            {
                continue;
            }

            if (route.Obstacle(problem) is { } obstacle)
            {
                problem.Tell(route.Name, obstacle);
                continue;
            }

            var began = context.Log is null ? default : context.Elapsed;
            context.Log?.Write($"{route.Name}: begins");
            var outcome = route.Run(problem, route.Budget(problem));
            context.Log?.Write(Invariant($"{route.Name}: {InWords(outcome)}, after {(context.Elapsed - began).TotalSeconds:F3} s"));
            if (outcome.IsSettled || context.Stop is not null || (route.IsComplete && !outcome.IsMoot))
            {
                bool isCutShort = outcome.IsMoot || (outcome.Reason == StopReason.IncompleteMethod && context.Stop is not (null or StopReason.IncompleteMethod));
                return Ended(isCutShort ? context.Stopped with { Point = outcome.Point, Bound = outcome.Bound } : outcome, route, problem);
            }
        }

        return Outcome.Moot("no route within the budget settled it");
    }

    private static Outcome Ended(Outcome outcome, Route route, Subproblem problem) => outcome.IsSettled
        ? (outcome.Method is null ? outcome with { Method = route.Name } : outcome)
        : outcome with { Method = outcome.Method ?? (route.IsComplete ? null : route.Name), Point = problem.Better(outcome.Point) };

    private static string InWords(Outcome outcome) => outcome switch
    {
        { Status: SolveStatus.NoSolution } => "there is no solution",
        { Status: SolveStatus.Unknown, Detail: { } detail } => detail,
        _ => ResultWords.Conclusion(outcome.Status, outcome.Reason),
    };
}
