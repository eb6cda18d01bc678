using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>One solve through a back end: scales the data, finds the bounds that the model needs, and weighs the solver's word.</summary>
internal sealed class FormulationRun
{
    /// <summary>Beyond this, a proven bound times a solver's integrality tolerance no longer constrains anything.</summary>
    public const double LargestUsableLimit = 1e8;

    /// <summary>A solver is trusted not to overlook a solution whose gaps are below this.</summary>
    public const double LargestTrustedLimit = 1e4;

    private static readonly double[] TrialLimits = [1e2, 1e4, 1e6];

    private readonly Formulation formulation;
    private readonly Bridge[] bridges;
    private readonly BackendCalls calls;
    private readonly ScaledSystem scaled;
    private readonly CutLoop loop;
    private readonly SolveContext context;
    private readonly Lpcc? lpcc;
    private readonly bool isFragile;
    private ModelSource source;
    private bool isRelaxationUnbounded;

    public FormulationRun(Formulation formulation, IBackend backend, Problem problem, IPointCheck check, SolveContext context)
    {
        var original = formulation.SourceOf(problem, context);
        (this.formulation, this.context, lpcc) = (formulation, context, problem as Lpcc);
        bridges = formulation.PlanFor(backend);
        calls = new BackendCalls(backend, context);
        scaled = ScaledSystem.Of(original.System);
        isFragile = original.System.Rounding.HasWideRange;
        source = original with { System = scaled.System };
        loop = new CutLoop(original.System, scaled, calls, bridges, check, context);
    }

    /// <param name="secondOpinion">A complete in-house search, for a claim that is numerically doubtful.</param>
    public Outcome Solve(Func<Outcome> secondOpinion)
    {
        var claim = source.System.Cost is null ? FindPoint() : Minimise();
        if (claim.Status is SolveStatus.NoSolution or SolveStatus.Optimal && IsDoubtful(claim))
        {
            claim = new ClaimReview(formulation, calls.Backend.Name, lpcc, context).Of(claim, secondOpinion, loop.IsBeatenBy, loop.Unknown);
        }

        if (claim is { Status: SolveStatus.Unknown, Reason: StopReason.GapLimit, Point: not null })
        {
            claim = claim with { Status = SolveStatus.Solved };
        }

        return claim.SecondOpinion is { Overruled: true } ? claim : calls.Sign(claim, bridges);
    }

    private bool NeedsBounds => formulation.NeedsBounds || bridges.Length > 0;

    private Outcome Stopped => loop.Unknown(context.Stop ?? StopReason.NumericalTrouble);

    private GapLimits Limits() => (source = source with { Limits = source.Limits ?? GapLimits.Prove(source.System, context) }).Limits!;

    private bool IsGuessing() => NeedsBounds && Limits().FirstPairBeyond(LargestUsableLimit) is not null;

    private Outcome RefuseToGuess() =>
        context.ShouldStop() ? Stopped : throw formulation.MissingBound(source, Limits().FirstPairBeyond(LargestUsableLimit)!.Value);

    private Outcome FindPoint()
    {
        bool isGuessing = IsGuessing();
        if (isGuessing && Relax() is { } settled)
        {
            return settled;
        }

        if (isGuessing && lpcc is not null)
        {
            return RefuseToGuess();
        }

        foreach (double trial in isGuessing ? TrialLimits : [double.PositiveInfinity])
        {
            var outcome = Run(source with { TrialLimit = trial });
            if (outcome.Status != SolveStatus.NoSolution)
            {
                return outcome;
            }
        }

        if (!isGuessing)
        {
            return Relax() ?? Outcome.NoSolution;
        }

        string pair = source.DescribePair(Limits().FirstPairBeyond(LargestUsableLimit)!.Value);
        string detail = $"no solution keeps to the trial bounds, and {pair} has no proven one; use scaled, rlt or auto";
        return loop.Unknown(StopReason.IncompleteMethod, detail);
    }

    private Outcome Minimise()
    {
        if (Relax() is { } settled)
        {
            return settled;
        }

        if (IsGuessing())
        {
            return RefuseToGuess();
        }

        if (!isRelaxationUnbounded)
        {
            return Run(source);
        }

        // Solvers cannot tell an unbounded model from an infeasible one, so they are asked for a point, and then for a ray.
        // With every gap bounded all pieces share their rays, and the point's LP has already shown one if there is any.
        var probe = Run(source with { System = source.System with { Cost = null } }, isProbe: true);
        if (probe.Status == SolveStatus.Optimal && !NeedsBounds)
        {
            probe = Run(source with { System = RaySystem.Of(source.System) }, isProbe: true);
        }

        return probe.Status == SolveStatus.Optimal ? Run(source) : probe;
    }

    private Outcome Run(ModelSource from, bool isProbe = false) =>
        !context.ShouldStop() && formulation.Encode(from) is { } encoded ? loop.Run(encoded with { Pairs = source.System.Pairs }, isProbe) : Stopped;

    /// <summary>The outcome if the LP over K settles the problem or is stopped; otherwise null.</summary>
    private Outcome? Relax()
    {
        var status = loop.Relax();
        isRelaxationUnbounded = status == LpStatus.Unbounded;
        return status == LpStatus.Infeasible ? Outcome.Infeasible : status == LpStatus.Stopped ? Stopped : null;
    }

    private bool IsDoubtful(Outcome claim)
    {
        bool isExact = !calls.Backend.Features.HasFlag(ModelFeatures.Continuous);
        return loop.CutUnrefutedSides || (!isExact && (
            source.System.Pairs.Length <= ClaimReview.FewChoices || isRelaxationUnbounded || !scaled.IsWellScaled || isFragile
            || ((claim.Status == SolveStatus.NoSolution || NeedsBounds) && Limits().FirstPairBeyond(LargestTrustedLimit) is not null)
            || context.Stop is not null));
    }
}
