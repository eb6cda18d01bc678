using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>One iteration: Mehrotra's predictor and corrector, then Gondzio's centrality correctors where they pay.</summary>
internal sealed class PredictorCorrector(InteriorIterate iterate, NewtonSystem system, SaddleStructure structure)
{
    /// <summary>A corrected step this much shorter than the predictor's is tried again without the second-order term.</summary>
    private const double ShortStep = 0.1;
    private const double SafeCentring = 0.5;

    /// <summary>The least share of the way to the boundary that a step takes. It rises as the need for centring falls.</summary>
    private const double LeastShare = 0.9;
    private const double MostShare = 0.9995;

    /// <summary>The least and the most of the gap that a step aims to leave.</summary>
    private const double LeastCentring = 1e-6, MostCentring = 0.9;

    /// <summary>The centrality correctors move each product to within this factor of its target.</summary>
    private const double Band = 10;
    private const int MostCorrectors = 5;

    private const double LongStep = 0.9;
    private const double LeastGain = 1.02;

    // The error that a solve may leave, as a share of the residuals or of the gap, and its limits.
    private const double ShareOfResidual = 0.05;
    private const double ShareOfGap = 1e-3;
    private const double LeastError = 1e-14;
    private const double MostError = 1e-6;
    private const int MostSteps = 6;

    /// <summary>A predictor that misses its accuracy by this factor calls for other factors.</summary>
    private const double FailedSolve = 100;

    /// <summary>A predictor that misses its accuracy by this factor leaves much of the residuals where they are.</summary>
    private const double StuckSolve = 5;
    private const double WidestBalance = 1e6;

    private readonly double[] weights = new double[iterate.Z.Length];
    private NewtonDirection direction = new(iterate, system);
    private NewtonDirection trial = new(iterate, system);

    /// <summary>By bound: whether the last predictor took more off the slack than off the multiplier, relatively.</summary>
    public bool[] IsActive { get; } = new bool[iterate.Bounds.Length];

    /// <summary>How many of those guesses the last predictor changed.</summary>
    public int ChangedGuesses { get; private set; }

    /// <summary>Whether the last predictor could not be solved for, as when the equations nearly contradict each other.</summary>
    public bool IsResidualStuck { get; private set; }

    /// <summary>The last step, before it was cut to length.</summary>
    public NewtonDirection LastDirection => direction;

    /// <summary>Moves a measured iterate, and returns the length of the step; zero if there is none to take.</summary>
    public double Advance()
    {
        if (!Predict())
        {
            return 0;
        }

        double centring = Correct();
        int correctors = (int)Math.Min(MostCorrectors, 1 + Math.Log2(1 + (system.SolvesPerFactor / 2)));
        for (int k = 0; k < correctors && Lengths(direction, 1).Least < LongStep && Recentre(centring); k++)
        {
            (direction, trial) = (trial, direction);
        }

        if (!double.IsFinite(Vectors.Dot(direction.Z, direction.Z)))
        {
            return 0;
        }

        var length = Lengths(direction, Math.Clamp(1 - centring, LeastShare, MostShare));
        iterate.Step(direction, length);
        return length.Least;
    }

    /// <summary>Factorises, and leaves the predictor in <see cref="trial"/>.</summary>
    private bool Predict()
    {
        if (structure.HasTwoSides)
        {
            double ratio = (iterate.Size.Dual + InteriorIterate.LeastSize) / (iterate.Size.Primal + InteriorIterate.LeastSize);
            system.Balance = Math.Clamp(ratio, 1 / WidestBalance, WidestBalance);
        }

        ChooseAccuracy();
        do
        {
            if (!system.Factorize(iterate.Diagonal))
            {
                return false;
            }

            Aim(trial, centring: 0, secondOrder: 0);
        }
        while (trial.Error > FailedSolve && system.TryFirmerFactors());

        IsResidualStuck = trial.Error > StuckSolve && iterate.Infeasibility.Most > InteriorIterate.SettledResidual;
        Guess(trial);
        return true;
    }

    /// <summary>Finds the corrected direction, and returns the share of the gap that it aims to leave.</summary>
    private double Correct()
    {
        var predicted = Lengths(trial, 1);
        double left = iterate.Gap > 0 ? iterate.GapAfter(trial, predicted) / iterate.Gap : 0;
        double centring = iterate.Gap > 0 ? Math.Clamp(left * left * left, LeastCentring, MostCentring) : 0;
        Aim(direction, centring, secondOrder: predicted.Least < ShortStep ? predicted.Least : 1);
        if (Lengths(direction, 1).Least < ShortStep * predicted.Least)
        {
            centring = Math.Max(centring, SafeCentring);
            Aim(direction, centring, secondOrder: 0);
        }

        return centring;
    }

    /// <summary>Only in a linear program do the two sides' residuals fall independently, so that each may take its own step.</summary>
    private BySide Lengths(NewtonDirection along, double share)
    {
        var length = new BySide(Math.Min(1, share * along.Reach.Primal), Math.Min(1, share * along.Reach.Dual));
        return structure.IsLinear ? length : new BySide(length.Least, length.Least);
    }

    /// <summary>The error of a solve ends up in the residuals, so it need only be well below them, or below the gap.</summary>
    private void ChooseAccuracy()
    {
        double least = Math.Clamp(ShareOfGap * Math.Min(iterate.RelativeGap, iterate.Gap), LeastError, MostError);
        var (primal, dual) = iterate.Infeasibility;
        var allowed = new BySide(Math.Max(least, ShareOfResidual * primal), Math.Max(least, ShareOfResidual * dual));
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = 1 / (allowed.Of(structure.Signs[i]) * iterate.RowSizes[i]);
        }
    }

    /// <summary>The residuals are to fall as the gap does. Were they to fall faster, z would run away wherever K has no interior.</summary>
    private void Aim(NewtonDirection aimed, double centring, double secondOrder)
    {
        double target = centring * iterate.Gap;
        double[] wanted = aimed.Wanted, slacks = iterate.Slacks, multipliers = iterate.Multipliers;
        for (int b = 0; b < wanted.Length; b++)
        {
            wanted[b] = target - (slacks[b] * multipliers[b]) - (secondOrder * trial.Slacks[b] * trial.Multipliers[b]);
        }

        aimed.Solve(1 - centring, weights, MostSteps);
    }

    /// <summary>Looks at a step that is too long, and pulls the outlying products back. True if that lengthens the step.</summary>
    private bool Recentre(double centring)
    {
        var now = Lengths(direction, 1);
        var hoped = new BySide(Math.Min(1, (1.5 * now.Primal) + ShortStep), Math.Min(1, (1.5 * now.Dual) + ShortStep));
        for (int b = 0; b < trial.Wanted.Length; b++)
        {
            double product = iterate.ProductAfter(b, direction, hoped), target = centring * iterate.Gap;
            double low = target / Band, high = target * Band;
            trial.Wanted[b] = direction.Wanted[b] + Fast.Max(Fast.Min(Fast.Max(product, low), high) - product, -high);
        }

        trial.Solve(1 - centring, weights, MostSteps);
        var then = Lengths(trial, 1);
        return then.Primal * then.Dual > LeastGain * now.Primal * now.Dual;
    }

    private void Guess(NewtonDirection predictor)
    {
        ChangedGuesses = 0;
        for (int b = 0; b < IsActive.Length; b++)
        {
            // The two relative changes sum to minus one.
            bool isActive = predictor.Slacks[b] < -0.5 * iterate.Slacks[b];
            ChangedGuesses += isActive != IsActive[b] ? 1 : 0;
            IsActive[b] = isActive;
        }
    }
}
