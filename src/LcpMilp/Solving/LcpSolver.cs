using LcpMilp.Certify;
using LcpMilp.Proofs;
using LcpMilp.Transforms;

namespace LcpMilp;

/// <summary>The one entry point: validates, runs a method, and checks its answer. Any number of solves may run at once.</summary>
/// <remarks>
/// A limit or a cancellation gives <see cref="SolveStatus.Unknown"/> with the counts so far, not an exception.
/// A method or option that does not apply to the problem throws <see cref="UnsupportedSolveException"/>.
/// </remarks>
public static partial class LcpSolver
{
    private static readonly SolveOptions Defaults = new();

    /// <summary>Solves an LCP, or finds that it has no solution.</summary>
    public static LcpResult Solve(Lcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LcpResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves a mixed LCP, or finds that it has no solution.</summary>
    public static LcpResult Solve(MixedLcp problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LcpResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves an LPCC to global optimality, or finds a point of a GLCP.</summary>
    public static LpccResult Solve(Lpcc problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (LpccResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Finds one Nash equilibrium of a game.</summary>
    public static GameResult Solve(BimatrixGame problem, SolveOptions? options = null, CancellationToken cancellation = default) =>
        (GameResult)Solve((Problem)problem, options, cancellation);

    /// <summary>Solves a problem of any kind. The result is of the type that the overload for that kind returns.</summary>
    public static SolveResult Solve(Problem problem, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= Defaults;
        Validate(problem, options);
        if (problem is FrictionLcp friction)
        {
            return SolveWithFriction(friction, options, cancellation);
        }

        var context = options.Begin(cancellation);
        context.Log?.Write($"{problem}, by {options.Method}");
        using var sharing = options.Share(problem, listsAll: false, context);
        var restated = problem is BimatrixGame game ? GameAsLcp.Restate(game) : problem;
        var check = new AnswerCheck(restated, context) { Also = problem is BimatrixGame played ? EquilibriumCheck(played, context) : null };
        var claimed = FinalAnswer.Settled(options.Method.Run(restated, check, context), check, context);
        if (options.ProofPath is { } path)
        {
            claimed = Prover.Prove(problem, claimed, path, new PointCheck(z => check.AsItStands(z.ToArray()) is not null), context);
        }

        if (claimed is { Status: SolveStatus.Unbounded, Ray: null })
        {
            claimed = LpccClaims.WithRay((Lpcc)problem, claimed, context);
        }

        if (claimed.Point is not null)
        {
            context.Log?.Write("the point is checked on the problem as given");
        }

        var outcome = FinalAnswer.Checked(claimed, check, out var judged);
        if (problem is Lpcc lpcc)
        {
            outcome = LpccClaims.Checked(lpcc, outcome, judged?.Point, context);
        }

        if (sharing?.Remark is { } remark)
        {
            outcome = outcome with { Detail = outcome.Detail is null ? remark : $"{outcome.Detail}; {remark}" };
        }

        var (pivots, nodes) = outcome.ExternalCounts ?? (context.Pivots, context.Nodes);
        var run = new RunSummary(outcome, outcome.Method ?? options.Method.Name, pivots, nodes, judged?.Residual, context.Elapsed);
        context.Log?.Write($"{ResultWords.Conclusion(outcome.Status, outcome.Reason)} by {run.Method}"
            + $", after {Counted.Of(pivots ?? 0, "pivot")} and {Counted.Of(nodes ?? 0, "node")}");
        bool isOpenLcp = outcome.Status == SolveStatus.Unknown && problem is Lcp or MixedLcp;
        return isOpenLcp ? WithNearest(run, check, context.Start) : Present(problem, run, judged, options.TimeLimit, cancellation);
    }

    /// <summary>No point is reported that is worse than the start.</summary>
    private static LcpResult WithNearest(RunSummary run, AnswerCheck check, double[]? start)
    {
        check.Offer(start ?? []);
        check.Offer(new double[check.Length]);
        return new LcpResult(run, [], []) { Nearest = check.Nearest.Best };
    }

    private static void Validate(Problem problem, SolveOptions options)
    {
        if (options.ProofPath is not null)
        {
            Verifier.RequireProofs(problem);
        }

        if (problem is Lpcc { Integers.IsEmpty: false } && !options.Method.TakesIntegers)
        {
            throw new UnsupportedSolveException($"the method {options.Method} takes no integer variables; use auto, sos1 or big-m");
        }

        if (problem is Lpcc { Quadratic: not null } && !options.Method.TakesQuadratic)
        {
            throw new UnsupportedSolveException($"the method {options.Method} takes no quadratic objective; use auto, or sos1 on scip");
        }

        if (options.ProofPath is { } path)
        {
            AtomicFile.RequireWritable(path);
        }

        if (options.GivenStart is not { } start)
        {
            return;
        }

        int order = problem switch
        {
            Lcp lcp => lcp.Order,
            MixedLcp mixed => mixed.Order,
            FrictionLcp friction => friction.Order,
            Lpcc lpcc => lpcc.VariableCount,
            _ => throw new UnsupportedSolveException($"a start applies to LCPs, mixed LCPs and LPCCs only, and this is {problem.Kind}"),
        };
        if (!options.Method.TakesStart)
        {
            throw new UnsupportedSolveException($"the method {options.Method} takes no start; use auto");
        }

        ProblemData.RequireLength(ProblemData.Finite(start, "start").Length, order, "the start");
    }

    /// <summary>A game's answer is judged as a game too, by what a player gains from deviating.</summary>
    private static PointCheck EquilibriumCheck(BimatrixGame game, SolveContext context) => new(z =>
    {
        var (x, y) = GameAsLcp.Strategies(game, z);
        return BestReplies.Residual(game, x, y) <= context.Tolerance;
    });

    private static SolveResult Present(Problem problem, RunSummary run, Judged? judged, TimeSpan? timeLimit, CancellationToken cancellation)
    {
        if (problem is Lpcc lpcc)
        {
            bool hasValue = lpcc.Objective is not null && run.Outcome.Status != SolveStatus.Unbounded;
            double? objective = judged is not null && hasValue ? lpcc.ObjectiveAt(judged.Point) : null;
            double? bound = run.Outcome.Bound is { } known && double.IsFinite(known) ? Math.Min(known, objective ?? known) : null;
            double[] x = judged?.Point ?? [];
            return new LpccResult(
                run, x, objective, bound, () => Stationarity.OnPiece(lpcc, x, Stationarity.LimitsAfter(run.Elapsed, timeLimit), cancellation));
        }

        judged = run.Outcome.Status == SolveStatus.Solved ? judged : null;
        return problem is BimatrixGame game
            ? new GameResult(run, judged is null ? null : GameAsLcp.ToEquilibrium(game, judged.Point))
            : new LcpResult(run, judged?.Point ?? [], judged?.Rows ?? []);
    }
}
