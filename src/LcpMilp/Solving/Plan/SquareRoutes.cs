using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using static System.FormattableString;
using static LcpMilp.Planning.Route;

namespace LcpMilp.Planning;

/// <summary>The incomplete methods for LCPs and mixed LCPs, each only where the matrix gives it a chance.</summary>
internal static class SquareRoutes
{
    private const string LemkeName = "lemke";
    private const int BlockPivotingPatience = 4;

    // Gauss-Seidel gets few sweeps before any factorisation, and many once block pivoting has failed.
    private const int Few = 600, Many = 5000;

    /// <summary>The simplex method gets this share of what the interior-point method would take.</summary>
    private const double SimplexShare = 0.5;

    private const int LemkePivotsPerPair = 10;

    /// <summary>Less is not worth saving by the simplex method.</summary>
    private static readonly Budget LeastForSimplex = Budget.Milliseconds(30);

    /// <summary>Where exact arithmetic needs more to confirm a ray, the interior-point method finds a better one.</summary>
    private static readonly Budget MostForExactRay = Budget.Milliseconds(5);

    public static Budget MostForLemke => Budget.Milliseconds(60_000);

    public static Route Band => field ??= Square(BandElimination.Name, (_, facts) => facts.Band is null ? Irrelevant : null, Eliminate);

    public static Route FewSweeps => field ??= Square(
        GaussSeidel.Name,
        (problem, facts) => problem.Start is null ? SweepObstacle(problem, facts, facts.IsLargeAndSparse) : Irrelevant,
        Sweep) with
    { Budget = problem => Passes(problem, Few) };

    public static Route ManySweeps => field ??= Square(
        GaussSeidel.Name,
        (problem, facts) => SweepObstacle(problem, facts, facts.IsLargeAndSparse || IsBoxedQuadraticProgram(facts.Mixed)),
        Sweep) with
    { Budget = problem => Passes(problem, Many) };

    /// <summary>It needs no budget, as it gives up once it stops making progress.</summary>
    public static Route BlockPivoting => field ??= Square(Engines.BlockPivoting.Name, BlockPivotingObstacle, PivotInBlocks);

    public static Route LemkeHowson => field ??= Square(
        "lemke-howson",
        (_, facts) => facts.Problem is Lcp lcp && Engines.LemkeHowson.Applies(lcp) ? null : "M and q are not those of a game",
        (problem, facts, _) => Engines.LemkeHowson.Run((Lcp)facts.Problem, problem.Check, problem.Context));

    public static Route Simplex => field ??= Square(
        SimplexRoute.Name,
        (_, facts) => IsLargeMonotone(facts) && facts.Interior.IsLinear && facts.Interior.Effort >= LeastForSimplex.Effort ? null : Irrelevant,
        (_, facts, budget) => facts.Interior.TrySimplex(budget) ?? Outcome.Moot("the interior-point method is likely to be quicker")) with
    { Budget = problem => new Budget(SimplexShare * problem.Square!.Interior.Effort) };

    /// <summary>Where it is likely to be quicker, for as long as the interior-point method would take.</summary>
    public static Route LemkeBeforeInterior => field ??= Square(
        LemkeName,
        (_, facts) => IsLargeMonotone(facts) && 2 * facts.LemkeEffort < facts.Interior.Effort && !facts.Interior.IsLinear ? null : Irrelevant,
        (problem, facts, budget) => FollowLemke(problem, facts, budget, mayBeRepeated: budget.Effort < MostForLemke.Effort)) with
    { Budget = problem => MostForLemke.AtMost(new Budget(problem.Square!.Interior.Effort)) };

    public static Route LargeInterior => field ??= Square(
        InteriorPoint.Name, (problem, facts) => facts.IsTrifling ? Irrelevant : MonotoneObstacle(problem, facts), FollowInterior);

    public static Route Interior => field ??= Square(
        InteriorPoint.Name, (problem, facts) => facts.HasHadInterior || problem.Share == 0 ? Irrelevant : MonotoneObstacle(problem, facts), FollowInterior);

    public static Route SmallLemke => field ??= LemkeWhere(facts => facts.IsTrifling);

    public static Route Lemke => field ??= LemkeWhere(_ => true);

    /// <summary>A route that applies to square problems only.</summary>
    public static Route Square(string name, Func<Subproblem, SquareFacts, string?> obstacle, Func<Subproblem, SquareFacts, Budget, Outcome> run) =>
        new(name, problem => obstacle(problem, problem.Square!), (problem, budget) => run(problem, problem.Square!, budget)) { IsForSquare = true };

    private static Route LemkeWhere(Func<SquareFacts, bool> applies) => Square(
        LemkeName,
        (problem, facts) => facts.HasHadLemke || !applies(facts) ? Irrelevant : LemkeObstacle(problem, facts),
        (problem, facts, budget) => FollowLemke(problem, facts, budget, mayBeRepeated: false)) with
    { Budget = problem => MostForLemke.Times(problem.Share * problem.Share) };

    /// <summary>Iterative methods count their steps in passes over the matrix.</summary>
    public static double PassEffort(SquareFacts facts) => 1.0 + facts.Mixed.M.NonzeroCount;

    public static Budget Passes(Subproblem problem, int count) => new(count * PassEffort(problem.Square!));

    private static bool IsLargeMonotone(SquareFacts facts) => !facts.IsTrifling && facts.LooksMonotone;

    /// <summary>Sweeps are then coordinate descent in a bounded set, which ends at a solution whatever the curvature.</summary>
    private static bool IsBoxedQuadraticProgram(MixedLcp mixed) => !mixed.Upper.AsSpan().Contains(double.PositiveInfinity)
        && !mixed.Lower.AsSpan().Contains(double.NegativeInfinity)
        && mixed.M.IsSymmetric();

