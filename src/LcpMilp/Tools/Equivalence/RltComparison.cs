using LcpMilp.Certify;
using LcpMilp.Formulations;
using LcpMilp.Inspection;
using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Equivalence;

/// <summary>
/// Compares one problem with its RLT model. The back end gets scaled data, and its values are given back in the problem's units.
/// </summary>
internal sealed class RltComparison
{
    private const double SolverTolerance = 1e-6;

    private readonly Problem problem;

    /// <summary>How many of the system's first columns are the problem's own.</summary>
    private readonly int variables;
    private readonly SolveContext context;
    private readonly BackendCalls calls;
    private readonly ModelSource original;
    private readonly ScaledSystem scaled;

    public RltComparison(Problem problem, IBackend backend, SolveContext context)
    {
        variables = problem switch
        {
            Lcp lcp => lcp.Order,
            MixedLcp mixed => mixed.Order,
            Lpcc { Objective: null, IsExtended: false } general => general.VariableCount,
            _ => throw new UnsupportedSolveException(
                $"equivalence applies to LCPs, mixed LCPs and GLCPs without integers, and this is {problem.Kind}"),
        };
        _ = Formulation.Rlt.PlanFor(backend);
        (this.problem, this.context) = (problem, context);
        original = Formulation.Rlt.SourceOf(problem, context);
        scaled = ScaledSystem.Of(original.System);
        calls = new BackendCalls(backend, context);
    }

    /// <param name="withValues">Whether to find the relaxation's bound, and the value of an optimum that is not zero.</param>
    public EquivalenceReport Run(bool withValues)
    {
        var (isFeasible, isBounded) = FeasibleSet.Examine(original.System, variables, context);
        if (isFeasible == false)
        {
            // The model's rows add up to those of K, so it has no point either.
            return new EquivalenceReport { Status = SolveStatus.Infeasible, IsBounded = true, PointSolves = false, IsEquivalent = true };
        }

        var answer = (problem is Lcp ? Method.Enqp : Method.Auto).Run(problem, new AnswerCheck(problem, context), context);
        var report = new EquivalenceReport { Status = answer.Status, IsBounded = isBounded };
        bool hasZero =
            answer is { Status: SolveStatus.Solved, Point: { } solution } && LiftedPoint.HasValueZero(original, solution, SolverTolerance);
        var (value, result) = Minimise(_ => 1, isRelaxed: false);
        if (value is null && hasZero && result.Reason is not (null or StopReason.Cancelled))
        {
            return report with { RltOptimum = 0, RelaxationBound = 0, IsEquivalent = true };
        }

        // The objective is never negative, even without integrality.
        if (withValues)
        {
            report = report with { RelaxationBound = value == 0 ? 0 : InOriginalUnits(isRelaxed: true) };
        }

        if (value is null)
        {
            return report with { Reason = answer.Reason ?? result.Reason ?? StopReason.NumericalTrouble };
        }

        bool isZero = value == 0, isSolvable = answer.Status == SolveStatus.Solved;
        double[] z = scaled.Unscale([.. result.Values!.Take(variables)]);
        report = report with
        {
            RltOptimum = isZero || scaled.Unit.All(unit => unit == 1) ? value : withValues ? InOriginalUnits(isRelaxed: false) : null,
            PointSolves = new AnswerCheck(problem, new SolveContext(context.Remaining) { Tolerance = SolverTolerance, Cancellation = context.Cancellation }).Accepts(z),
        };

        // In exact arithmetic a solution gives a zero, and so does nothing else where K is bounded.
        bool isPossible = isSolvable ? isZero : !isZero || report.IsBounded == false;
        return answer.IsSettled && isPossible ? report with { IsEquivalent = isZero == isSolvable } : report with { Reason = answer.Reason ?? StopReason.NumericalTrouble };
    }

    private double? InOriginalUnits(bool isRelaxed)
    {
        double largest = scaled.System.Pairs.Select(pair => scaled.Unit[pair.Second.Variable]).DefaultIfEmpty(1).Max();
        return largest * Minimise(pair => scaled.Unit[pair.Second.Variable] / largest, isRelaxed).Value;
    }

    private (double? Value, BackendResult Result) Minimise(Func<Pair, double> weight, bool isRelaxed)
    {
        if (RltFormulation.Encode(original with { System = scaled.System }, weight)?.Model is not { } model)
        {
            return (null, BackendResult.Stopped(context.Stop!.Value));
        }

        if (isRelaxed)
        {
            var builder = ModelBuilder.From(model);
            System.Runtime.InteropServices.CollectionsMarshal.AsSpan(builder.IsInteger).Clear();
            model = builder.Build();
        }

        var result = calls.Solve(model);
        double? value = result.Status == BackendStatus.Solved ? model.ObjectiveAt(result.Values!) : null;
        return (value <= SolverTolerance * original.System.Pairs.Select(weight).DefaultIfEmpty(1).Min() ? 0 : value, result);
    }
}
