using LcpMilp.Certify;
using LcpMilp.Formulations;
using LcpMilp.Inspection;
using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Equivalence;

/// <summary>Compares one LCP with its RLT model. The back end gets scaled data, and its values are given back in the problem's units.</summary>
internal sealed class RltComparison
{
    private const double SolverTolerance = 1e-6;

    private readonly Lcp problem;
    private readonly SolveContext context;
    private readonly BackendCalls calls;
    private readonly ModelSource original;
    private readonly ScaledSystem scaled;

    public RltComparison(Lcp problem, IBackend backend, SolveContext context)
    {
        _ = Formulation.Rlt.PlanFor(backend);
        (this.problem, this.context) = (problem, context);
        original = Formulation.Rlt.SourceOf(problem, context);
        scaled = ScaledSystem.Of(original.System);
        calls = new BackendCalls(backend, context);
    }

    /// <param name="withValues">Whether to find the relaxation's bound, and the value of an optimum that is not zero.</param>
    public EquivalenceReport Run(bool withValues)
    {
        var (isFeasible, isBounded) = FeasibleSet.Examine(original.System, problem.Order, context);
        if (isFeasible == false)
        {
            // The model's rows add up to those of K, so it has no point either.
            return new EquivalenceReport { Status = SolveStatus.Infeasible, IsBounded = true, PointSolves = false, IsEquivalent = true };
        }

        var answer = Method.Enqp.Run(problem, new AnswerCheck(problem, context), context);
        var report = new EquivalenceReport
        {
            Status = answer.Status,
            IsBounded = isBounded,
            RelaxationBound = withValues ? InOriginalUnits(isRelaxed: true) : null,
        };
        var (value, result) = Minimise(_ => 1, isRelaxed: false);
        if (value is null)
        {
            return report with { Reason = answer.Reason ?? result.Reason ?? StopReason.NumericalTrouble };
        }

        bool isZero = value == 0, isSolvable = answer.Status == SolveStatus.Solved;
        double[] z = scaled.Unscale([.. result.Values!.Take(problem.Order)]);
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
        double largest = scaled.Unit.Skip(problem.Order).DefaultIfEmpty(1).Max();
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
