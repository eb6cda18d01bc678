using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Solves (M + D)x = b to a given accuracy in each row. The factors are those of a regularised matrix, which exist whatever the free
/// variables and dependent equations, and they precondition the method of generalised conjugate residuals.
/// </summary>
internal sealed class NewtonSystem(ProblemMatrix matrix, sbyte[] signs, NewtonFactor factor, SolveContext context)
{
    /// <summary>A diagonal entry that holds its variable still and takes its row out of the system.</summary>
    public const double Held = 1e60;

    private const double FirstRegularisation = 1e-10;
    private const double LeastRegularisation = 1e-15;
    private const double MostRegularisation = 1e-5;

    /// <summary>Its square is well above the rounding unit.</summary>
    private const double FirmRegularisation = 1e-7;
    private const double RegularisationStep = 10;
    private const double MostTilt = 1e4;

    /// <summary>This many steps in a row that each leave most of the error end a solve.</summary>
    private const int IdleSteps = 4;
    private const double IdleShare = 0.8;

    /// <summary>Below this share of its squared length, what is new in a direction is rounding.</summary>
    private const double LeastFreshShare = 1e-20;

    private readonly int order = matrix.RowCount;
    private readonly double[] regularised = new double[matrix.RowCount];
    private readonly double[] residual = new double[matrix.RowCount];
    private readonly List<Direction> basis = [];
    private double[] diagonal = [];

    /// <summary>A correction of <see cref="Balance"/>, away from the side whose rows the regularisation spoils more.</summary>
    private double tilt = 1;

    // The regularisation and the tilt of the present factors, and what they add to each side's diagonal.
    private double used;
    private double usedTilt;
    private BySide added;

    /// <summary>That of the next factors. A solve that falls short moves it a step.</summary>
    public double Regularisation { get; set; } = FirstRegularisation;

    /// <summary>The size of the dual variables over that of the primal ones. It shares the regularisation out between the sides.</summary>
    public double Balance { get; set; } = 1;

    /// <summary>How many solves cost as much as a factorisation.</summary>
    public double SolvesPerFactor => factor.FactorEffort / StepEffort;

    /// <summary>Roughly the nanoseconds of an iteration of the interior-point method.</summary>
    public double IterationEffort => factor.FactorEffort + (4 * StepEffort);

    private double StepEffort => factor.SolveEffort + (15.0 * order) + matrix.NonzeroCount;

    /// <summary>Factorises M + D. False if that cannot be done.</summary>
    /// <param name="exact">D, which is kept by reference.</param>
    /// <param name="damping">What to add to D in the factors alone, or null. Where the system is singular, it steers the solution.</param>
    public bool Factorize(double[] exact, double[]? damping = null)
    {
        diagonal = exact;
        while (true)
        {
            (used, usedTilt) = (Regularisation, tilt);
            var (primal, dual) = added = new BySide(used * Balance * tilt, used / (Balance * tilt));
            for (int i = 0; i < order; i++)
            {
                regularised[i] = exact[i] + (signs[i] > 0 ? primal : dual) + (damping is null ? 0 : damping[i]);
            }

            if (factor.Factorize(regularised))
            {
                return true;
            }

            if (Regularisation >= MostRegularisation || context.ShouldStop())
            {
                return false;
            }

            Regularisation *= RegularisationStep * RegularisationStep;
        }
    }

    /// <summary>After a solve that failed: asks for a regularisation under which no pivot cancels, if that may be the cure.</summary>
    public bool TryFirmerFactors()
    {
        bool mayHelp = factor.HasCancelled && used < 0.5 * FirmRegularisation;
        Regularisation = mayHelp ? FirmRegularisation : Regularisation;
        return mayHelp;
    }

    /// <summary>Returns the largest weighted error that is left, which is at most one if the solve succeeded.</summary>
    /// <param name="rightSide">b, which must be zero in held rows.</param>
    /// <param name="x">Receives the solution.</param>
    /// <param name="weights">One over the error allowed in each row; zero in held rows.</param>
    /// <param name="mostSteps">How many times to improve on the factors' own solution.</param>
    public double Solve(double[] rightSide, double[] x, double[] weights, int mostSteps)
    {
        rightSide.CopyTo(x, 0);
        factor.Solve(x);
        if (mostSteps == 0)
        {
            return 0;
        }

        Apply(x, weights, residual);
        for (int i = 0; i < order; i++)
        {
            residual[i] = (weights[i] * rightSide[i]) - residual[i];
        }

        double error = Vectors.Largest(residual);
        if (error <= 1)
        {
            return error;
        }

        Advise(x, weights);
        return Refine(x, weights, mostSteps, error);
    }

