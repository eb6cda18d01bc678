using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>A complementary point in balanced units, with its largest error against a row's terms.</summary>
internal sealed record Candidate(double[] Point, double Error);

/// <summary>
/// Turns an iterate into an exactly complementary point: the variables that seem to rest at a bound are put there, and the others move
/// as little as they can, in the iterate's own metric, to where their w is zero. A few wrong guesses are mended on the way.
/// </summary>
internal sealed class FaceProjection(BalancedProblem balanced, NewtonSystem system)
{
    /// <summary>A point whose error is below this holds to rounding.</summary>
    public const double Rounding = 1e-13;

    /// <summary>The error, against a row's terms, that the equations are solved to.</summary>
    private const double Accuracy = 1e-15;

    /// <summary>Equations that keep an error above this have no solution, and the point says nothing about which guess was wrong.</summary>
    private const double Inconsistent = 1e-9;

    /// <summary>The share of the iterate's diagonal that keeps the small variables from moving much.</summary>
    private const double DampingShare = 1e-3;

    /// <summary>Guesses are mended while each round leaves at most this share of the wrong ones.</summary>
    private const double LeastFall = 0.7;
    private const int MostRounds = 8;
    private const int MostPasses = 3;
    private const int MostSteps = 15;

    private readonly MixedLcp problem = balanced.Problem;
    private readonly double[] z = new double[balanced.Problem.Order];
    private readonly double[] held = new double[balanced.Problem.Order];
    private readonly double[] damping = new double[balanced.Problem.Order];
    private readonly double[] weights = new double[balanced.Problem.Order];
    private readonly double[] rightSide = new double[balanced.Problem.Order];
    private readonly double[] change = new double[balanced.Problem.Order];
    private double leastRegularisation;

    /// <summary>The best point found, or null if there is none.</summary>
    public Candidate? From(InteriorIterate iterate, bool[] isActive)
    {
        double ofTheIteration = system.Regularisation;
        (system.Regularisation, leastRegularisation) = (Math.Max(ofTheIteration, leastRegularisation), 0);
        Place(iterate, isActive);
        Candidate? best = null;
        for (int round = 0, before = int.MaxValue; round < MostRounds && SolveFace() is { } unsolved; round++)
        {
            double[] point = Clamped();
            double error = ErrorOf(point);
            best = error < (best?.Error ?? double.PositiveInfinity) ? new Candidate(point, error) : best;
            int wrong = error <= Rounding ? 0 : ExchangeWrong();
            if (wrong == 0 || wrong - 1 > LeastFall * before || unsolved > Inconsistent)
            {
                break;
            }

            before = wrong;
        }

        system.Regularisation = ofTheIteration;
        return best;
    }

    /// <summary>The error that is left in the equations, or null if there are no factors.</summary>
    private double? SolveFace()
    {
        double[] start = [.. z];
        if (!system.Factorize(held, damping))
        {
            return null;
        }

        double unsolved = SolveEquations();
        if (unsolved <= Rounding || !system.TryFirmerFactors())
        {
            return unsolved;
        }

        // The next attempt starts firm, and the one after that does not, so that both get their turn.
        leastRegularisation = system.Regularisation;
        start.CopyTo(z, 0);
        return system.Factorize(held, damping) ? SolveEquations() : null;
    }

    private void Place(InteriorIterate iterate, bool[] isActive)
    {
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = iterate.Z[i];
            held[i] = 0;
            damping[i] = DampingShare * iterate.Diagonal[i];
        }

        for (int b = 0; b < isActive.Length; b++)
        {
            var (value, i, _, _) = iterate.Bounds[b];
            if (isActive[b] && (held[i] == 0 || Math.Abs(iterate.Z[i] - value) < Math.Abs(iterate.Z[i] - z[i])))
            {
                (z[i], held[i], damping[i]) = (value, NewtonSystem.Held, 0);
            }
        }
    }

    /// <summary>Makes w zero where z is not held, and returns the error that is left.</summary>
    private double SolveEquations()
    {
        double error = PriceEquations();
        for (int pass = 0; pass < MostPasses && error > 4 * Accuracy; pass++)
        {
            system.Solve(rightSide, change, weights, MostSteps);
            for (int i = 0; i < z.Length; i++)
            {
                z[i] += held[i] == 0 ? change[i] : 0;
            }

            double before = error;
            error = PriceEquations();
            if (!(error < 0.01 * before) || error < 0.1 * Rounding)
            {
                break;
            }
        }

        return error;
    }

    private double PriceEquations()
    {
        double error = 0;
        for (int i = 0; i < z.Length; i++)
        {
            (rightSide[i], weights[i]) = (0, 0);
            if (held[i] == 0)
            {
                // Rounding in w would make dependent equations inconsistent.
                double w = Residuals.AccurateRow(problem.M, i, problem.Q[i], z), size = Row(i, z).Size;
                (rightSide[i], weights[i]) = (-w, 1 / (Accuracy * size));
                error = Math.Max(error, Math.Abs(w) / size);
            }
        }

        return error;
    }

    /// <summary>A row's value and the size to judge it by, which is at least one in the original or the balanced units.</summary>
    private (double Value, double Size) Row(int i, double[] point)
    {
        var (value, size) = Residuals.Row(problem.M, i, problem.Q[i], point);
        return (value, Fast.Max(size, Fast.Min(1, 1 / balanced.RowUnits[i])));
    }

    private double[] Clamped()
    {
        double[] point = new double[z.Length];
        for (int i = 0; i < point.Length; i++)
        {
            // Adding zero turns a negative zero into the plain one.
            point[i] = Math.Clamp(z[i], problem.Lower[i], problem.Upper[i]) + 0.0;
        }

        return point;
    }

    private double ErrorOf(double[] point)
    {
        double error = 0;
        for (int i = 0; i < point.Length; i++)
        {
            error = Math.Max(error, WrongShare(i, point));
        }

        return error;
    }

    /// <summary>The size of w against its terms, unless z rests at the bound that allows its sign.</summary>
    private double WrongShare(int i, double[] point)
    {
        var (w, size) = Row(i, point);
        return point[i] == (w > 0 ? problem.Lower[i] : problem.Upper[i]) ? 0 : Math.Abs(w) / size;
    }

    /// <summary>Releases the held variables whose w has the wrong sign, holds those that passed a bound, and counts both.</summary>
    private int ExchangeWrong()
    {
        int count = 0;
        for (int i = 0; i < z.Length; i++)
        {
            if (held[i] != 0 && WrongShare(i, z) > Rounding)
            {
                held[i] = 0;
                count++;
            }
        }

        for (int i = 0; i < z.Length; i++)
        {
            if (z[i] < problem.Lower[i] || z[i] > problem.Upper[i])
            {
                (z[i], held[i]) = (Math.Clamp(z[i], problem.Lower[i], problem.Upper[i]), NewtonSystem.Held);
                count++;
            }
        }

        return count;
    }
}
