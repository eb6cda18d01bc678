namespace LcpMilp.Classical;

/// <summary>
/// Mehrotra's infeasible primal-dual predictor-corrector method, which converges where M is positive semidefinite and a solution exists.
/// Near the end it guesses which variables rest at a bound and solves for the others, so the answer is exactly complementary.
/// </summary>
internal sealed class InteriorPoint
{
    public const string Name = "interior";

    private const long FillLimit = 50_000_000;

    /// <summary>The share of the way to the boundary that a step takes.</summary>
    private const double StepShare = 0.995;

    /// <summary>A corrected step shorter than this is tried again as a plain one that mostly centres.</summary>
    private const double ShortStep = 0.1;
    private const double SafeCentring = 0.5;

    // The error is the larger of the gap and the infeasibility, on the balanced problem.
    private const double FirstFinishError = 1e-5;
    private const double FallBetweenFinishes = 0.03;
    private const double LeastError = 1e-28;
    private const double Progress = 0.9;
    private const int IterationsWithoutProgress = 20;

    // Tiny steps far from the end mean that the solution is much larger than the iterate, which then starts again deeper inside.
    private const double JammedStep = 0.03;
    private const int JammedIterations = 3;
    private const double Deepening = 1e3;
    private const double MostDepth = 1e9;

    /// <summary>Shifts under which Newton steps on a singular block converge to a solution near the iterate; the second suits a nearly singular one.</summary>
    private static readonly double[] FinishShifts = [1e-9, 1e-14];
    private const int FinishSteps = 8;
    private const int FinishRounds = 3;

    private readonly BalancedProblem balanced;
    private readonly PrincipalSolver solver;
    private readonly IPointCheck check;
    private readonly SolveContext context;
    private readonly InteriorIterate iterate;
    private readonly Partition partition;

    private InteriorPoint(BalancedProblem balanced, PrincipalSolver solver, IPointCheck check, SolveContext context)
    {
        (this.balanced, this.solver, this.check, this.context) = (balanced, solver, check, context);
        iterate = new InteriorIterate(balanced.Problem, solver);
        partition = new Partition(balanced.Problem);
    }

    /// <summary>Finds a solution or gives up; it never concludes that there is none. Each iteration counts as a pivot.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, int iterationLimit)
    {
        var balanced = BalancedProblem.From(problem);
        using var solver = PrincipalSolver.For(balanced.Problem.M, FillLimit, context);
        return new InteriorPoint(balanced, solver, check, context).Iterate(iterationLimit);
    }

    /// <summary>Roughly the nanoseconds that a run takes on a sparse matrix.</summary>
    public static double SparseEffort(ProblemMatrix matrix)
    {
        const double iterations = 20, perIndex = 500, perCholeskyProduct = 1.5, perLuProduct = 6;
        bool isSymmetric = matrix.IsSymmetric();
        var (entries, work) = FillEstimate.Count(matrix, isSymmetric, matrix.MinimumDegreeOrder(), FillLimit);
        return entries > FillLimit ? double.PositiveInfinity : iterations * ((perIndex * matrix.RowCount) + (work * (isSymmetric ? perCholeskyProduct : perLuProduct)));
    }

    private Outcome Iterate(int iterationLimit)
    {
        double finishBelow = FirstFinishError, best = double.PositiveInfinity, depth = 1;
        for (int iteration = 0, idle = 0, jammed = 0; iteration < iterationLimit && idle < IterationsWithoutProgress && best > LeastError; iteration++)
        {
            if (!context.TryPivot() || !iterate.Linearise())
            {
                break;
            }

            if (iteration == 0)
            {
                iterate.Aim(centring: 0, correction: 0);
                iterate.Step(1);
                iterate.Recentre(depth);
                continue;
            }

            double length = PredictAndCorrect();
            if (!(length > 0))
            {
                break;
            }

            iterate.Step(length);
            double error = Math.Max(iterate.GapAfter(0), (1 - length) * iterate.Infeasibility);
            (best, idle) = error < Progress * best ? (error, 0) : (best, idle + 1);
            jammed = length < JammedStep && best > FirstFinishError ? jammed + 1 : 0;
            if (jammed == JammedIterations && depth < MostDepth)
            {
                iterate.Recentre(depth *= Deepening);
                (best, idle, jammed) = (double.PositiveInfinity, 0, 0);
            }

            if (error < finishBelow)
            {
                finishBelow = FallBetweenFinishes * error;
                if (Finish() is { } solved)
                {
                    return solved;
                }
            }
        }

        return context.ShouldStop() ? context.Stopped
            : solver.IsTooFull ? Outcome.Unknown(StopReason.IncompleteMethod, "the interior-point method's factors would be too large")
            : Finish() ?? Outcome.Unknown(StopReason.IncompleteMethod, "the interior-point method did not converge");
    }

    /// <summary>Chooses the direction, and returns the length of the step along it.</summary>
    private double PredictAndCorrect()
    {
        double gap = iterate.GapAfter(0);
        double predicted = iterate.GapAfter(Math.Min(1, iterate.Aim(centring: 0, correction: 0)));
        double centring = gap > 0 ? Math.Pow(Math.Min(1, predicted / gap), 3) : 0;
        double length = Math.Min(1, StepShare * iterate.Aim(centring, correction: 1));
        return length >= ShortStep && iterate.GapAfter(length) <= Math.Max(gap, iterate.Infeasibility)
            ? length
            : Math.Min(1, StepShare * iterate.Aim(SafeCentring, correction: 0));
    }

    /// <summary>Tries to turn the iterate into an exactly complementary solution, mending a few wrong guesses on the way.</summary>
    private Outcome? Finish()
    {
        foreach (double shift in FinishShifts)
        {
            iterate.Guess(partition);
            for (int round = 0; round < FinishRounds && !context.ShouldStop() && partition.Factorize(solver, shift); round++)
            {
                SolveBasicRows();
                double[] point = balanced.Restore(partition.Candidate());
                if (check.Accepts(point))
                {
                    return Outcome.Solved(point) with { Method = Name };
                }

                partition.Price(solver);
                if (partition.FindWrong(strictly: false) == 0 && partition.FindWrong(strictly: true) == 0)
                {
                    break;
                }

                partition.ExchangeWrong();
            }
        }

        return null;
    }

    private void SolveBasicRows()
    {
        double before = double.PositiveInfinity;
        for (int step = 0; step < FinishSteps; step++)
        {
            double residual = partition.Correct(solver);
            if (!(residual < Progress * before))
            {
                return;
            }

            before = residual;
        }
    }
}
