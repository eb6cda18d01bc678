namespace LcpMilp.Classical;

/// <summary>
/// The iterate of the interior-point method. Each finite bound has a slack s and a multiplier y, both positive, and the method drives
/// s = ±(z − bound), q + Mz = Σ ±y and sy = 0 to hold together. Eliminating s and y leaves a system with M + diag(Σ y/s).
/// </summary>
internal sealed class InteriorIterate
{
    /// <summary>Shifts of the diagonal, tried in turn, that make a singular M on free variables solvable.</summary>
    private static readonly double[] Regularisations = [1e-13, 1e-9, 1e-6];

    private readonly MixedLcp problem;
    private readonly PrincipalSolver solver;

    /// <summary>The variables that are not fixed. The arrays below <see cref="z"/> are indexed by place in this list.</summary>
    private readonly int[] movable;
    private readonly Bound[] bounds;
    private readonly double[] z;
    private readonly double[] residual;
    private readonly double[] diagonal;
    private readonly double[] rightSide;
    private readonly double[] direction;

    /// <summary>The direction by variable.</summary>
    private readonly double[] spread;

    public InteriorIterate(MixedLcp problem, PrincipalSolver solver)
    {
        (this.problem, this.solver) = (problem, solver);
        z = new double[problem.Order];
        List<int> variables = [];
        List<Bound> finite = [];
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Math.Clamp(0, problem.Lower[i], problem.Upper[i]);
            if (problem.Lower[i] < problem.Upper[i])
            {
                AddIfFinite(finite, variables.Count, z[i], problem.Lower[i], 1);
                AddIfFinite(finite, variables.Count, z[i], problem.Upper[i], -1);
                variables.Add(i);
            }
        }

