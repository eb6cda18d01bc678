using LcpMilp.Numerics;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Planning;

/// <summary>
/// Solves the quadratic program whose <see cref="BoxConditions"/> a model states, as that has far better bounds than they have.
/// </summary>
internal static class BoxRoute
{
    public static Route Route => field ??= new("box QP", Obstacle, Solve) { IsComplete = true };

    private static string? Obstacle(Subproblem problem)
    {
        if (problem.Square is not null || problem.Has(Tried.Box | Tried.Presolve) || problem.Search == Budget.None)
        {
            return Route.Irrelevant;
        }

        // A checkpoint that has gone on to the search of the conditions holds its open work.
        problem.Box = BoxConditions.Of(problem.Model, problem.Context);
        return problem.Box is null || Restatements.WasMade(Recipe.ForLinearCost, problem.Model, problem.Context) ? Route.Irrelevant : null;
    }

    private static Outcome Solve(Subproblem problem, Budget budget)
    {
        var (conditions, program) = (problem.Box!, problem.Box!.Program);
        double[]? start = problem.Hint is { } hint ? conditions.PlaceOf(hint) : null;
        var outcome = Plan.WalkPart(new Subproblem(program, problem.Context) { Search = budget, Tried = Tried.Box, Start = start });
        var hessian = program.Quadratic ?? ProblemMatrix.FromEntries(program.Columns, program.Columns, []);
        double[] point = conditions.PointOf(BoxDescent.From(outcome.Point ?? start ?? program.Lower, hessian, program.Cost!));
        if (problem.Check.Confirmed(point) is { } confirmed)
        {
            point = problem.Known = problem.Better(confirmed);
        }

        bool isCutShort = !outcome.IsSettled && (problem.Context.Stop is not null || budget.IsLimited);
        return outcome.Status == SolveStatus.Optimal || isCutShort
            ? problem.Judged(outcome with { Point = point })
            : Outcome.Moot("rounding left it unsettled");
    }
}
