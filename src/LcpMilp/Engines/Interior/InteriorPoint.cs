using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>
/// The interior-point method for a monotone mixed LCP: presolve, the central path, and then an exactly complementary point or a
/// Farkas ray. Both are judged on the problem as given, so on any other matrix the worst outcome is "unknown".
/// </summary>
internal sealed class InteriorPoint : IDisposable
{
    public const string Name = "interior";

    private const int TypicalIterations = 20;

    /// <summary>The simplex method needs at least about these nanoseconds for each entry of M, so it wins only against fill.</summary>
    private const double SimplexEffortPerEntry = 1000;

    /// <summary>So many more candidates are awaited after one that holds only within the tolerance, or that the check turns down.</summary>
    private const int CandidatesAwaited = 4;

    /// <summary>A candidate whose error is this many times the tolerance is not worth a check.</summary>
    private const double Hopeless = 1e3;

    private readonly MixedLcp problem;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly RaySearch rays;
    private readonly BalancedProblem? balanced;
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
        balanced = reduced.IsSettled ? null : BalancedProblem.From(reduced.Problem);
        path = balanced is null ? null : CentralPath.For(balanced, context);
    }

    public ReducedLcp Reduced { get; }

    /// <summary>Roughly the nanoseconds that a run will take; infinity if the factors would be too large.</summary>
    public double Effort => Reduced.IsSettled ? 0 : TypicalIterations * (path?.IterationEffort ?? double.PositiveInfinity);

    /// <summary>Whether what presolve left are the conditions of a linear program.</summary>
    public bool IsLinear => balanced is { Structure.IsLinear: true };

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

    /// <summary>Lets the simplex method try a linear program, if it may well end within the budget.</summary>
    public Outcome? TrySimplex(Budget budget)
    {
        if (balanced is not { Structure.IsLinear: true } || budget.Effort < SimplexEffortPerEntry * balanced.Problem.M.NonzeroCount)
        {
            return null;
        }

        var route = new SimplexRoute(balanced);
        var (point, ray) = 2 * route.Estimate < budget.Effort ? route.Run(budget, context) : default;
        return point is not null ? Judge(balanced.Restore(point))
            : ray is not null && rays.LeadsToRay(balanced, ray) ? Outcome.Infeasible
            : null;
    }

    public void Dispose() => path?.Dispose();

    private Outcome JudgePresolve()
    {
        var outcome = Reduced.Conflict is not { } conflict ? Judge([]) : rays.IsRay(conflict) ? Outcome.Infeasible : null;
        return outcome ?? GiveUp("presolve was misled");
    }

    private Outcome Follow(CentralPath run)
    {
        Candidate? tolerable = null;
        for (int awaited = CandidatesAwaited; awaited > 0 && run.Follow() is var happened and not PathEvent.Ended;)
        {
            if (happened == PathEvent.Diverging)
            {
                if (rays.FindsWhileDiverging(run))
                {
                    return Outcome.Infeasible;
                }
            }
            else if (run.Candidate.Error <= Rounding.Margin)
            {
                if (Judge(run.Balanced.Restore(run.Candidate.Point)) is { } solved)
                {
                    return solved;
                }

                awaited--;
            }
            else
            {
                tolerable = run.Candidate.Error < (tolerable?.Error ?? Hopeless * context.Tolerance) ? run.Candidate : tolerable;
                awaited -= tolerable?.Error <= context.Tolerance ? 1 : 0;
            }
        }

        // A point that holds only within the tolerance may belong to a problem that has no solution.
        if ((tolerable is not null || !run.IsIndefinite) && rays.FindsOnEitherSide(run))
        {
            return Outcome.Infeasible;
        }

        var last = tolerable is null ? null : Judge(run.Balanced.Restore(tolerable.Point));
        return last ?? GiveUp(run.IsIndefinite ? "M is not monotone" : "it did not converge");
    }

    private Outcome? Judge(double[] reducedPoint)
    {
        double[] point = Reduced.Undo.Point(reducedPoint);
        return check.Accepts(point) ? Outcome.Solved(point) : null;
    }

    private Outcome GiveUp(string why) =>
        context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "the interior-point method gave up: " + why);
}
