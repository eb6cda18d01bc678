using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using static System.FormattableString;

namespace LcpMilp.Formulations;

/// <summary>
/// One solve of big-m with the user's own M, on the data as they are. Nothing shows that M is large enough, so the back end's optimum,
/// bound and "none" say nothing of the problem. The in-house search decides, and the outcome says what M did.
/// </summary>
internal sealed class ChosenLimitRun(Formulation formulation, IBackend backend, Problem problem, IPointCheck check, SolveContext context)
{
    /// <summary>The gap that a solver's own tolerances may leave.</summary>
    private const double GapTolerance = 1e-6;

    private readonly ModelSource source = formulation.SourceOf(problem, context);
    private readonly Bridge[] bridges = formulation.PlanFor(backend, problem);
    private readonly BackendCalls calls = new(backend, context);
    private readonly double limit = formulation.ChosenLimit!.Value;

    /// <param name="inHouse">A complete search of the problem.</param>
    public Outcome Solve(Func<Outcome> inHouse)
    {
        var bridged = BridgedModel.Through(bridges, formulation.Encode(bridges.Length > 0 ? source.WithProvenLimits() : source)!.Model);
        var result = bridged.Restore(calls.Solve(bridged.Model));
        double[]? raw = result.Values is { } values ? [.. values.Take(source.System.Columns)] : null;
        double[]? point = raw is null ? null : check.Confirmed([.. raw.Select(WithinBounds)]);
        bool optimises = problem is Lpcc { Objective: not null };
        if (point is not null && !optimises)
        {
            return calls.Sign(Outcome.Solved(point), bridges);
        }

        if (result.Status == BackendStatus.Stopped && result.Reason != StopReason.GapLimit)
        {
            return calls.Sign(Outcome.Unknown(result.Reason!.Value, result.Message) with { Point = point }, bridges);
        }

        var claimedAt = context.Elapsed;
        var verdict = inHouse();
        var status = result.Status switch
        {
            BackendStatus.Infeasible => verdict.Status == SolveStatus.Infeasible ? SolveStatus.Infeasible : SolveStatus.NoSolution,

            // A back end's "unbounded" leaves open whether there is any point.
            BackendStatus.Unbounded when verdict.Status is SolveStatus.Infeasible or SolveStatus.NoSolution => verdict.Status,
            BackendStatus.Unbounded => SolveStatus.Unbounded,
            _ => optimises ? SolveStatus.Optimal : SolveStatus.Solved,
        };
        double? objective = status == SolveStatus.Optimal ? source.System.ObjectiveAt(raw) : null;
        string? fault = verdict.IsSettled || verdict.Point is not null ? Fault(status, objective, verdict) : null;
        var opinion = new SecondOpinion(backend.Name)
        {
            BackendStatus = status,
            BackendObjective = objective,
            BackendElapsed = claimedAt,
            Status = verdict.Status,
            Elapsed = context.Elapsed - claimedAt,
            Overruled = fault is not null,
        };
        if (fault is not null)
        {
            return verdict with { Method = verdict.Method ?? "auto", Detail = fault, SecondOpinion = opinion };
        }

        string doubt = Invariant($"auto did not finish, so M = {limit} may cut off {(optimises ? "the optimum" : "a solution")}");
        var outcome = verdict.IsSettled ? verdict : verdict with { Point = point ?? verdict.Point, Detail = doubt };
        return calls.Sign(outcome with { Method = null, SecondOpinion = opinion }, bridges);
    }

    private double WithinBounds(double value, int column) =>
        Math.Max(source.System.Lower[column], Math.Min(value, source.System.Upper[column]));

    /// <summary>How the model's answer differs from the problem's, or null if it does not.</summary>
    private string? Fault(SolveStatus status, double? objective, Outcome verdict)
    {
        bool hasPoint = status is SolveStatus.Optimal or SolveStatus.Solved;
        string leak =
            Invariant($"with M = {limit}, {backend.Name} took a point that is not complementary, as its tolerances allow; try a smaller M");
        if (verdict.Status == SolveStatus.Unbounded)
        {
            return status == SolveStatus.Unbounded ? null : Invariant($"M = {limit} hides that the objective is unbounded");
        }

        if (verdict.Point is not { } best)
        {
            return status == verdict.Status ? null : leak;
        }

        double value = source.System.ObjectiveAt(best.AsSpan(0, Math.Min(best.Length, source.System.Columns)));
        double slack = GapTolerance * Math.Max(1, Math.Abs(value));
        double bound = verdict.Bound ?? (verdict.Status == SolveStatus.Optimal ? value : double.NegativeInfinity);
        if (objective < bound - slack)
        {
            return leak;
        }

        bool isMissed = !hasPoint || objective > value + slack + (context.RelativeGap * Math.Max(1, Math.Abs(objective ?? 0)));
        return isMissed ? Cause(source.System.WithParts(best), verdict.Status) : null;
    }

    private string Cause(double[] point, SolveStatus status)
    {
        string found = status switch
        {
            SolveStatus.Optimal => "the optimum",
            SolveStatus.Solved when problem is not Lpcc { Objective: not null } => "the solution",
            _ => "a better point",
        };
        var (side, gap) = source.System.Pairs.SelectMany(pair => new[] { pair.First, pair.Second })
            .Select(each => (Side: each, Gap: source.System.GapAt(each, point))).DefaultIfEmpty().MaxBy(each => each.Gap);
        return gap > limit
            ? Invariant($"M = {limit} cuts off {found} that auto finds, where {source.Describe(side)} is {gap:G7}")
            : Invariant($"{backend.Name} missed {found} that auto finds, although M = {limit} allows it; try a smaller M");
    }
}
