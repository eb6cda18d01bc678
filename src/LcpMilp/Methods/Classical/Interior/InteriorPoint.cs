using LcpMilp.Presolve;

namespace LcpMilp.Classical;

/// <summary>
/// The interior-point method for a monotone mixed LCP: presolve, the central path, and then an exactly complementary point or a
/// Farkas ray. Both are judged on the problem as given, so on any other matrix the worst outcome is "unknown".
/// </summary>
internal sealed class InteriorPoint : IDisposable
{
    public const string Name = "interior";

    private const int TypicalIterations = 20;

    /// <summary>So many more candidates are awaited after one that holds only within the tolerance, or that the check turns down.</summary>
    private const int CandidatesAwaited = 4;

    /// <summary>A candidate whose error is this many times the tolerance is not worth a check.</summary>
    private const double Hopeless = 1e3;

    private readonly MixedLcp problem;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly RaySearch rays;
    private readonly CentralPath? path;

    /// <summary>Presolves, scales and orders the problem, which tells what a run will cost.</summary>
    public InteriorPoint(MixedLcp problem, IPointCheck check, SolveContext context)
        : this(problem, ReducedLcp.Of(problem), check, context)
    {
    }

    private InteriorPoint(MixedLcp problem, ReducedLcp reduced, IPointCheck check, SolveContext context)
    {
        (this.problem, Reduced, this.check, this.context) = (problem, reduced, check, context);
        rays = new RaySearch(problem, reduced, context);
        path = reduced.IsSettled ? null : CentralPath.For(reduced.Problem, context);
    }

    public ReducedLcp Reduced { get; }

    /// <summary>Roughly the nanoseconds that a run will take; infinity if the factors would be too large.</summary>
    public double Effort => Reduced.IsSettled ? 0 : TypicalIterations * (path?.IterationEffort ?? double.PositiveInfinity);

    public Outcome Run()
    {
        var outcome = Reduced.IsSettled ? JudgePresolve()
            : path is null ? GiveUp("its factors would be too large")
            : Follow(path);
        bool mayBlamePresolve = Reduced.HasReductions && (Reduced.IsSettled || path is { IsIndefinite: false });
        if (outcome.IsSettled || context.ShouldStop() || !mayBlamePresolve)
        {
            return outcome;
        }

        using var plain = new InteriorPoint(problem, ReducedLcp.WithoutFixed(problem), check, context);
        return plain.Run();
    }

    public void Dispose() => path?.Dispose();

    private Outcome JudgePresolve()
    {
        var outcome = Reduced.Conflict is not { } conflict ? Judge([]) : rays.IsRay(conflict) ? Outcome.Infeasible : null;
        return outcome ?? GiveUp("presolve was misled");
    }

    private Outcome Follow(CentralPath run)
    {
        Outcome? tolerable = null;
        for (int awaited = CandidatesAwaited; awaited > 0 && run.Follow() is var happened and not PathEvent.Ended;)
        {
            if (happened == PathEvent.Diverging)
            {
                if (rays.FindsWhileDiverging(run))
                {
                    return Outcome.Infeasible;
                }

                continue;
            }

            var (point, error) = run.Candidate;
            var solved = error <= Hopeless * context.Tolerance ? Judge(run.Balanced.Restore(point)) : null;
            if (solved is not null && error <= FaceProjection.Rounding)
            {
                return solved;
            }

            tolerable = solved ?? tolerable;
            awaited -= tolerable is not null || error <= FaceProjection.Rounding ? 1 : 0;
        }

        // A point that holds only within the tolerance may belong to a problem that has no solution.
        bool isEmpty = (tolerable is not null || !run.IsIndefinite) && rays.FindsOnEitherSide(run);
        return isEmpty ? Outcome.Infeasible : tolerable ?? GiveUp(run.IsIndefinite ? "M is not monotone" : "it did not converge");
    }

    private Outcome? Judge(double[] reducedPoint)
    {
        double[] point = Reduced.RestorePoint(reducedPoint);
        return check.Accepts(point) ? Outcome.Solved(point) : null;
    }

    private Outcome GiveUp(string why) =>
        context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "the interior-point method gave up: " + why);
}
