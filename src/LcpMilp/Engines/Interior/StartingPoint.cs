namespace LcpMilp.Engines;

/// <summary>Mehrotra's start: the least-squares solution of the equations, moved as far inside the bounds as it lay outside.</summary>
internal static class StartingPoint
{
    /// <summary>The weight of a free variable in the least squares, where one with a bound has one.</summary>
    private const double FreeWeight = 1e-6;

    /// <summary>A slack or multiplier of more depths than this, as under a bound of 1e20, must not dominate the mean of sy.</summary>
    private const double Far = 100;
    private const double Loose = 1e3;

    private static readonly int[] BothSides = [1, -1];
    private static readonly int[] Together = [0];

    /// <summary>False if the system could not be factorised.</summary>
    public static bool Find(BalancedProblem balanced, NewtonSystem system, InteriorIterate iterate)
    {
        var (problem, signs) = (balanced.Problem, balanced.Structure.Signs);
        int n = problem.Order;
        double[] z = iterate.Z, weights = new double[n], w = new double[n], change = new double[n], rightSide = new double[n];
        for (int i = 0; i < n; i++)
        {
            z[i] = Math.Clamp(0, problem.Lower[i], problem.Upper[i]);
        }

        Price(problem, z, w);
        for (int i = 0; i < n; i++)
        {
            // A row that holds with a huge margin, or a huge cost, must not pull the point towards itself.
            bool isLoose = Math.Abs(w[i]) > Loose && z[i] == (w[i] > 0 ? problem.Lower[i] : problem.Upper[i]);
            bool hasBound = double.IsFinite(problem.Lower[i]) || double.IsFinite(problem.Upper[i]);
            (weights[i], w[i]) = isLoose ? (NewtonSystem.Held, 0) : (hasBound ? 1 : FreeWeight, w[i]);
        }

        if (!system.Factorize(weights))
        {
            return false;
        }

        // In a linear program each side answers to the other side's constants alone.
        foreach (int side in balanced.Structure.IsLinear ? BothSides : Together)
        {
            for (int i = 0; i < n; i++)
            {
                rightSide[i] = signs[i] == side ? 0 : -w[i];
            }

            system.Solve(rightSide, change, weights, mostSteps: 0);
            for (int i = 0; i < n; i++)
            {
                z[i] += signs[i] == -side || weights[i] == NewtonSystem.Held ? 0 : change[i];
            }
        }

        Price(problem, z, w);
        for (int b = 0; b < iterate.Bounds.Length; b++)
        {
            var (value, i, sense, _) = iterate.Bounds[b];
            bool isBoxed = double.IsFinite(problem.Upper[i] - problem.Lower[i]);
            iterate.Slacks[b] = sense * (z[i] - value);
            iterate.Multipliers[b] = isBoxed ? Math.Max(0, sense * w[i]) : sense * w[i];
        }

        MoveInside(iterate, new BySide(1, 1));
        return true;
    }

    /// <summary>Adds one amount to the slacks and multipliers that move with the primal side, and another to the rest.</summary>
    public static void MoveInside(InteriorIterate iterate, BySide leastDepth)
    {
        var (bounds, slacks, multipliers) = (iterate.Bounds, iterate.Slacks, iterate.Multipliers);
        var depth = leastDepth;
        for (int b = 0; b < bounds.Length; b++)
        {
            depth.Raise(bounds[b].Side, -1.5 * slacks[b]);
            depth.Raise((sbyte)-bounds[b].Side, -1.5 * multipliers[b]);
        }

        double products = 0, primalSum = 0, dualSum = 0;
        for (int b = 0; b < bounds.Length; b++)
        {
            sbyte side = bounds[b].Side;
            double slack = Math.Min(slacks[b], Far * depth.Of(side)) + depth.Of(side);
            double multiplier = Math.Min(multipliers[b], Far * depth.Opposite(side)) + depth.Opposite(side);
            products += slack * multiplier;
            primalSum += side > 0 ? slack : multiplier;
            dualSum += side > 0 ? multiplier : slack;
        }

        depth = new BySide(depth.Primal + (0.5 * products / dualSum), depth.Dual + (0.5 * products / primalSum));
        for (int b = 0; b < bounds.Length; b++)
        {
            sbyte side = bounds[b].Side;
            double slack = slacks[b] + depth.Of(side), multiplier = multipliers[b] + depth.Opposite(side);
            slacks[b] = slack * Math.Min(1, Far * depth.Opposite(side) / multiplier);
            multipliers[b] = multiplier * Math.Min(1, Far * depth.Of(side) / slack);
        }
    }

    private static void Price(MixedLcp problem, double[] z, double[] w)
    {
        Vectors.Multiply(problem.M, z, w);
        Vectors.AddScaled(w, 1, problem.Q.Raw());
    }
}
