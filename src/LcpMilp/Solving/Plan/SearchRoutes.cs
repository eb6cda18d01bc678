using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Quadratics;
using LcpMilp.Search;
using LcpMilp.Transforms;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The complete searches, one of which takes any model.</summary>
internal static class SearchRoutes
{
    /// <summary>Roughly the nanoseconds that a tree search spends on each pair, for each of its pivots and nodes.</summary>
    private const double EffortPerPair = 10;

    public static Route AnyPoint => field ??= Search("search", problem => problem.SeeksAnyPoint, SeekAnyPoint);

    public static Route Linear => field ??= Minimising(BranchAndBound.Name, problem => problem.Model.Quadratic is null, MinimiseLinear);

    /// <summary>A search for an optimum.</summary>
    public static Route Minimising(string name, Func<Subproblem, bool> applies, Func<Subproblem, SolveContext, Outcome> search) =>
        Search(name, applies, OrRay(Pivoting(search)));

    private static Route Search(string name, Func<Subproblem, bool> applies, Func<Subproblem, Budget, Outcome> run) =>
        new(name, problem => problem.Search != Budget.None && applies(problem) ? null : Irrelevant, run) { IsComplete = true };

    /// <summary>A search whose pivots and nodes draw on the budget.</summary>
    private static Func<Subproblem, Budget, Outcome> Pivoting(Func<Subproblem, SolveContext, Outcome> search) => (problem, budget) =>
    {
        double effort = PivotCost.Of(problem.Model) + (EffortPerPair * problem.Model.Pairs.Length);
        var context = budget.IsLimited ? problem.Context.Within(budget, effort) : problem.Context;
        var outcome = search(problem, context);
        context.Join();
        return outcome;
    };

    /// <summary>A search that rounding left unsettled has often followed a ray, of the rows or of the objective. Each is sought on its own.</summary>
    private static Func<Subproblem, Budget, Outcome> OrRay(Func<Subproblem, Budget, Outcome> search) => (problem, budget) =>
    {
        var (outcome, context) = (search(problem, budget), problem.Context);
        if (outcome is { Status: SolveStatus.Unbounded, Point: { } start } && !problem.Check.Accepts(start))
        {
            outcome = Outcome.Unknown(StopReason.NumericalTrouble) with { Method = outcome.Method };
        }

        if (outcome.Reason != StopReason.NumericalTrouble || problem.Model.Cost is null || budget.IsLimited)
        {
            return outcome;
        }

        if (outcome.Point is null && Feasibility.Of(problem.Model, context) == LpStatus.Infeasible)
        {
            return Outcome.Infeasible with { Method = outcome.Method };
        }

        var lpcc = problem.Stated as Lpcc ?? LpccDraft.ProblemOf(problem.Model);
        return RayProblem.FindFalling(lpcc, null, derived => Plan.SolveDerived(derived, context), context) is { Point: { } point, Ray: { } ray } found
            && RayChecker.Fault(lpcc, point, ray, context.Tolerance) is null
            ? found with { Method = outcome.Method }
            : context.Stop is { } stop ? outcome with { Reason = stop, Detail = null } : outcome;
    };

    /// <summary>The point of a presolved block is judged only once it is put together with the others.</summary>
    private static Outcome SeekAnyPoint(Subproblem problem, Budget budget)
    {
        bool isBlock = problem.Has(Tried.Presolve);
        var program = isBlock || !problem.Presolved.IsUnchanged ? problem.Program : problem.Programs[0];
        problem.Context.Log?.Write(program is null ? "a tree of the pairs is searched" : "every variable is a binary");
        var outcome = Portfolio.Solve(problem.Model, program, isBlock ? PointCheck.Any : problem.Check, budget, problem.Context);
        if (!isBlock && program is not null && outcome.Point is { } point && !problem.Check.Accepts(point))
        {
            // Rounding spoilt the point, so search where the check can judge each candidate.
            outcome = Portfolio.Solve(problem.Model, null, problem.Check, budget, problem.Context);
        }

        return outcome.Status == SolveStatus.Infeasible ? outcome with { Status = SolveStatus.NoSolution } : outcome;
    }

    private static Outcome MinimiseLinear(Subproblem problem, SolveContext context)
    {
        var presolved = problem.Restated(problem.StaysOneSearch ? Recipe.ForLinearCost : Recipe.ForLinearCostInOneBlock)!;
        return BranchAndBound.Solve(problem.Model, presolved, problem.Known, problem.Check, context);
    }
}