    /// <summary>Steps that gain little count only if a later one gains much. With no solution they would run far away.</summary>
    private double Refine(double[] x, double[] weights, int mostSteps, double error)
    {
        Span<double> lengths = stackalloc double[mostSteps];
        double norm = Vectors.Dot(residual, residual);
        for (int count = 0, taken = 0; count < mostSteps && count - taken < IdleSteps && error > 1 && Extend(count, weights); count++)
        {
            lengths[count] = Vectors.Dot(basis[count].Image, residual);
            Vectors.AddScaled(residual, -lengths[count], basis[count].Image);
            double left = Vectors.Dot(residual, residual);
            if (left <= IdleShare * norm)
            {
                (error, norm) = (Vectors.Largest(residual), left);
                for (; taken <= count; taken++)
                {
                    Vectors.AddScaled(x, lengths[taken], basis[taken].Step);
                }
            }
        }

        return error;
    }

    /// <summary>The error of a plain solve is part regularisation and part rounding, and less of the one means more of the other.</summary>
    private void Advise(double[] x, double[] weights)
    {
        double ofRounding = 0;
        BySide spoilt = default;
        for (int i = 0; i < order; i++)
        {
            double expected = weights[i] * (regularised[i] - diagonal[i]) * x[i];
            spoilt.Raise(signs[i], Math.Abs(weights[i] * added.Of(signs[i]) * x[i]));
            ofRounding = Fast.Max(ofRounding, Math.Abs(residual[i] - expected));
        }

        double ofRegularisation = spoilt.Most;
        if (spoilt.Least > 0 && spoilt.Most > Math.Max(1, RegularisationStep * RegularisationStep * spoilt.Least))
        {
            double change = spoilt.Dual > spoilt.Primal ? RegularisationStep : 1 / RegularisationStep;
            tilt = Math.Clamp(usedTilt * change, 1 / MostTilt, MostTilt);
        }

        if (ofRounding > 3 * ofRegularisation)
        {
            Regularisation = Math.Min(MostRegularisation, used * RegularisationStep);
        }
        else if (ofRegularisation > 30 * ofRounding && !factor.HasCancelled)
        {
            Regularisation = Math.Max(LeastRegularisation, used / RegularisationStep);
        }
    }

    /// <summary>Adds one direction, whose image is orthogonal to those before it. False if it has nothing new, or time is up.</summary>
    private bool Extend(int count, double[] weights)
    {
        if (context.ShouldStop())
        {
            return false;
        }

        if (count == basis.Count)
        {
            basis.Add(new Direction(new double[order], new double[order]));
        }

        var (step, image) = basis[count];
        for (int i = 0; i < order; i++)
        {
            step[i] = weights[i] > 0 ? residual[i] / weights[i] : 0;
        }

        factor.Solve(step);
        Apply(step, weights, image);
        double whole = Vectors.Dot(image, image);
        for (int k = 0; k < count; k++)
        {
            double overlap = Vectors.Dot(image, basis[k].Image);
            Vectors.AddScaled(image, -overlap, basis[k].Image);
            Vectors.AddScaled(step, -overlap, basis[k].Step);
        }

        double fresh = Vectors.Dot(image, image);
        if (!(fresh > LeastFreshShare * whole) || !double.IsFinite(fresh))
        {
            return false;
        }

        Vectors.Scale(image, 1 / Math.Sqrt(fresh));
        Vectors.Scale(step, 1 / Math.Sqrt(fresh));
        return true;
    }

    /// <summary>image = weights ∘ (M + D)x.</summary>
    private void Apply(double[] x, double[] weights, double[] image)
    {
        Vectors.Multiply(matrix, x, image);
        for (int i = 0; i < order; i++)
        {
            image[i] = weights[i] > 0 ? weights[i] * (image[i] + (diagonal[i] * x[i])) : 0;
        }
    }

    private sealed record Direction(double[] Step, double[] Image);
}