    /// <summary>Whether a variable that can move has no diagonal entry, so that its row is a constraint on the others.</summary>
    private static bool HasConstraints(MixedLcp mixed)
    {
        for (int i = 0; i < mixed.Order; i++)
        {
            if (mixed.Lower[i] < mixed.Upper[i] && mixed.M[i, i] == 0)
            {
                return true;
            }
        }

        return false;
    }

    private static string? SweepObstacle(Subproblem problem, SquareFacts facts, bool suits)
    {
        if (!suits)
        {
            return "M is small or dense";
        }

        facts.Sweeps ??= GaussSeidel.For(facts.Mixed, problem.Start);
        return facts.Sweeps is null ? "a variable has neither a positive diagonal entry nor two bounds" : null;
    }

    private static string? BlockPivotingObstacle(Subproblem problem, SquareFacts facts)
    {
        if (facts.Contacts is not null && !facts.IsTrifling)
        {
            return Irrelevant;
        }

        bool hasStart = problem.Start is not null || facts.Sweeps is { IsConverging: true };
        bool isOpen = hasStart || facts.IsTrifling || IsGrid(problem, facts);
        return !isOpen && ((HasConstraints(facts.Mixed) && facts.LooksMonotone) || facts.IsContact)
            ? "constraints or contacts make most principal blocks singular"
            : null;
    }

    private static bool IsGrid(Subproblem problem, SquareFacts facts) =>
        facts.IsGrid ??= SweepObstacle(problem, facts, facts.IsLargeAndSparse) is null && MultilevelPivoting.Suits(facts.Mixed);

    private static string? MonotoneObstacle(Subproblem problem, SquareFacts facts) => facts.Violation switch
    {
        ( < 0, _) => null,
        _ when problem.Context.Log is null => Irrelevant,
        var (i, j) when i == j => Invariant($"M is not monotone: M[{i}, {i}] is negative"),
        var (i, j) => Invariant($"M is not monotone: M[{i}, {j}] and M[{j}, {i}] outweigh the diagonal"),
    };

    private static string? LemkeObstacle(Subproblem problem, SquareFacts facts) =>
        problem.Share > 0 && facts.LooksMonotone ? null : LongShotObstacle(problem, facts);

    /// <summary>Lemke's method also works on many copositive matrices, such as those of friction. Their diagonal is not negative.</summary>
    public static string? LongShotObstacle(Subproblem problem, SquareFacts facts) => problem.Programs switch
    {
        [] => Irrelevant,
        [not null] => "the problem is one in binaries",
        [_, _, ..] => "presolve splits the problem",
        _ => facts.Violation is ( >= 0, _) and var (i, j) && i == j ? "a diagonal entry of M is negative" : null,
    };

    private static Outcome Eliminate(Subproblem problem, SquareFacts facts, Budget budget)
    {
        double[] z = problem.Start is { } start ? [.. start] : new double[facts.Mixed.Order];
        if (new BandElimination(facts.Band!.Value).TrySolve(facts.Mixed, z, problem.Context) && problem.Check.Accepts(z))
        {
            return Outcome.Solved(z);
        }

        problem.Check.Offer(z);
        return Outcome.Unknown(StopReason.IncompleteMethod, "its passes did not settle the bounds");
    }

    private static Outcome Sweep(Subproblem problem, SquareFacts facts, Budget budget) =>
        facts.Sweeps!.Run(problem.Check, problem.Context, (int)budget.Steps(PassEffort(facts)));

    private static Outcome PivotInBlocks(Subproblem problem, SquareFacts facts, Budget budget)
    {
        if (IsGrid(problem, facts))
        {
            problem.Context.Log?.Write("M is that of a grid or mesh, so a coarser problem gives the start");
            return MultilevelPivoting.Run(facts.Mixed, problem.Check, problem.Context, BlockPivotingPatience, problem.Start);
        }

        double[]? start = facts.Sweeps is { IsConverging: true } sweeps ? sweeps.Z : problem.Start;
        return Engines.BlockPivoting.Run(facts.Mixed, problem.Check, problem.Context, BlockPivotingPatience, start);
    }

    private static Outcome FollowInterior(Subproblem problem, SquareFacts facts, Budget budget)
    {
        using var owner = facts;
        facts.HasHadInterior = true;
        long pivotsBefore = problem.Context.Pivots;
        var outcome = facts.Interior.Run();
        bool isByPresolve = facts.Interior.Reduced.IsSettled && problem.Context.Pivots == pivotsBefore;
        return isByPresolve ? outcome with { Method = RestatingRoutes.PresolveName } : outcome;
    }

    /// <summary>A path that was cut short for another method's sake may be followed again.</summary>
    private static Outcome FollowLemke(Subproblem problem, SquareFacts facts, Budget budget, bool mayBeRepeated)
    {
        var (check, context) = (problem.Check, problem.Context);
        long allowance = Math.Min(100 + (LemkePivotsPerPair * (long)facts.Mixed.Order), budget.Steps(PivotCost.Of(problem.Model)));
        PathEnd end;
        var outcome = facts.Problem is Lcp lcp
            ? Engines.Lemke.Run(lcp, null, check, context, allowance, out end)
            : Engines.Lemke.Run(facts.Mixed, check, context, allowance, out end);
        facts.HasHadLemke = end != PathEnd.Cut || !mayBeRepeated;

        // On a monotone problem a ray means that K is empty, which an LP confirms.
        if (end != PathEnd.Ray || outcome.IsSettled || !facts.LooksMonotone)
        {
            return outcome;
        }

        var part = context.Within(MostForExactRay);
        var status = Feasibility.Of(problem.Model, part);
        part.Join();
        return status == LpStatus.Infeasible ? Outcome.Infeasible : outcome;
    }
}
