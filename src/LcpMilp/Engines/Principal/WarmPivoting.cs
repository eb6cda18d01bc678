namespace LcpMilp.Engines;

/// <summary>
/// Block pivoting for a sequence of nearby problems, whose numbers their owner overwrites in place. It keeps its memory, and its
/// factors for as long as M and the basic variables stay the same. It takes the easy steps only, and allocates nothing on a dense M.
/// </summary>
internal sealed class WarmPivoting(MixedLcp problem, SolveContext context) : IDisposable
{
    /// <summary>How many rounds in a row may fail to reach a new least number of infeasible indices.</summary>
    private const int Patience = 3;

    private readonly Partition partition = new(problem);
    private PrincipalSolver solver = NewSolver(problem.M, context);

    public MixedLcp Problem => problem;

    /// <summary>Takes note that the entries of M have changed.</summary>
    public void ReloadMatrix()
    {
        partition.ForgetFactors();
        if (!solver.TryReload(problem.M))
        {
            solver.Dispose();
            solver = NewSolver(problem.M, context);
        }
    }

    /// <summary>Pivots from the partition of the start to one that looks feasible. False if that fails, or the solve must stop.</summary>
    public bool TryPivot(ReadOnlySpan<double> start, Span<double> candidate, bool mayExchange)
    {
        partition.Restart(start);
        for (int fewest = int.MaxValue, idle = 0; !context.ShouldStop() && (partition.IsFactorized || partition.Factorize(solver));)
        {
            partition.ClearBasic();
            int wrong = Refine(candidate);
            if (wrong == 0)
            {
                return true;
            }

            (fewest, idle) = wrong < fewest ? (wrong, 0) : (fewest, idle + 1);
            if (!mayExchange || idle == Patience || !context.TryPivot(wrong))
            {
                break;
            }

            partition.ExchangeWrong();
        }

        return false;
    }

    /// <summary>Takes a Newton step on the current partition, and returns the number of infeasible indices.</summary>
    public int Refine(Span<double> candidate)
    {
        partition.Correct(solver);
        partition.Price(solver);
        partition.WriteCandidate(candidate);
        return partition.FindWrong(strictly: false);
    }

    public void Dispose() => solver.Dispose();

    private static PrincipalSolver NewSolver(ProblemMatrix matrix, SolveContext context)
    {
        var solver = BlockPivoting.SolverFor(matrix, context);
        solver.Reserve();
        return solver;
    }
}
