using LcpMilp.Transforms;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The routes that transform a problem, walk the plan for what comes out, and undo the answer.</summary>
internal static class RestatingRoutes
{
    public const string PresolveName = "presolve";

    /// <summary>On a smaller problem, Lemke's method and the searches are quick in any units.</summary>
    private const int LeastOrderForUnits = 32;

    /// <summary>What each block may take, as without the rows that link it, it may be harder than the whole.</summary>
    private static readonly Budget MostUnlinked = Budget.Milliseconds(2000);

    /// <summary>A box always has a solution, which may be easy to find, while the problem without it may be hard to refute.</summary>
    private static readonly Budget MostWithoutBox = Budget.Milliseconds(1000);

    /// <summary>A mixed LCP without its far bounds.</summary>
    public static Route OpenBox => field ??= SquareRoutes.Square(
        "far bounds",
        (problem, facts) => facts.Problem is MixedLcp mixed && problem.Start is null && Transforms.FarBounds.Of(mixed) is not null ? null : Irrelevant,
        SolveOpenBox) with
    { Budget = problem => problem.Search.AtMost(MostWithoutBox) };

    public static Route NaturalUnits => field ??= SquareRoutes.Square(
        "units",
        (problem, facts) => !problem.Has(Tried.Units) && problem.Start is null && facts.Mixed.Order >= LeastOrderForUnits
            && (!facts.IsTrifling || facts.Problem is MixedLcp) && facts.InNaturalUnits is not null ? null : Irrelevant,
        SolveInNaturalUnits);

    public static Route FarBounds => field ??= Complete(
        "far bounds",
        problem => problem.Square is null && !problem.Has(Tried.FarBounds | Tried.Presolve) && problem.Restated(Recipe.WithoutFarBounds) is not null,
        SolveWithoutFarBounds);

    /// <summary>A square problem has no structure to recover, but its blocks may suit other routes than the whole did.</summary>
    public static Route Structure => field ??= Complete(
        "structure",
        problem => !problem.Has(Tried.Structure | Tried.Presolve)
            && (problem.Square is null || (problem.Programs.Length > 1 && problem.Programs.Contains(null)))
            && problem.Restated(Recipe.Structure) is not null,
        SolveRecovered);

    public static Route LinkingRows => field ??= new(
        "linking rows",
        problem => problem.Square is null && !problem.Has(Tried.LinkingRows | Tried.Presolve) && problem.Restated(Recipe.WithoutLinkingRows) is not null
            ? null
            : Irrelevant,
        SolveUnlinked)
    { Budget = problem => problem.Search.AtMost(MostUnlinked) };

    public static Route Presolve => field ??= Complete(PresolveName, IsWorthPresolving, SolvePresolved);

    private static Route Complete(string name, Func<Subproblem, bool> applies, Func<Subproblem, Outcome> run) =>
        new(name, problem => applies(problem) ? null : Irrelevant, (problem, _) => run(problem)) { IsComplete = true };

    private static bool IsWorthPresolving(Subproblem problem)
    {
        if (problem.Has(Tried.Presolve) || problem.Search == Budget.None)
        {
            return false;
        }

        return problem.SeeksAnyPoint ? !problem.Presolved.IsUnchanged : problem.Model.Quadratic is null && !problem.StaysOneSearch;
    }

    private static Outcome SolveOpenBox(Subproblem problem, SquareFacts facts, Budget budget)
    {
        var outcome = Plan.WalkPart(Subproblem.Of(Transforms.FarBounds.Of(facts.Mixed)!, budget, problem.Tried, problem.Context));
        return outcome.Point is { } point && problem.Check.Accepts(point) ? outcome : Outcome.Moot("they may matter");
    }

    private static Outcome SolveInNaturalUnits(Subproblem problem, SquareFacts facts, Budget budget)
    {
        var (scaled, isExact) = facts.InNaturalUnits!.Value;
        var part = Subproblem.Of(scaled.Result, Budget.None, problem.Tried | Tried.Units | Tried.Structure, problem.Context);
        var outcome = Plan.WalkPart(part);
        if (!outcome.IsSettled && (part.Check as Certify.AnswerCheck)?.Nearest.Best is { } nearest)
        {
            problem.Check.Offer(scaled.Undo.Point(nearest.Z.Raw()));
        }

        if (outcome.Point is { } found && scaled.Undo.Point(found) is var point && problem.Check.Accepts(point))
        {
            return outcome with { Point = point };
        }

        problem.Tried |= outcome.IsSettled ? Tried.Nothing : Tried.Square;
        return outcome is { IsSettled: true, Point: null } && isExact ? outcome : Outcome.Moot("they did not settle it");
    }

    private static Outcome SolveWithoutFarBounds(Subproblem problem)
    {
        var outcome = new BlockWalk(problem, problem.Restated(Recipe.WithoutFarBounds)!, problem.Tried).Run();
        problem.Tried |= Tried.FarBounds;
        bool mayMatter = outcome.Status == SolveStatus.Unbounded || outcome.Reason is StopReason.NumericalTrouble or StopReason.IncompleteMethod;
        return mayMatter ? Outcome.Moot("they may matter") : problem.Judged(outcome);
    }

    private static Outcome SolveUnlinked(Subproblem problem, Budget budget)
    {
        var outcome = new BlockWalk(problem, problem.Restated(Recipe.WithoutLinkingRows)!, problem.Tried | Tried.LinkingRows) { Search = budget }.Run();
        return outcome.Status == SolveStatus.Unbounded ? Outcome.Moot("they may matter") : problem.Judged(outcome);
    }

    private static Outcome SolveRecovered(Subproblem problem)
    {
        var outcome = new BlockWalk(problem, problem.Restated(Recipe.Structure)!, (problem.Tried & ~(Tried.Square | (problem.Square is null ? 0 : Tried.Core))) | Tried.Structure).Run();
        return outcome.Reason == StopReason.NumericalTrouble ? Outcome.Moot("rounding left it unsettled") : problem.Judged(outcome);
    }

    private static Outcome SolvePresolved(Subproblem problem)
    {
        var presolved = problem.SeeksAnyPoint ? problem.Presolved : problem.Restated(Recipe.ForLinearCost)!;
        if (presolved.IsContradictory)
        {
            return Outcome.NoSolution;
        }

        // The one block of a square problem has had the square routes as a whole.
        bool hasHadCore = presolved.Blocks.Length == 1 && (problem.Square is not null || problem.Has(Tried.Core));
        var walk = problem.SeeksAnyPoint
            ? new BlockWalk(problem, presolved, Tried.Presolve | (hasHadCore ? Tried.Core : Tried.Nothing)) { Programs = problem.Programs }
            : new BlockWalk(problem, presolved, Tried.FarBounds | Tried.Structure | Tried.LinkingRows | Tried.Box);

        // Presolve uses the pairs, so a block's rows may have no point where those of the whole have.
        var outcome = walk.Run();
        return problem.Judged(outcome.Status == SolveStatus.Infeasible ? outcome with { Status = SolveStatus.NoSolution } : outcome);
    }
}
