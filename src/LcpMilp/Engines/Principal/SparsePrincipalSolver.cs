using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Uses the supernodal factors while diagonal pivots are accurate, and otherwise the simplex method's LU, which chooses its pivots.
/// A block is analysed once, and the next block inherits its order of elimination for as long as that stays good.
/// </summary>
internal sealed class SparsePrincipalSolver : PrincipalSolver
{
    private const int Outside = -1;
    private const int LiftExponent = 100;
    private const int ExpectedFactorisations = 5;

    /// <summary>
    /// A pivot that cancels to this share of its diagonal entry is left to the LU that chooses, to call it singular or not.
    /// </summary>
    private const double DoubtfulShare = 1e-10;

    /// <summary>Diagonal pivots are accurate if a trial solve leaves no more than this share of its right-hand side.</summary>
    private const double TrialResidual = 1e-11;

    /// <summary>About what a fresh ordering costs for each nonzero of the block.</summary>
    private const double OrderingNanoseconds = 60;

    private readonly ProblemMatrix matrix;
    private readonly long fillLimit;
    private readonly SolveContext context;
    private readonly int[] placeOf;
    private int[] analysedIndices = [];
    private SparseAnalysis? analysis;
    private SparseFactor? factor;
    private BasisFactor? lu;
    private IndexedVector? work;
    private bool needsChosenPivots;

    /// <summary>The time of a factorisation for each index, when the order was last found afresh.</summary>
    private double freshNanoseconds;

    public SparsePrincipalSolver(ProblemMatrix matrix, long fillLimit, SolveContext context, bool solvesTransposed = false)
    {
        (this.matrix, this.fillLimit, this.context) = (matrix, fillLimit, context);
        placeOf = new int[matrix.RowCount];
        MayBeDefinite = matrix.IsSymmetric();

        // The supernodal LU has no transposed solve.
        needsChosenPivots = solvesTransposed && !MayBeDefinite;
    }

    public override double RowTimes(int row, double[] x) => Residuals.Row(matrix, row, 0, x).Value;

    public override bool FactorizeDefinite(in PrincipalBlock block) =>
        Analyse(block.Indices) && FactorizeOnDiagonal(block, symmetric: true, new PivotRule(LeastShare: block.SingularShare));

    public override void Solve(Span<double> values) => Solve(values, transposed: false);

    public override void SolveTransposed(Span<double> values) => Solve(values, transposed: true);

    private void Solve(Span<double> values, bool transposed)
    {
        if (lu is null)
        {
            factor!.Solve(values);
            return;
        }

        // The LU drops values that are tiny next to one, and here they matter, so the right-hand side is lifted far above that.
        double unit = PowerOfTwo.Near(Math.ScaleB(PowerOfTwo.Largest(values), -LiftExponent));
        work ??= new IndexedVector(matrix.RowCount);
        for (int place = 0; place < values.Length; place++)
        {
            work.Append(place, values[place] / unit);
        }

        if (transposed)
        {
            lu.Solve(work);
        }
        else
        {
            lu.SolveTransposed(work);
        }

        for (int place = 0; place < values.Length; place++)
        {
            values[place] = work.Values[place] * unit;
        }

        work.Clear();
    }

    protected override bool FactorizeAny(in PrincipalBlock block)
    {
        if (!Analyse(block.Indices))
        {
            return false;
        }

        var eitherSign = new PivotRule(new sbyte[block.Indices.Length], LeastShare: DoubtfulShare);
        needsChosenPivots = needsChosenPivots || !FactorizeOnDiagonal(block, symmetric: false, eitherSign) || !IsAccurate(block);
        return !needsChosenPivots || (!context.ShouldStop() && FactorizeWithChosenPivots(block));
    }

    private bool FactorizeOnDiagonal(in PrincipalBlock block, bool symmetric, PivotRule rule)
    {
        lu = null;
        factor ??= new SparseFactor(analysis!, symmetric, context);
        factor.Reuse(analysis!, symmetric);
        return factor.Factorize(analysis!.Matrix.Values, block.Shift, rule);
    }

    private bool IsAccurate(in PrincipalBlock block)
    {
        var random = new SplitMix(0);
        double[] x = new double[block.Indices.Length], rhs = new double[x.Length];
        for (int place = 0; place < x.Length; place++)
        {
            x[place] = random.NextDouble() - 0.5;
        }

        for (int place = 0; place < x.Length; place++)
        {
            rhs[place] = Residuals.Row(analysis!.Matrix, place, block.ShiftAt(place) * x[place], x).Value;
        }

        return factor!.Refine(rhs, x, block.Shift, mostSteps: 0) <= TrialResidual;
    }

    /// <summary>The rows go in as columns, so it is the transposed solve that answers.</summary>
    private bool FactorizeWithChosenPivots(in PrincipalBlock block)
    {
        lu = new BasisFactor(analysis!.Matrix.WithShift(block.Shift))
        {
            DependenceTolerance = block.SingularShare,
            GiveUp = entries => entries > 2 * fillLimit || context.ShouldStop(),
        };
        return lu.Factorize(Indices.Below(block.Indices.Length)) == 0;
    }

    /// <summary>False if the block is not to be factorised.</summary>
    private bool Analyse(ReadOnlySpan<int> indices)
    {
        if (analysis is null || !indices.SequenceEqual(analysedIndices))
        {
            var rows = Extract(indices);
            analysis = InInheritedOrder(rows) ?? InFreshOrder(rows);
            analysedIndices = [.. indices];
            IsTooFull = analysis?.Entries > fillLimit;
        }

        return analysis is not null && !IsTooFull && !context.ShouldStop();
    }

    private SparseAnalysis? InFreshOrder(ProblemMatrix rows)
    {
        var fresh = SparseAnalysis.Of(rows, context, ExpectedFactorisations);
        freshNanoseconds = (fresh?.Nanoseconds(MayBeDefinite) ?? 0) / Math.Max(1, rows.RowCount);
        return fresh;
    }

    /// <summary>The last block's order, adapted. Null if a fresh order would pay.</summary>
    private SparseAnalysis? InInheritedOrder(ProblemMatrix rows)
    {
        if (analysis is null || InheritedOrder.Of(rows, analysis.Sequence, analysedIndices, placeOf) is not { } sequence)
        {
            return null;
        }

        var inherited = SparseAnalysis.InOrder(rows, sequence);
        double affordable = (freshNanoseconds * rows.RowCount) + (OrderingNanoseconds * rows.NonzeroCount);
        return inherited.Entries <= fillLimit && inherited.Nanoseconds(MayBeDefinite) <= affordable ? inherited : null;
    }

    private ProblemMatrix Extract(ReadOnlySpan<int> indices)
    {
        placeOf.AsSpan().Fill(Outside);
        int room = 0, count = 0;
        for (int place = 0; place < indices.Length; place++)
        {
            placeOf[indices[place]] = place;
            room += matrix.ColumnsOf(indices[place]).Length;
        }

        if (indices.Length == matrix.RowCount)
        {
            return matrix;
        }

        int[] start = new int[indices.Length + 1], columns = GC.AllocateUninitializedArray<int>(room);
        double[] values = GC.AllocateUninitializedArray<double>(room);
        for (int place = 0; place < indices.Length; place++)
        {
            for (int k = matrix.RowStart[indices[place]], end = matrix.RowStart[indices[place] + 1]; k < end; k++)
            {
                int column = columns[count] = placeOf[matrix.Columns[k]];
                values[count] = matrix.Values[k];
                count += column == Outside ? 0 : 1;
            }

            start[place + 1] = count;
        }

        return new ProblemMatrix(indices.Length, start, columns, values);
    }
}