        (movable, bounds) = ([.. variables], [.. finite]);
        int count = movable.Length;
        (residual, diagonal, rightSide, direction, spread) = (new double[count], new double[count], new double[count], new double[count], new double[z.Length]);
    }

    /// <summary>The largest violation of the linear equations, as of the last <see cref="Linearise"/>.</summary>
    public double Infeasibility { get; private set; }

    /// <summary>The mean of sy after a step of this length.</summary>
    public double GapAfter(double length)
    {
        double sum = 0;
        foreach (ref var bound in bounds.AsSpan())
        {
            sum += (bound.Slack + (length * bound.SlackStep)) * (bound.Multiplier + (length * bound.MultiplierStep));
        }

        return sum / Math.Max(1, bounds.Length);
    }

    /// <summary>Computes the residuals and factorises the Newton system. False if that cannot be done.</summary>
    public bool Linearise()
    {
        Array.Clear(diagonal);
        for (int place = 0; place < movable.Length; place++)
        {
            residual[place] = problem.Q[movable[place]] + solver.RowTimes(movable[place], z);
        }

        Infeasibility = 0;
        foreach (ref var bound in bounds.AsSpan())
        {
            residual[bound.Place] -= bound.Sign * bound.Multiplier;
            diagonal[bound.Place] += bound.Multiplier / bound.Slack;
            bound.Residual = (bound.Sign * (z[movable[bound.Place]] - bound.Value)) - bound.Slack;
            Infeasibility = Math.Max(Infeasibility, Math.Abs(bound.Residual) / (1 + Math.Abs(bound.Value)));
        }

        Infeasibility = Math.Max(Infeasibility, PowerOfTwo.Largest(residual));
        foreach (double regularisation in Regularisations)
        {
            foreach (ref double entry in diagonal.AsSpan())
            {
                entry += regularisation;
            }

            if (solver.Factorize(new PrincipalBlock(movable, diagonal)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Finds a Newton direction, and returns how far it can be followed.</summary>
    /// <param name="centring">
    /// The share of the gap, and of the residuals, to leave. Were the residuals to fall faster, the iterates would run away
    /// wherever K has no interior.
    /// </param>
    /// <param name="correction">The weight of the second-order term of the direction found before.</param>
    public double Aim(double centring, double correction)
    {
        double target = centring * GapAfter(0), mended = 1 - centring;
        for (int place = 0; place < direction.Length; place++)
        {
            rightSide[place] = -mended * residual[place];
        }

        foreach (ref var bound in bounds.AsSpan())
        {
            double change = target - (bound.Slack * bound.Multiplier) - (correction * bound.SlackStep * bound.MultiplierStep);
            bound.MultiplierStep = (change - (mended * bound.Multiplier * bound.Residual)) / bound.Slack;
            rightSide[bound.Place] += bound.Sign * bound.MultiplierStep;
        }

        SolveAndRefine();
        double fastestFall = 0;
        foreach (ref var bound in bounds.AsSpan())
        {
            double move = bound.Sign * direction[bound.Place];
            bound.SlackStep = move + (mended * bound.Residual);
            bound.MultiplierStep -= bound.Multiplier * move / bound.Slack;
            fastestFall = Math.Max(fastestFall, -Math.Min(bound.SlackStep / bound.Slack, bound.MultiplierStep / bound.Multiplier));
        }

        return fastestFall == 0 ? double.PositiveInfinity : 1 / fastestFall;
    }

    public void Step(double length)
    {
        for (int place = 0; place < movable.Length; place++)
        {
            z[movable[place]] += length * direction[place];
        }

        foreach (ref var bound in bounds.AsSpan())
        {
            bound.Slack += length * bound.SlackStep;
            bound.Multiplier += length * bound.MultiplierStep;
        }
    }

    /// <summary>Moves at least this deep inside, and deeper if a full step has gone further outside.</summary>
    public void Recentre(double depth)
    {
        foreach (ref var bound in bounds.AsSpan())
        {
            depth = Math.Max(depth, -Math.Min(bound.Slack, bound.Multiplier));
        }

        foreach (ref var bound in bounds.AsSpan())
        {
            // A far bound, such as 1e20 standing for none, must not dominate the mean of sy.
            bound.Slack = Math.Abs(bound.Slack) + depth;
            bound.Multiplier = Math.Abs(bound.Multiplier) + (depth * depth / bound.Slack);
        }
    }

    /// <summary>Puts at its bound each variable whose slack is below its multiplier, and leaves the others basic where they are.</summary>
    public void Guess(Partition partition)
    {
        for (int i = 0; i < z.Length; i++)
        {
            partition.Place(i, z[i]);
        }

        foreach (ref var bound in bounds.AsSpan())
        {
            int i = movable[bound.Place];
            double middle = (problem.Lower[i] / 2) + (problem.Upper[i] / 2);
            if (bound.Slack < bound.Multiplier && bound.Sign * (z[i] - middle) <= 0)
            {
                partition.Place(i, bound.Value);
            }
        }
    }

    private static void AddIfFinite(List<Bound> bounds, int place, double z, double value, double sign)
    {
        if (double.IsFinite(value))
        {
            double slack = Math.Max(1, sign * (z - value));
            bounds.Add(new Bound { Place = place, Value = value, Sign = sign, Slack = slack, Multiplier = 1 / slack });
        }
    }

    /// <summary>The diagonal spans twenty orders of magnitude near the end, so one solve is not accurate enough.</summary>
    private void SolveAndRefine()
    {
        rightSide.CopyTo(direction, 0);
        solver.Solve(direction);
        for (int place = 0; place < movable.Length; place++)
        {
            spread[movable[place]] = direction[place];
        }

        for (int place = 0; place < movable.Length; place++)
        {
            rightSide[place] -= solver.RowTimes(movable[place], spread) + (diagonal[place] * direction[place]);
        }

        solver.Solve(rightSide);
        for (int place = 0; place < movable.Length; place++)
        {
            direction[place] += rightSide[place];
        }
    }

    private struct Bound
    {
        public int Place;
        public double Value;

        /// <summary>One for a lower bound, minus one for an upper.</summary>
        public double Sign;
        public double Slack;
        public double Multiplier;
        public double SlackStep;
        public double MultiplierStep;
        public double Residual;
    }
}
