using LcpMilp.Binary;
using LcpMilp.Transforms;

namespace LcpMilp.Planning;

/// <summary>Walks the plan for each block of a restatement, and puts their outcomes together into one of its source, still to be judged.</summary>
/// <param name="source">The problem that was restated.</param>
/// <param name="restated">Its blocks.</param>
/// <param name="tried">The routes that the blocks are to leave out.</param>
internal sealed class BlockWalk(Subproblem source, Restatement restated, Tried tried)
{
    /// <summary>Trials go on, each this many times longer, while a block has no point.</summary>
    private const int Trials = 3, Growth = 8;

    /// <summary>Blocks whose gaps add up to too much are solved again, to a gap that is this many times finer.</summary>
    private const double FinerGap = 1e3;

    /// <summary>The log tells the walks of this many blocks, the largest.</summary>
    private const int MostTold = 4;

    private static readonly Budget FirstTrial = Budget.Milliseconds(10);

    private readonly SolveContext context = source.Context;
    private readonly Block[] blocks = restated.Blocks;
    private readonly Outcome?[] outcomes = new Outcome?[restated.Blocks.Length];
    private readonly double[][]? starts = source.Hint is { } hint ? restated.Split(hint) : null;
    private Outcome? none;
    private bool isUnbounded;

    /// <summary>Each block in binaries or null, if that is known.</summary>
    public BinaryProgram?[]? Programs { get; init; }

    /// <summary>What the searches may spend on each block.</summary>
    public Budget Search { get; init; } = source.Search;

    private bool HasCost => source.Model.Cost is not null;

    public Outcome Run()
    {
        if (blocks.Length == 1 && !HasCost)
        {
            var only = Solve(0, Search);
            return only.Point is { } point ? only with { Point = restated.Undone(point, isRay: false) } : only;
        }

        if (blocks.Length > 1)
        {
            context.Log?.Write($"{blocks.Length} independent blocks{(blocks.Length > MostTold ? $"; the {MostTold} largest are told" : "")}");
        }

        // One long search must not leave the whole without a point and a bound at a limit, so each block first gets a trial.
        var budget = FirstTrial;
        for (int trial = 0; trial < Trials && HasCost && blocks.Length > 1 && budget.Effort < Search.Effort; trial++)
        {
            SolveEach(outcome => outcome is null or { IsSettled: false, Point: null }, budget);
            budget = budget.Times(Growth);
        }

        // Once a block is unbounded, the others need only a point.
        SolveEach(outcome => outcome is not { IsSettled: true } && (outcome?.Point is null || !isUnbounded), Search);
        var (asked, finest) = (context.RelativeGap, context.FinestGap);
        if (blocks.Length > 1 && Array.TrueForAll(outcomes, outcome => outcome is { IsSettled: true }) && LeavesMoreThan(Math.Max(asked, finest)))
        {
            (context.RelativeGap, context.FinestGap) = (0, finest / FinerGap);
            SolveEach(outcome => outcome?.Status == SolveStatus.Optimal, Search);
            (context.RelativeGap, context.FinestGap) = (asked, finest);
        }

        return none ?? Joined();
    }

    private void SolveEach(Func<Outcome?, bool> isOpen, Budget budget)
    {
        var outside = context.Elsewhere;
        for (int b = 0; b < blocks.Length && none is null && context.Stop is null; b++)
        {
            if (!isOpen(outcomes[b]))
            {
                continue;
            }

            if (HasCost && (context.Progress is not null || context.Log is not null) && !budget.IsLimited)
            {
                context.Elsewhere = (outside.Objective + Total(ObjectiveOf, but: b), outside.Bound + Total(BoundOf, but: b));
            }

            var outcome = outcomes[b] = Solve(b, budget);
            none = outcome.Status is SolveStatus.Infeasible or SolveStatus.NoSolution ? outcome : null;
            isUnbounded |= outcome.Status == SolveStatus.Unbounded;
        }

        context.Elsewhere = outside;
    }

    private Outcome Solve(int b, Budget budget)
    {
        using var quiet = b < blocks.Length - MostTold && outcomes[b] is null ? context.Log?.Muted() : null;
        var block = new Subproblem(blocks[b].Model, context)
        {
            Search = budget,
            Tried = tried,
            Start = outcomes[b] is null ? starts?[b] : null,
            Known = outcomes[b]?.Point,
            Program = Programs?[b],
        };
        var outcome = Plan.WalkPart(block, blocks.Length > 1 && context.Log is not null ? $"block {b + 1}: " : "");
        context.Incumbent = default;
        return outcome.IsSettled ? outcome : outcome with { Bound = Max(outcome.Bound, outcomes[b]?.Bound) };
    }

    private static double? Max(double? first, double? second) => first is null || second > first ? second : first;

    private double? ObjectiveOf(int b) =>
        blocks[b].Model.Cost is null ? blocks[b].FixedCost : outcomes[b]?.Point is { } point ? blocks[b].Model.ObjectiveAt(point) : null;

    private double? BoundOf(int b) => blocks[b].Model.Cost is null ? blocks[b].FixedCost : outcomes[b]?.Bound;

    /// <summary>Null if a block has none.</summary>
    private double? Total(Func<int, double?> ofBlock, int but = -1) =>
        Enumerable.Range(0, blocks.Length).Aggregate((double?)0, (sum, b) => b == but ? sum : sum + ofBlock(b));

    /// <summary>Objectives of both signs cancel, while their gaps add up.</summary>
    private bool LeavesMoreThan(double gap) =>
        HasCost && Total(ObjectiveOf) is { } objective && objective - Total(BoundOf) > gap * Math.Max(1, Math.Abs(objective));

    private Outcome Joined()
    {
        bool hasPoint = Array.TrueForAll(outcomes, outcome => outcome?.Point is not null);
        double[]? point = hasPoint ? restated.Joined(Array.ConvertAll(outcomes, outcome => outcome?.Point), isRay: false) : null;
        if (isUnbounded && Array.TrueForAll(outcomes, outcome => outcome is { Point: not null } or { Status: SolveStatus.Unbounded }))
        {
            double[]?[] rays = Array.ConvertAll(outcomes, outcome => outcome?.Ray);
            double[]? ray = hasPoint && Array.Exists(rays, each => each is not null) ? restated.Joined(rays, isRay: true) : null;
            return outcomes.First(outcome => outcome?.Status == SolveStatus.Unbounded)! with { Point = point, Ray = ray };
        }

        double? bound = HasCost ? Total(BoundOf) : null;
        if (Array.TrueForAll(outcomes, outcome => outcome is { IsSettled: true }))
        {
            var last = outcomes.LastOrDefault() ?? Outcome.NoSolution;
            return last with { Status = HasCost ? SolveStatus.Optimal : SolveStatus.Solved, Point = point, Bound = bound };
        }

        var open = Array.FindLast(outcomes, outcome => outcome is { IsSettled: false } && (context.Stop ?? outcome.Reason) == outcome.Reason);
        return (open ?? context.Stopped) with { Point = point, Bound = bound };
    }
}
