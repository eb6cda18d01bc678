namespace LcpMilp.Engines;

/// <summary>
/// Block principal pivoting (Júdice and Pires): solve the current partition's linear system, then exchange every infeasible index at once.
/// On positive definite problems that takes a few rounds whatever the order. It is a first try: where it would need single pivots it gives up.
/// </summary>
internal static class BlockPivoting
{
    public const string Name = "block-pivoting";

    // A sparse factor beyond this many entries, plus so many per nonzero of M, is not a cheap try.
    private const long LeastFillLimit = 2_000_000;
    private const long FillPerNonzero = 40;

    /// <param name="problem">The problem.</param>
    /// <param name="check">Judges candidates.</param>
    /// <param name="context">The limits. Each exchanged index counts as a pivot.</param>
    /// <param name="patience">How many rounds in a row may fail to reach a new least number of infeasible indices.</param>
    /// <param name="start">The point whose partition to start from.</param>
    /// <param name="sweeps">If given, they improve on the exchange in each round that makes progress.</param>
    public static Outcome Run(
        MixedLcp problem, IPointCheck check, SolveContext context, int patience, double[]? start = null, FrontSweeps? sweeps = null)
    {
        var partition = new Partition(problem);
        var outcome = Exchange(problem, partition, check, context, patience, start, sweeps);
        if (!outcome.IsSettled)
        {
            check.Offer(partition.Z);
        }

        return outcome;
    }

    public static PrincipalSolver SolverFor(ProblemMatrix matrix, SolveContext context) =>
        PrincipalSolver.For(matrix, LeastFillLimit + (FillPerNonzero * matrix.NonzeroCount), context);

    private static Outcome Exchange(
        MixedLcp problem, Partition partition, IPointCheck check, SolveContext context, int patience, double[]? start, FrontSweeps? sweeps)
    {
        bool atOrigin = Begin(problem, partition, start);

        // At the origin w is q, so a problem that is plainly unsuitable is turned down before any algebra.
        if (atOrigin && partition.FindWrong(strictly: true) > 0 && start is null && !HasPositiveDiagonal(problem.M, partition.Wrong))
        {
            return GiveUp("M is not a P-matrix");
        }

        using var solver = SolverFor(problem.M, context);
        for (int fewest = int.MaxValue, idle = 0; ; atOrigin = false)
        {
            if (!atOrigin && !Evaluate(partition, solver))
            {
                return context.ShouldStop() ? context.Stopped : GiveUp(solver.IsTooFull ? "the factors would be too large" : "a block is singular");
            }

            if (partition.FindWrong(strictly: false) == 0 && Conclude(partition, solver, check, canRefine: !atOrigin) is { } outcome)
            {
                return outcome;
            }

            int wrong = partition.Wrong.Length;
            (fewest, idle) = wrong < fewest ? (atOrigin ? fewest : wrong, 0) : (fewest, idle + 1);
            if (idle > 0 && idle >= patience)
            {
                return GiveUp("the number of infeasible indices does not fall");
            }

            if (!context.TryPivot(wrong))
            {
                return context.Stopped;
            }

            if (sweeps is null || idle > 0)
            {
                partition.ExchangeWrong();
                continue;
            }

            double[] relaxed = partition.Candidate();
            sweeps.Relax(relaxed, partition.Wrong);
            partition.Restart(relaxed);
        }
    }

    /// <summary>Places every variable as the start says, or else nearest to zero. Returns whether all then rest at a bound of zero.</summary>
    private static bool Begin(MixedLcp problem, Partition partition, double[]? start)
    {
        bool atOrigin = true;
        for (int i = 0; i < problem.Order; i++)
        {
            partition.Place(i, start?[i] ?? 0);
            atOrigin &= partition.Z[i] == 0 && (problem.Lower[i] == 0 || problem.Upper[i] == 0);
        }

        return atOrigin;
    }

    /// <summary>Moves to the partition's point. False if its block could not be factorised.</summary>
    public static bool Evaluate(Partition partition, PrincipalSolver solver)
    {
        if (!partition.Factorize(solver))
        {
            return false;
        }

        partition.ClearBasic();
        partition.Correct(solver);
        partition.Price(solver);
        return true;
    }

    /// <summary>Ends the run at a point that looks feasible, or returns null if slight infeasibilities matter after all.</summary>
    private static Outcome? Conclude(Partition partition, PrincipalSolver solver, IPointCheck check, bool canRefine)
    {
        double[] point = partition.Candidate();
        bool accepted = check.Accepts(point);
        if (!accepted && canRefine)
        {
            partition.Correct(solver);
            partition.Price(solver);
            accepted = check.Accepts(point = partition.Candidate());
        }

        return accepted ? Outcome.Solved(point) with { Method = Name }
            : partition.FindWrong(strictly: true) == 0 ? GiveUp("the last block is too badly conditioned")
            : null;
    }

    private static bool HasPositiveDiagonal(ProblemMatrix matrix, ReadOnlySpan<int> indices)
    {
        foreach (int i in indices)
        {
            if (matrix[i, i] <= 0)
            {
                return false;
            }
        }

        return true;
    }

    private static Outcome GiveUp(string why) => Outcome.Unknown(StopReason.IncompleteMethod, "block pivoting gave up: " + why);
}
