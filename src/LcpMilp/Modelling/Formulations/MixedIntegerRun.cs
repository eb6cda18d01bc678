using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>
/// One solve of an LPCC with integers or a quadratic objective through a back end, on the data as they are. The solver's point only
/// chooses the integers and a side of each pair; the candidate is the in-house optimum with those fixed.
/// </summary>
internal sealed class MixedIntegerRun
{
    /// <summary>The gap that a solver's own tolerances may leave between its bound and the repaired point.</summary>
    private const double GapTolerance = 1e-5;

    /// <summary>A value of the solver's this near to a bound, against its terms, is on it.</summary>
    private const double OnBound = 1e-6;

    /// <summary>The in-house search of a nonconvex objective is quick up to this many variables.</summary>
    private const int FewVariables = 8;

    /// <summary>The time allowed, after a limit, to turn the solver's last point into one that passes the check.</summary>
    private static readonly TimeSpan LastRepair = TimeSpan.FromSeconds(0.5);

    private readonly Formulation formulation;
    private readonly Lpcc problem;
    private readonly Bridge[] bridges;
    private readonly BackendCalls calls;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly Func<Lpcc, SolveContext, Outcome> solveInHouse;
    private readonly bool isConvex;
    private ModelSource source;

    public MixedIntegerRun(
        Formulation formulation, IBackend backend, Lpcc problem, IPointCheck check, Func<Lpcc, SolveContext, Outcome> solveInHouse,
        SolveContext context)
    {
        (this.formulation, this.problem, this.check, this.solveInHouse, this.context) =
            (formulation, problem, check, solveInHouse, context);
        source = formulation.SourceOf(problem, context);
        bridges = formulation.PlanFor(backend, problem);
        calls = new BackendCalls(backend, context);
        isConvex = problem.Quadratic is null || Convexity.Holds(problem.Quadratic, context);
    }

    public Outcome Solve()
    {
        if (formulation.NeedsBounds || bridges.Length > 0)
        {
            source = source.WithProvenLimits();
            if (source.Limits!.FirstPairBeyond(FormulationRun.LargestUsableLimit) is { } pair)
            {
                return context.ShouldStop() ? context.Stopped : throw formulation.MissingBound(source, pair);
            }
        }

        var bridged = BridgedModel.Through(bridges, formulation.Encode(source)!.Model);
        var claim = Claim(bridged.Restore(calls.Solve(bridged.Model)));
        if (IsDoubtful(claim))
        {
            bool IsBeatenBy(double[] point) =>
                claim.Point is null || !IsClose(problem.ObjectiveAt(claim.Point), problem.ObjectiveAt(point));
            claim = new ClaimReview(formulation, calls.Backend.Name, problem, context)
                .Of(claim, () => solveInHouse(problem, context), IsBeatenBy,
                    (reason, doubt) => Outcome.Unknown(reason, doubt) with { Point = claim.Point });
        }

        return claim.SecondOpinion is { Overruled: true } ? claim : calls.Sign(claim, bridges);
    }

    private static bool IsClose(double value, double bound) => value - bound <= GapTolerance * Math.Max(1, Math.Abs(value));

    /// <summary>The bounds narrowed to the one that a value is on, if any.</summary>
    private static (double Lower, double Upper) Resting(double value, double size, double lower, double upper)
    {
        double slack = OnBound * Math.Max(1, size);
        return value <= lower + slack ? (lower, lower) : value >= upper - slack ? (upper, upper) : (lower, upper);
    }

