using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The routes that find a mixed LCP within a model, solve it by the methods for square problems, and go on from that point.</summary>
internal static class CoreRoutes
{
    private const string Name = "square core";

    /// <summary>What a search gets on a face that may hold no solution although the problem has one.</summary>
    private static readonly Budget MostForGuessedFace = Budget.Milliseconds(300);

    /// <summary>
    /// An LCP may state zᵢ ≤ u as a row whose multiplier stands in row i alone. Its core has these as bounds, and so the symmetry and the
    /// diagonal that the multipliers hid.
    /// </summary>
    public static Route BoundsInRows => field ??= SquareRoutes.Square(
        Name,
        (problem, facts) => !problem.Has(Tried.Core) && facts.Problem is Lcp lcp && IsMostlyBounds(lcp) ? CoreObstacle(problem) : Irrelevant,
        (problem, _, _) => SolveCore(problem));

    public static Route SquareCore => field ??= new(Name, ModelObstacle, (problem, _) => SolveCore(problem));

    /// <summary>Brings back what the core set aside, on the face of the core's solution.</summary>
    public static Route Face => field ??= new("face", FaceObstacle, SolveFace)
    {
        Budget = problem => problem.HasWholeFace ? problem.Search : problem.Search.AtMost(MostForGuessedFace),
        IsComplete = true,
    };

    /// <summary>Whether multipliers of bounds, and the variables that they bound, can account for every missing diagonal entry.</summary>
    private static bool IsMostlyBounds(Lcp lcp)
    {
        var m = lcp.M;
        int[]? soleRows = null;
        int bounds = 0;
        for (int row = 0; row < lcp.Order; row++)
        {
            bool isBound = m.ColumnsOf(row) is [int i] && m.ValuesOf(row)[0] < 0 && lcp.Q[row] >= 0 && m[i, row] > 0;
            bounds += isBound && (soleRows ??= m.SoleRows())[row] >= 0 ? 1 : 0;
        }

        return bounds > 0 && 2 * bounds >= m.Diagonal().AsSpan().Count(0);
    }

    private static string? ModelObstacle(Subproblem problem)
    {
        if (problem.Square is not null || problem.Has(Tried.Core) || problem.Program is not null)
        {
            return Irrelevant;
        }

        return problem.Model.Pairs.Length == 0 ? "there are no pairs" : CoreObstacle(problem);
    }

    private static string? CoreObstacle(Subproblem problem)
    {
        problem.Core = Transforms.SquareCore.Of(problem.Model, out string? obstacle);
        return obstacle;
    }

    private static Outcome SolveCore(Subproblem problem)
    {
        var (core, context) = (problem.Core!, problem.Context);
        context.Log?.Write($"set aside: {Counted.Of(core.RowsSetAside, "row")} and {Counted.Of(core.BoundsSetAside, "bound")}");
        problem.Tried |= Tried.Core;

        // The rows that were set aside may have been all that held the core together.
        var tried = core.RowsSetAside > 0 ? Tried.Core : Tried.Core | Tried.Structure;
        var outcome = Plan.WalkPart(Subproblem.Of(core.Transform.Result, Budget.None, tried, context));
        if (outcome.Point is null)
        {
            return outcome.IsSettled && core.IsExact ? outcome : Outcome.Moot("the methods for square problems did not solve it");
        }

        double[] point = problem.CorePoint = core.Transform.Undo.Point(outcome.Point);
        if (problem.Check.Confirmed(point) is not { } confirmed)
        {
            return Outcome.Moot("its solution breaks what was set aside");
        }

        problem.Known = problem.Model.Cost is null ? null : problem.Better(confirmed);
        return problem.Model.Cost is null ? outcome with { Point = confirmed } : Outcome.Moot("its solution is the first point to beat");
    }

    private static string? FaceObstacle(Subproblem problem)
    {
        if (problem.CorePoint is not { } point || problem.Square is not null || problem.Search == Budget.None)
        {
            return Irrelevant;
        }

        problem.HasWholeFace = problem.Core!.HasAllPairs && Monotonicity.Holds(problem.Core.Transform.Result.M, problem.Context);
        if (!problem.HasWholeFace && problem.Model.Cost is not null)
        {
            return "the core is not monotone, so a better solution may lie on another";
        }

        problem.Face = problem.Restated(Recipe.FaceOf(point));
        return problem.Face is null ? Irrelevant : null;
    }

    private static Outcome SolveFace(Subproblem problem, Budget budget)
    {
        var face = new Subproblem(problem.Face!.Blocks[0].Model, problem.Context)
        {
            Search = budget,
            Tried = Tried.Core | Tried.Box,
            Known = problem.Known,
        };
        var outcome = Plan.WalkPart(face);
        if (outcome is { IsSettled: true, Point: null } or { Reason: StopReason.NumericalTrouble or StopReason.IncompleteMethod })
        {
            // A face that holds a known point cannot be empty but through rounding.
            bool isEmpty = outcome.Status is SolveStatus.Infeasible or SolveStatus.NoSolution && problem.HasWholeFace && problem.Known is null;
            return isEmpty ? outcome with { Status = SolveStatus.NoSolution } : Outcome.Moot("it did not settle the problem");
        }

        return problem.Judged(outcome);
    }
}
