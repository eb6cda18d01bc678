using CSparse.Double.Factorization;
using LcpMilp.Pivoting;

namespace LcpMilp.Classical;

/// <summary>Uses CSparse's Cholesky while the blocks are positive definite, and otherwise the core's LU, which copes with dense rows.</summary>
internal sealed class SparsePrincipalSolver : PrincipalSolver, IProgress<double>
{
    private const int Outside = -1;
    private const int LiftExponent = 100;

    private readonly ProblemMatrix matrix;
    private readonly long fillLimit;
    private readonly SolveContext context;
    private readonly int[] placeOf;
    private readonly IndexedVector work;
    private int[] orderedIndices = [];
    private int[] ordering = [];
    private SparseCholesky? cholesky;
    private BasisFactor? lu;

    public SparsePrincipalSolver(ProblemMatrix matrix, long fillLimit, SolveContext context)
    {
        (this.matrix, this.fillLimit, this.context) = (matrix, fillLimit, context);
        (placeOf, work) = (new int[matrix.RowCount], new IndexedVector(matrix.RowCount));
        MayBeDefinite = matrix.IsSymmetric();
    }

    public override double RowTimes(int row, double[] x) => Residuals.Row(matrix, row, 0, x).Value;

    public override bool FactorizeDefinite(in PrincipalBlock block)
    {
        if (Prepare(block) is not { } rows)
        {
            return false;
        }

        try
        {
            cholesky = rows.RowCount == 0 ? null : SparseCholesky.Create(rows.AsTransposedCSparse(), ordering, this);
            return true;
        }
        catch (Exception e) when (e is OperationCanceledException || e.GetType() == typeof(Exception))
        {
            // CSparse reports a matrix that is not positive definite with a bare Exception.
            return false;
        }
    }

    public override void Solve(Span<double> values)
    {
        if (lu is null)
        {
            cholesky?.Solve(values.ToArray(), values);
            return;
        }

        // The LU drops values that are tiny next to one, and here they matter, so the right-hand side is lifted far above that.
        double unit = PowerOfTwo.Near(Math.ScaleB(PowerOfTwo.Largest(values), -LiftExponent));
        for (int place = 0; place < values.Length; place++)
        {
            work.Append(place, values[place] / unit);
        }

        lu.SolveTransposed(work);
        for (int place = 0; place < values.Length; place++)
        {
            values[place] = work.Values[place] * unit;
        }

        work.Clear();
    }

    /// <summary>CSparse's only hook inside a factorisation, and so the way out of a long one.</summary>
    void IProgress<double>.Report(double value)
    {
        if (context.ShouldStop())
        {
            throw new OperationCanceledException();
        }
    }

    /// <summary>The rows go in as columns, so it is the transposed solve that answers.</summary>
    protected override bool FactorizeAny(in PrincipalBlock block)
    {
        if (Prepare(block) is not { } rows)
        {
            return false;
        }

        lu = new BasisFactor(rows) { DependenceTolerance = block.SingularShare, GiveUp = entries => entries > 2 * fillLimit || context.ShouldStop() };
        return lu.Factorize([.. Enumerable.Range(0, rows.RowCount)]) == 0;
    }

    /// <summary>The block, with an ordering found for it, or null if it is not to be factorised.</summary>
    private ProblemMatrix? Prepare(in PrincipalBlock block)
    {
        (cholesky, lu) = (null, null);
        var rows = Extract(block);
        if (!block.Indices.SequenceEqual(orderedIndices))
        {
            orderedIndices = block.Indices.ToArray();
            ordering = rows.MinimumDegreeOrder();
            IsTooFull = FillEstimate.Exceeds(rows, MayBeDefinite, ordering, fillLimit);
        }

        return IsTooFull || context.ShouldStop() ? null : rows;
    }

    private ProblemMatrix Extract(in PrincipalBlock block)
    {
        var indices = block.Indices;
        placeOf.AsSpan().Fill(Outside);
        int room = indices.Length;
        for (int place = 0; place < indices.Length; place++)
        {
            placeOf[indices[place]] = place;
            room += matrix.ColumnsOf(indices[place]).Length;
        }

        var builder = new MatrixBuilder(indices.Length, room);
        for (int place = 0; place < indices.Length; place++)
        {
            var columns = matrix.ColumnsOf(indices[place]);
            var values = matrix.ValuesOf(indices[place]);
            int k = 0;
            for (; k < columns.Length && columns[k] < indices[place]; k++)
            {
                AddIfInside(builder, columns[k], values[k]);
            }

            builder.Add(place, block.ShiftAt(place) + (k < columns.Length && columns[k] == indices[place] ? values[k++] : 0));
            for (; k < columns.Length; k++)
            {
                AddIfInside(builder, columns[k], values[k]);
            }

            builder.EndRow();
        }

        return builder.Build(indices.Length);
    }

    private void AddIfInside(MatrixBuilder builder, int column, double value) => builder.Add(placeOf[column], placeOf[column] == Outside ? 0 : value);
}
