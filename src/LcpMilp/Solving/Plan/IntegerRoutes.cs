using LcpMilp.Integers;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The routes that reason about equations of integers in exact arithmetic, whatever the objective.</summary>
internal static class IntegerRoutes
{
    /// <summary>
    /// Elimination may fill in. A search can still refute bounded integers, but may never end on others, which so get more.
    /// </summary>
    private static readonly Budget MostForBounded = Budget.Milliseconds(2), MostForUnbounded = Budget.Milliseconds(200);

    /// <summary>What the search gets on the model as it is, before a basis is reduced.</summary>
    private static readonly Budget PlainTrial = Budget.Milliseconds(4);

    /// <summary>What the reformulation gets where other integers or pairs may be what makes the model hard.</summary>
    private static readonly Budget MostForPart = Budget.Milliseconds(1000);

    public static Route Divisibility => field ??= new("divisibility", problem => HasEquations(problem) ? null : Irrelevant, Refute)
    {
        Budget = problem => problem.Model.Integers.All(j => double.IsFinite(problem.Model.Upper[j] - problem.Model.Lower[j]))
            ? MostForBounded
            : MostForUnbounded,
    };

    public static Route Lattice => field ??= new("lattice", LatticeObstacle, SolveOverLattice)
    {
        Budget = problem => problem.Lattice!.CoversAll ? problem.Search : MostForPart,
        IsComplete = true,
    };

    private static bool[] WholeColumns(PairedSystem model)
    {
        bool[] isWhole = new bool[model.Columns];
        Array.ForEach(model.Integers, column => isWhole[column] = true);
        return isWhole;
    }

    /// <summary>Whether an integer stands in a row with two bounds, which no continuous slack can satisfy.</summary>
    private static bool HasEquations(Subproblem problem)
    {
        if (problem.Square is not null || problem.Model is not { Integers.Length: > 0 } model)
        {
            return false;
        }

        bool[] isWhole = WholeColumns(model);
        int[] holders = new int[model.Columns];
        bool HasTwoBounds(int row) => double.IsFinite(model.Upper[model.Columns + row] - model.Lower[model.Columns + row]);
        int[] rows = Array.FindAll(Indices.Below(model.Rows), HasTwoBounds);
        Array.ForEach(rows, row => Array.ForEach([.. model.Matrix.ColumnsOf(row)], column => holders[column]++));
        bool IsSlack(int column) => !isWhole[column] && holders[column] == 1 && !model.IsFixed(column);
        bool Binds(int[] columns) => Array.Exists(columns, column => isWhole[column]) && !Array.Exists(columns, IsSlack);
        return Array.Exists(rows, row => Binds([.. model.Matrix.ColumnsOf(row)]));
    }

    private static Outcome Refute(Subproblem problem, Budget budget)
    {
        bool[] isWhole = WholeColumns(problem.Model);
        var equations = WholeEquation.AllOf(problem.Model, isWhole);
        problem.Lattice = problem.Search.IsLimited ? null : LatticeForm.Of(problem.Model, equations, isWhole);
        return Integers.Divisibility.Refutes(equations, isWhole, budget, problem.Context)
            ? Outcome.NoSolution
            : Outcome.Moot("it found no contradiction");
    }

    private static string? LatticeObstacle(Subproblem problem) => problem.Lattice is null ? Irrelevant : null;

    private static Outcome SolveOverLattice(Subproblem problem, Budget budget)
    {
        var (form, context) = (problem.Lattice!, problem.Context);
        var trial =
            Plan.WalkPart(new Subproblem(problem.Model, context) { Search = PlainTrial, Tried = problem.Tried, Known = problem.Known });
        if (problem.Judged(trial) is { IsSettled: true } early)
        {
            return early;
        }

        Keep(problem, trial.Point);

        // As a recipe it is kept in a checkpoint, whose open work names its columns. One of the first format has none, and goes on without.
        var recipe = new Recipe("lattice form", (model, _) =>
            form.Restated(context) is { } made ? new([], [Block.Whole(made)], model.Columns) : null);
        if (context.ShouldStop() || problem.Restated(recipe) is not { Blocks: [{ Model: var restated }] })
        {
            return Outcome.Moot("it found no basis of small numbers") with { Bound = trial.Bound };
        }

        // The structure that the other routes would find is the one that was just left.
        const Tried needless = Tried.Structure | Tried.Core | Tried.LinkingRows;
        var outcome = Plan.WalkPart(new Subproblem(restated, context) { Search = budget, Tried = needless });
        outcome = outcome with { Point = outcome.Point is { } point ? form.Undone(point) : null, Ray = null };
        if (outcome is { IsSettled: true, Status: not SolveStatus.Unbounded })
        {
            return problem.Judged(outcome.Status == SolveStatus.Infeasible ? outcome with { Status = SolveStatus.NoSolution } : outcome);
        }

        Keep(problem, outcome.Point);
        return Outcome.Moot("it did not settle the problem") with { Bound = outcome.Bound > trial.Bound ? outcome.Bound : trial.Bound };
    }

    private static void Keep(Subproblem problem, double[]? point)
    {
        if (point is not null && problem.Check.Confirmed(point) is { } confirmed)
        {
            problem.Known = problem.Better(confirmed);
        }
    }
}