    private Outcome Claim(BackendResult result)
    {
        var repaired = result.Values is { } values ? Repair([.. values.Take(problem.VariableCount)]) : null;
        if (repaired is { Status: SolveStatus.Unbounded })
        {
            return repaired with { Method = null };
        }

        double[]? point = repaired?.Point is { } candidate ? check.Confirmed(candidate) : null;
        if (point is not null && problem.Objective is null)
        {
            return Outcome.Solved(point);
        }

        var found = new Outcome(SolveStatus.Unknown) { Point = point, Bound = problem.Objective is null ? null : result.Bound };
        return result.Status switch
        {
            BackendStatus.Infeasible => IsRelaxationEmpty() ? Outcome.Infeasible : Outcome.NoSolution,
            BackendStatus.Stopped when result.Reason == StopReason.GapLimit && point is not null =>
                found with { Status = SolveStatus.Solved, Reason = result.Reason },
            BackendStatus.Stopped => found with { Reason = result.Reason, Detail = result.Message },
            BackendStatus.Solved when point is not null && problem.ObjectiveAt(point) is var value
                && Math.Abs(value - (result.Bound ?? value)) <= GapTolerance * Math.Max(1, Math.Abs(value)) =>
                found with { Status = SolveStatus.Optimal, Bound = value },
            _ => found with
            {
                Reason = StopReason.NumericalTrouble,
                Bound = null,
                Detail = $"the answer of {calls.Backend.Name} could not be confirmed"
            },
        };
    }

    private bool IsRelaxationEmpty() => new LinearProgram(source.System, context).Solve([]).Status == LpStatus.Infeasible;

    private bool IsDoubtful(Outcome claim)
    {
        if (claim.Status is not (SolveStatus.NoSolution or SolveStatus.Optimal))
        {
            return claim.Reason == StopReason.NumericalTrouble;
        }

        bool isSmall =
            problem.Pairs.Length + problem.Integers.Length <= ClaimReview.FewChoices && (isConvex || problem.VariableCount <= FewVariables);
        bool mayBeUnbounded = problem.Quadratic is null && problem.Objective is not null
            && new LinearProgram(source.System, context).Solve([], source.System.Cost).Status == LpStatus.Unbounded;
        return isSmall || mayBeUnbounded || !ScaledSystem.AsItIs(source.System).IsWellScaled
            || source.Limits?.FirstPairBeyond(FormulationRun.LargestTrustedLimit) is not null;
    }

    /// <summary>
    /// The optimum of the point's piece. For a nonconvex objective it is that of the point's face, on which a local minimum is convex.
    /// </summary>
    private Outcome Repair(double[] x)
    {
        (double Lower, double Upper)[] columns = [.. problem.Lower.Zip(problem.Upper)], rows = [.. problem.RowLower.Zip(problem.RowUpper)];
        foreach (var (first, second) in problem.Pairs)
        {
            var (zero, other) = x[first] <= x[second] ? (first, second) : (second, first);
            columns[zero] = (0, 0);
            columns[other] = (Math.Min(Math.Max(0, columns[other].Lower), columns[other].Upper), columns[other].Upper);
        }

        foreach (int j in problem.Integers)
        {
            columns[j] = (Math.Round(x[j]), Math.Round(x[j]));
        }

        for (int j = 0; j < columns.Length && !isConvex; j++)
        {
            columns[j] = Resting(x[j], Math.Abs(x[j]), columns[j].Lower, columns[j].Upper);
        }

        for (int i = 0; i < rows.Length && !isConvex; i++)
        {
            var (value, size) = Residuals.Row(problem.Constraints, i, 0, x);
            rows[i] = Resting(value, size, rows[i].Lower, rows[i].Upper);
        }

        var piece = Lpcc.FromMatrix(
            problem.Constraints,
            rows.Select(row => row.Lower),
            rows.Select(row => row.Upper),
            [],
            problem.Objective,
            columns.Select(column => column.Lower),
            columns.Select(column => column.Upper));
        var limits = context.ShouldStop() ? new SolveContext(LastRepair) : context;
        var outcome = solveInHouse(problem.Quadratic is null ? piece : piece.WithQuadratic(problem.Quadratic), limits);
        return outcome.Point is null ? outcome with { Point = x } : outcome;
    }
}
