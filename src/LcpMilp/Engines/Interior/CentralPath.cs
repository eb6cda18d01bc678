namespace LcpMilp.Engines;

/// <summary>Why <see cref="CentralPath.Follow"/> came back.</summary>
internal enum PathEvent
{
    /// <summary>It has a complementary point to be judged, and can go on.</summary>
    Candidate,

    /// <summary>The iterate runs away along what looks like a ray. It can go on.</summary>
    Diverging,

    /// <summary>It makes no more progress, or a limit was reached.</summary>
    Ended,
}

/// <summary>One run of the interior-point method on one problem, which has no fixed variable.</summary>
internal sealed class CentralPath : IDisposable
{
    private const int IterationLimit = 200;
    private const double Progress = 0.9;
    private const int IdleLimit = 20;
    private const int IdleLimitIfIndefinite = 5;
    private const double LeastGap = 1e-26;

    private const double SettledResidual = InteriorIterate.SettledResidual;
    private const double FirstFinishError = 1e-7;
    private const double FallBetweenFinishes = 0.1;
    private const double LastChanceError = 1e-3;

    /// <summary>A linear program's face has no solution while more than about this share of the guesses is wrong.</summary>
    private const double RestlessShare = 1e-3;

    /// <summary>Only after a shorter step is it worth looking for a ray, and after a still shorter one for negative curvature.</summary>
    private const double LongStep = 0.9;
    private const double UsualStep = 0.5;

    // Short steps under a gap that does not fall mean that the solution is far larger than the iterate, which then starts deeper inside.
    private const double CreepingStep = 0.3;
    private const int CreepingIterations = 2;
    private const int MostRestarts = 3;
    private const double Deepening = 1e3;

    /// <summary>After this many iterations whose equations could not be solved, it is time to ask whether they have a solution.</summary>
    private const int StuckIterations = 2;

    private readonly NewtonFactor factor;
    private readonly NewtonSystem system;
    private readonly InteriorIterate iterate;
    private readonly PredictorCorrector stepper;
    private readonly FaceProjection face;
    private readonly SolveContext context;

    private double length;
    private double finishBelow = FirstFinishError;
    private double leastError = double.PositiveInfinity;
    private double leastGap = double.PositiveInfinity;
    private int iterations;
    private int idle;
    private int creeping;
    private int stuck;
    private int restarts;
    private bool isDualGrowing;
    private bool hasEnded;

    private CentralPath(BalancedProblem balanced, NewtonFactor factor, SolveContext context)
    {
        (Balanced, this.factor, this.context) = (balanced, factor, context);
        system = new NewtonSystem(balanced.Problem.M, balanced.Structure.Signs, factor, context);
        iterate = new InteriorIterate(balanced);
        stepper = new PredictorCorrector(iterate, system, balanced.Structure);
        face = new FaceProjection(balanced, system);
    }

    public BalancedProblem Balanced { get; }

    /// <summary>Roughly the nanoseconds of an iteration.</summary>
    public double IterationEffort => system.IterationEffort;

    /// <summary>Whether a step has shown that the matrix is not monotone.</summary>
    public bool IsIndefinite { get; private set; }

    public Candidate Candidate { get; private set; } = new([], double.PositiveInfinity);

    /// <summary>The sign of the side whose rows the iterate last seemed to contradict.</summary>
    public sbyte SuspectSide { get; private set; } = -1;

    /// <summary>The iterate, or its last step where the regularisation holds it back, read as multipliers of that side's rows.</summary>
    public double[] SuspectRay => Divergence.Multipliers(Balanced, stuck > 0 ? stepper.LastDirection.Z : iterate.Z, SuspectSide);

    /// <summary>Null if the factors would be too large, or the solve must stop.</summary>
    public static CentralPath? For(BalancedProblem balanced, SolveContext context) =>
        NewtonFactor.For(balanced.Problem.M, balanced.Structure, context) is { } factor
            ? new CentralPath(balanced, factor, context)
            : null;

