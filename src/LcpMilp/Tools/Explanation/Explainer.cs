using LcpMilp.Conflicts;
using LcpMilp.Inspection;
using LcpMilp.Models;

namespace LcpMilp.Explaining;

/// <summary>Settles a model's status, and then finds its conflict or its other solutions, all within one set of limits.</summary>
internal sealed class Explainer(StatedModel model, SolveOptions options, SolveContext context)
{
    private const long NodesPerTurn = 100;

    /// <summary>
    /// The pivots and nodes for reducing a conflict of pairs without a time limit. Each test is a search, and may take hours.
    /// </summary>
    private const long ShortReduction = 50_000;

    /// <summary>The effort for uniqueness without a time limit, and for the list of what can differ once anything does.</summary>
    private static readonly Budget ShortSearch = Budget.Milliseconds(150);

    private readonly Slips slips = new(model, context);

    private PairedSystem Linear => model.System.Linear;

    public static Explanation Explain(StatedModel model, SolveOptions? options, CancellationToken cancellation)
    {
        options ??= new SolveOptions();
        if (options.ProofPath is not null || options.CheckpointPath is not null)
        {
            throw new UnsupportedSolveException("an explanation writes no proof and keeps no checkpoint; solve its core for a proof");
        }

        return new Explainer(model, options with { RelativeGap = 0, Log = null }, options.Begin(cancellation)).Run();
    }

    /// <summary>The solver may search without end where a few pairs conflict, so it takes turns with the search for those.</summary>
    private Explanation Run()
    {
        ConflictFilter? filter = null;
        for (long turn = 1; ; turn *= Decider.Growth)
        {
            var result = Solve(NodesPerTurn * turn);
            bool isCutShort = result.Reason == StopReason.NodeLimit && context.TryNode();
            if (result.Status == SolveStatus.Infeasible)
            {
                return OfConflict(SolveStatus.Infeasible, AmongRows());
            }

            if (result.Residual is not null)
            {
                return OfSolution(isCutShort ? Solve(long.MaxValue) : result);
            }

            if (context.ShouldStop() && result.Status == SolveStatus.Unknown)
            {
                return Unsettled(result);
            }

            filter ??= new ConflictFilter(model.System, _ => true, Interest(), context);
            filter.Search?.Continue(Decider.StepsPerTurn * turn);
            if (result.Status == SolveStatus.NoSolution || filter.Search?.Refutation is not null)
            {
                bool isLinear = result.Status == SolveStatus.Unknown && filter.Search?.Refutation?.Conflict is null;
                return OfConflict(isLinear ? SolveStatus.Infeasible : SolveStatus.NoSolution, filter);
            }

            if (!isCutShort && filter.Search is not { IsStuck: false, Point: null })
            {
                return Unsettled(result);
            }
        }
    }

    private SolveResult Solve(long nodes)
    {
        var limits = options with
        {
            TimeLimit = context.Remaining,
            NodeLimit = Math.Min(nodes, context.NodeLimit - context.Nodes),
            PivotLimit = options.PivotLimit - context.Pivots,
        };
        var result = LcpSolver.Solve(model.Problem, limits, context.Cancellation);
        context.Log?.Write($"the solver: {ResultWords.Conclusion(result.Status, result.Reason)}");
        context.AddCounts(result.Pivots ?? 0, result.Nodes ?? 0);
        return result;
    }

    private Explanation Unsettled(SolveResult result) =>
        new(result.Status) { Reason = context.Stop ?? result.Reason, Hints = [.. slips.Hints] };

    private ConflictFilter AmongRows()
    {
        int crossed = model.System.CrossedVariable();
        HashSet<int>? rows =
            crossed >= 0 ? [crossed - Linear.Columns] : Suspects.Rows(Linear with { Cost = null, Quadratic = null }, context)?.ToHashSet();
        bool IsCandidate(Requirement each) => each.Kind switch
        {
            ConflictKind.Row => rows?.Contains(each.Index) ?? true,
            ConflictKind.Lower or ConflictKind.Upper => crossed < 0 || each.Index == crossed,
            _ => false,
        };
        return new ConflictFilter(model.System, IsCandidate, new double[Linear.Variables], context);
    }

