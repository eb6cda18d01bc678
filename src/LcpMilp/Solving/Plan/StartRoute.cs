using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Planning;

/// <summary>
/// Makes the start of a model the point to beat. One that does not hold is a hint at which sides of the pairs hold and what the integers
/// are. A short search keeps to all of that, and failing that another is steered by it.
/// </summary>
internal static class StartRoute
{
    /// <summary>A side counts as holding if its gap is below this share of its partner's.</summary>
    private const double ClearlyNearer = 0.1;

    /// <summary>A search may take this many pivots for each variable, which pays for a linear program or two.</summary>
    private const int PivotsPerVariable = 4;

    private static readonly Budget Least = Budget.Milliseconds(300);

    public static Route Route => field ??= new("start", problem => problem.Hint is not null ? null : Route.Irrelevant, Run)
    {
        Budget = problem => problem.Search.AtMost(BudgetFor(problem.Model)),
    };

    private static Budget BudgetFor(PairedSystem model) => new(Least.Effort + (PivotCost.Of(model) * PivotsPerVariable * model.Variables));

    private static Outcome Run(Subproblem problem, Budget budget)
    {
        var model = problem.Model;
        double[] start = [.. problem.Start!];
        Array.ForEach(model.Integers, j => start[j] = Math.Round(start[j]));
        start = [.. start.Select((value, j) => Math.Max(model.Lower[j], Math.Min(value, model.Upper[j])))];
        double[]? held = problem.Check.Confirmed(start), point = held ?? Repaired(problem, start, budget);
        if (point is null || !double.IsFinite(model.ObjectiveAt(point)))
        {
            return Outcome.Moot("it does not hold, and no point was found near it");
        }

        problem.Known = problem.Better(point);
        return model.Cost is null
            ? Outcome.Solved(point)
            : Outcome.Moot(held is null ? "a point near it is the first to beat" : "it is the first point to beat");
    }

    private static double[]? Repaired(Subproblem problem, double[] start, Budget budget)
    {
        var (model, context) = (problem.Model, problem.Context);
        Side[] sides = SidesAt(model, start);
        if (budget == Budget.None || 2 * (sides.Length + model.Integers.Length) <= model.Pairs.Length)
        {
            return null;
        }

        if (Search(problem, PieceOf(model, start), budget) is { } point)
        {
            return point;
        }

        // No sum of gaps is negative, so with a relative gap of one the first point ends the search.
        var ofIntegers = model.Integers.SelectMany(j => new[] { Side.Lower(j), Side.Upper(j) });
        var guided = WithGapsAsCost(model, [.. sides, .. ofIntegers.Where(side => start[side.Variable] == model.Anchor(side))]);
        double asked = context.RelativeGap;
        context.RelativeGap = 1;
        double[]? near = Search(problem, guided, budget);
        context.RelativeGap = asked;
        return near is null || model.Cost is null ? near : Search(problem, PieceOf(model, near), budget) ?? near;
    }

    private static Side[] SidesAt(PairedSystem model, double[] columns)
    {
        double Gap(Side side) => Math.Max(0, model.GapAt(side, columns));
        bool IsNearer(Side side, Side other) => Gap(side) < ClearlyNearer * Gap(other);
        var clear = Array.FindAll(model.Pairs, pair => IsNearer(pair.First, pair.Second) || IsNearer(pair.Second, pair.First));
        return Array.ConvertAll(clear, pair => IsNearer(pair.First, pair.Second) ? pair.First : pair.Second);
    }

    private static PairedSystem WithGapsAsCost(PairedSystem model, Side[] sides)
    {
        var forms = new AffineForms(model, model.Columns);
        double[] cost = new double[model.Columns + 1];
        foreach (var term in sides.SelectMany(forms.Gap))
        {
            cost[term.Unknown] += term.Factor;
        }

        var edit = new ModelEdit(model with { Cost = cost[..^1], Quadratic = null });
        edit.AddToCost(cost[^1]);
        return edit.Build().Result;
    }

    /// <summary>The model with the integers and the clear choices of a point.</summary>
    private static PairedSystem PieceOf(PairedSystem model, double[] columns)
    {
        var held = model.WithFixed(SidesAt(model, columns));
        Array.ForEach(model.Integers, j => held.Lower[j] = held.Upper[j] = Math.Round(columns[j]));

        // A variable that is held away from a bound has lost it, so what was paired with that must hold.
        bool IsLost(Side side) => held.Anchor(side) != model.Anchor(side);
        var forced = Array.FindAll(model.Pairs, pair => IsLost(pair.First) != IsLost(pair.Second));
        return held.WithFixed(Array.ConvertAll(forced, pair => IsLost(pair.First) ? pair.Second : pair.First));
    }

    private static double[]? Search(Subproblem problem, PairedSystem part, Budget budget)
    {
        if (Array.Exists(Indices.Below(part.Variables), v => part.Lower[v] > part.Upper[v]))
        {
            return null;
        }

        using var quiet = problem.Context.Log?.Muted();
        var outcome = Plan.WalkPart(new Subproblem(part, problem.Context) { Search = budget, Tried = Tried.Box | Tried.LinkingRows });
        return outcome.Point is { } point ? problem.Check.Confirmed(point.AsSpan(0, problem.Model.Columns)) : null;
    }
}
