using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Planning;

namespace LcpMilp.Explaining;

/// <summary>Whether a system has a solution: a checked point, none, or neither if that stayed open.</summary>
internal sealed record Decision(double[]? Point, bool HasNone)
{
    public static Decision Open { get; } = new(null, false);

    public bool IsOpen => Point is null && !HasNone;
}

/// <summary>Lets the search that keeps its evidence and the solver, which knows far more kinds of problem, take growing turns.</summary>
internal static class Decider
{
    public const long StepsPerTurn = 2000;
    public const int Growth = 4;

    private static readonly Budget SolversTurn = Budget.Milliseconds(20);

    /// <summary>The solver goes first, as the evidence is of no use here.</summary>
    public static Decision Decide(ChoiceSystem system, SolveContext context)
    {
        var problem = CoreProblem.Of(system);
        ConflictSearch? search = null;
        for (long turn = 1; !context.ShouldStop(); turn *= Growth)
        {
            if (AskSolver(problem, turn, context, out bool isCutShort) is { IsOpen: false } decision)
            {
                return decision;
            }

            (search ??= new ConflictSearch(system, context)).Continue(StepsPerTurn * turn);
            if (search is { Refutation: not null } or { Point: not null } || (search.IsStuck && !isCutShort))
            {
                return new Decision(search.Point, search.Refutation is not null);
            }
        }

        return Decision.Open;
    }

    public static Decision AskSolver(Lpcc problem, long turn, SolveContext context, out bool isCutShort)
    {
        using var quiet = context.Log?.Muted();
        var rows = problem.Constraints;
        var part = context.Within(SolversTurn.Times(turn), PivotCost.Of(rows.RowCount, rows.ColumnCount, rows.NonzeroCount));
        var outcome = Plan.SolveDerived(problem, part);
        part.Join();
        isCutShort = part.Stop is not null || part.IsOverBudget;
        return outcome.IsSettled ? new Decision(outcome.Point, outcome.Point is null) : Decision.Open;
    }
}