    /// <summary>Iterates until there is something to report. Each iteration counts as a pivot.</summary>
    public PathEvent Follow()
    {
        while (!hasEnded && !context.ShouldStop())
        {
            RestartIfCreeping();
            length = iterations++ < IterationLimit && context.TryPivot() ? Advance() : 0;
            hasEnded = !(length > 0) || !IsProgressing();
            if (IsTimeToFinish() && face.From(iterate, stepper.IsActive) is { } candidate)
            {
                Candidate = candidate;
                return PathEvent.Candidate;
            }

            if (!hasEnded && length < LongStep && Divergence.Side(Balanced, iterate) is { } side)
            {
                SuspectSide = side;
                return PathEvent.Diverging;
            }

            if (!hasEnded && stuck >= StuckIterations && !IsIndefinite)
            {
                SuspectSide = iterate.Infeasibility.Primal > iterate.Infeasibility.Dual ? (sbyte)1 : (sbyte)-1;
                return PathEvent.Diverging;
            }
        }

        return PathEvent.Ended;
    }

    public void Dispose() => factor.Dispose();

    private double Advance()
    {
        var (gap, size, infeasibility) = (iterate.Gap, iterate.Size, iterate.Infeasibility.Most);
        double taken = iterations > 1 ? stepper.Advance() : StartingPoint.Find(Balanced, system, iterate) ? 1 : 0;
        iterate.Measure();
        IsIndefinite = IsIndefinite || (taken < UsualStep && !Balanced.Structure.IsLinear && CurvesDown(stepper.LastDirection.Z));
        bool isCreeping = taken < CreepingStep && iterate.Gap > Progress * gap && iterate.Infeasibility.Most > 10 * SettledResidual;
        stuck = stepper.IsResidualStuck && iterate.Infeasibility.Most > 0.5 * infeasibility ? stuck + 1 : 0;
        creeping = isCreeping && stuck == 0 ? creeping + 1 : 0;
        isDualGrowing = iterate.Size.Dual * size.Primal > iterate.Size.Primal * size.Dual;
        return taken;
    }

    /// <summary>Whether dᵀMd is negative by more than data with six digits can explain.</summary>
    private bool CurvesDown(double[] direction)
    {
        const double sixDigits = 1e-6;
        double[] image = new double[direction.Length], sizes = new double[direction.Length];
        double terms = 0;
        Vectors.Multiply(Balanced.Problem.M, direction, image, sizes);
        for (int i = 0; i < direction.Length; i++)
        {
            terms += Math.Abs(direction[i]) * sizes[i];
        }

        return Vectors.Dot(direction, image) < -sixDigits * terms;
    }

    private bool IsProgressing()
    {
        bool isBetter = iterate.Error < Progress * leastError || (iterate.Gap < Progress * leastGap && stuck == 0);
        if (isBetter)
        {
            (leastError, leastGap) = (Math.Min(leastError, iterate.Error), Math.Min(leastGap, iterate.Gap));
        }

        idle = isBetter ? 0 : idle + 1;
        bool isAtTheEnd = iterate.RelativeGap <= LeastGap && (iterate.Bounds.Length > 0 || iterate.Error < SettledResidual);
        return !isAtTheEnd && idle < (IsIndefinite ? IdleLimitIfIndefinite : IdleLimit);
    }

    private bool IsTimeToFinish()
    {
        double error = Math.Max(iterate.RelativeGap, iterate.Error > SettledResidual ? iterate.Error : 0);
        bool isRestless = Balanced.Structure.IsLinear && stepper.ChangedGuesses > 2 + (RestlessShare * iterate.Bounds.Length);
        bool isDue = error < finishBelow && (!isRestless || error < SettledResidual);
        if (!(hasEnded ? iterate.Error < LastChanceError : isDue) || context.ShouldStop())
        {
            return false;
        }

        finishBelow = FallBetweenFinishes * Math.Min(finishBelow, error);
        return true;
    }

    private void RestartIfCreeping()
    {
        if (creeping < CreepingIterations || IsIndefinite || restarts++ >= MostRestarts)
        {
            return;
        }

        double primal = (isDualGrowing ? 1 : Deepening) * (1 + iterate.Size.Primal);
        double dual = (isDualGrowing || !Balanced.Structure.HasTwoSides ? Deepening : 1) * (1 + iterate.Size.Dual);
        StartingPoint.MoveInside(iterate, new BySide(primal, dual));
        iterate.Measure();
        (leastError, leastGap, idle, creeping) = (double.PositiveInfinity, double.PositiveInfinity, 0, 0);
    }
}