    private Explanation OfConflict(SolveStatus status, ConflictFilter filter)
    {
        context.Log?.Write($"the conflict is reduced, after {Counted.Of(context.Nodes, "node")} and {Counted.Of(context.Pivots, "pivot")}");
        bool isIrreducible =
            filter.Reduce(status == SolveStatus.NoSolution && options.TimeLimit is null ? ShortReduction : long.MaxValue / 2);
        context.Log?.Write($"it is {(isIrreducible ? "" : "not known to be ")}irreducible, after {Counted.Of(context.Pivots, "pivot")}");
        var choices = model.System.Choices.ToLookup(choice => choice.Pair);
        return new Explanation(status)
        {
            Conflict = [.. filter.Members.Select(member => model.Wording.Member(member, Linear, choices[member.Index]))],
            IsIrreducible = isIrreducible,
            Core = filter.Core(),
            Reason = isIrreducible ? null : context.Stop ?? StopReason.IncompleteMethod,
            Hints = [.. slips.Hints],
        };
    }

    private Explanation OfSolution(SolveResult result)
    {
        if (result.Status is not (SolveStatus.Solved or SolveStatus.Optimal))
        {
            return Unsettled(result);
        }

        if (HasDefiniteMatrix())
        {
            return new Explanation(result.Status) { IsUnique = true, IsVaryingComplete = true, Hints = [.. slips.Hints] };
        }

        double[] point = model.PointOf((result is LcpResult lcp ? lcp.Z : ((LpccResult)result).X).Raw());
        var uniqueness = new Uniqueness(model.System, point, model.OwnColumns, context.Seed);
        uniqueness.ExploreOwnPiece(context);
        var brief = context.Within(ShortSearch, PivotCost.Of(Linear));
        bool? isComplete = false;
        while (isComplete == false)
        {
            isComplete = uniqueness.SearchElsewhere(options.TimeLimit is not null && uniqueness.Varying.Length == 0 ? context : brief);
        }

        // With a quadratic objective, two pieces may have optima whose gradients differ.
        bool isOnePiece = model.System.Choices.Length + Linear.Integers.Length == 0;
        bool coversAll = isComplete == true && (Linear.Quadratic is null || (isOnePiece && Convexity.Holds(Linear.Quadratic, context)));
        int[] varying = uniqueness.Varying;
        return new Explanation(result.Status)
        {
            IsUnique = varying.Length > 0 || coversAll ? varying.Length == 0 : null,
            Varying = [.. varying],
            IsVaryingComplete = coversAll,
            Reason = coversAll ? null : context.Stop,
            Hints = [.. slips.Hints],
        };
    }

    /// <summary>Then a mixed LCP has one solution whatever q is, and the variables that a model has besides follow from it.</summary>
    private bool HasDefiniteMatrix() =>
        (model.Problem is Lcp lcp ? lcp.M : (model.Problem as MixedLcp)?.M) is { } m
            && DefinitenessTest.Of(m, context) == Definiteness.PositiveDefinite;

    /// <summary>
    /// By variable: it falls with the distance from the slips, and from the few rows that are neither equations nor paired.
    /// </summary>
    private double[] Interest()
    {
        const int fewRows = 8;
        var paired = model.System.Choices.SelectMany(
            choice => new[] { (choice.First.Variable, choice.Second.Variable), (choice.Second.Variable, choice.First.Variable) })
            .ToLookup(link => link.Item1, link => link.Item2);
        int[] sideRows =
            [.. Enumerable.Range(Linear.Columns, Linear.Rows).Where(v => !paired.Contains(v) && !Linear.IsFixed(v) && !Linear.IsFree(v))];
        var columns = Linear.Matrix.Transpose();
        double[] interest = new double[Linear.Variables];
        Queue<(int Variable, int Distance)> open =
            new(slips.Suspects.Concat(sideRows.Length <= fewRows ? sideRows : []).Select(v => (v, 0)));
        while (open.TryDequeue(out var next))
        {
            var (v, distance) = next;
            if (interest[v] == 0)
            {
                interest[v] = 1.0 / (1 + distance);
                var neighbours = v < Linear.Columns
                    ? LpccDraft.Terms(columns, v, offset: Linear.Columns)
                    : LpccDraft.Terms(Linear.Matrix, v - Linear.Columns);
                foreach (int other in neighbours.Select(term => term.Variable).Concat(paired[v]))
                {
                    open.Enqueue((other, distance + 1));
                }
            }
        }

        return interest;
    }
}
