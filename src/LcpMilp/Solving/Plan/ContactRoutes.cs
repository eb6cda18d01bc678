using LcpMilp.Engines;
using LcpMilp.Models;
using static LcpMilp.Planning.Route;
using static LcpMilp.Planning.SquareRoutes;

namespace LcpMilp.Planning;

/// <summary>The routes for contact with friction. They fail on different problems, so each takes over from the last.</summary>
internal static class ContactRoutes
{
    private const int FewInteriorSteps = 60, ManyInteriorSteps = 5000;
    private const int FewRounds = 2, ManyRounds = 12;

    /// <summary>The larger the problem, the less the other routes promise, so the first gets another round for so many variables.</summary>
    private const int VariablesPerRound = 4000;

    /// <summary>It comes before presolve, which takes longer than most steps of a simulation.</summary>
    public static Route Newton => field ??= Square(
        ProximalNewton.Name,
        (_, facts) => facts.Contacts is null ? Irrelevant : null,
        RunByIslands) with
    { Budget = _ => Budget.Milliseconds(5) };

    /// <summary>Lemke's path grows fast with the order, so the larger the problem, the longer it is worth keeping on.</summary>
    public static Route Interior => field ??= Square(
        ContactNewton.Name,
        (problem, facts) =>
            LongShotObstacle(problem, facts) ?? (facts.IsContact ? null : "M is not monotone but for a few positive entries"),
        (problem, facts, budget) =>
            ContactNewton.Run(facts.Mixed, problem.Check, problem.Context, (int)budget.Steps(PassEffort(facts)))) with
    { Budget = problem => Passes(problem, Math.Clamp(problem.Square!.Mixed.Order / 2, FewInteriorSteps, ManyInteriorSteps)) };

    /// <summary>From scratch, in case the start has led it astray, and with more patience.</summary>
    public static Route NewtonAgain => field ??= Square(
        ProximalNewton.Name, LastResortObstacle, (problem, facts, budget) => RunNewton(problem, facts, null, budget, ManyRounds)) with
    { Budget = _ => Budget.Milliseconds(2000) };

    public static Route ShiftedLemke => field ??= Square(
        ProximalLemke.Name,
        LastResortObstacle,
        (problem, facts, budget) =>
            ProximalLemke.Run(facts.Mixed, facts.Contacts!, problem.Check, problem.Context, budget.Steps(PivotCost.Of(problem.Model)))) with
    { Budget = _ => MostForLemke };

    private static string? LastResortObstacle(Subproblem problem, SquareFacts facts) =>
        facts.Contacts is null ? Irrelevant : LongShotObstacle(problem, facts);

    private static Outcome RunByIslands(Subproblem problem, SquareFacts facts, Budget budget)
    {
        int rounds = Math.Min(ManyRounds, FewRounds + (facts.Mixed.Order / VariablesPerRound));
        double[]? joined = Islands.Solve(facts.Mixed, facts.Contacts!, problem.Start, problem.Context, budget, rounds);
        return joined is not null && problem.Check.Accepts(joined)
            ? Outcome.Solved(joined)
            : RunNewton(problem, facts, joined ?? problem.Start, budget, rounds);
    }

    private static Outcome RunNewton(Subproblem problem, SquareFacts facts, double[]? start, Budget budget, int rounds)
    {
        using var newton = new ProximalNewton(facts.Contacts!, problem.Check, problem.Context);
        return newton.Run(start, budget, rounds);
    }
}
