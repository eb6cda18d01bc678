using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Solves linear systems with principal blocks of one square matrix, which is all the algebra that the classical methods need.</summary>
internal abstract class PrincipalSolver : IDisposable
{
    private const int AlwaysDenseOrder = 100;
    private const double DenseShare = 0.08;

    /// <summary>The largest order whose square, with padding, fits an array.</summary>
    private const int LargestDenseOrder = 46_000;

    /// <summary>Whether the last factorisation was declined because it would have exceeded the fill limit.</summary>
    public bool IsTooFull { get; protected set; }

    /// <summary>Whether the matrix is symmetric and every block so far was positive definite.</summary>
    protected bool MayBeDefinite { get; set; }

    /// <param name="matrix">The square matrix.</param>
    /// <param name="fillLimit">The most entries that a sparse triangular factor may have.</param>
    /// <param name="context">Interrupts a long factorisation.</param>
    /// <param name="solvesTransposed">Whether <see cref="SolveTransposed"/> will be called.</param>
    public static PrincipalSolver For(ProblemMatrix matrix, long fillLimit, SolveContext context, bool solvesTransposed = false)
    {
        int n = matrix.RowCount;
        return n <= AlwaysDenseOrder || (n <= LargestDenseOrder && matrix.NonzeroCount >= DenseShare * n * n)
            ? new DensePrincipalSolver(matrix, context)
            : new SparsePrincipalSolver(matrix, fillLimit, context, solvesTransposed);
    }

    /// <summary>One entry of Mx.</summary>
    public abstract double RowTimes(int row, double[] x);

    /// <summary>False if the block is singular or too full, or the solve must stop.</summary>
    public bool Factorize(in PrincipalBlock block)
    {
        MayBeDefinite = MayBeDefinite && FactorizeDefinite(block);
        return MayBeDefinite || FactorizeAny(block);
    }

    /// <summary>Like <see cref="Factorize"/>, for a symmetric matrix only, and false also if the block is not positive definite.</summary>
    public abstract bool FactorizeDefinite(in PrincipalBlock block);

    /// <summary>Replaces a right-hand side, one entry per index of the last block, with the solution.</summary>
    public abstract void Solve(Span<double> values);

    /// <summary>The same with the transpose of the block, from the same factors.</summary>
    public abstract void SolveTransposed(Span<double> values);

    /// <summary>Turns to another matrix of the same order, if that can be done in place.</summary>
    public virtual bool TryReload(ProblemMatrix matrix) => false;

    /// <summary>Takes at once the memory for the largest block, if that is known.</summary>
    public virtual void Reserve()
    {
    }

    public virtual void Dispose()
    {
    }

    protected abstract bool FactorizeAny(in PrincipalBlock block);
}
