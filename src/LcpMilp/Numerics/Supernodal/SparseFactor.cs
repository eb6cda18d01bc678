namespace LcpMilp.Numerics;

/// <summary>
/// A left-looking supernodal factorisation with its pivots on the diagonal: LDLᵀ of a symmetric matrix, and otherwise LDU.
/// That is stable for definite, quasi-definite and strongly monotone matrices. Others need a shift or replaced pivots, and refinement.
/// </summary>
/// <param name="analysis">The pattern.</param>
/// <param name="symmetric">Whether the values will be symmetric. Both triangles are stored all the same.</param>
/// <param name="context">The limits, and the number of threads.</param>
internal sealed unsafe class SparseFactor(SparseAnalysis analysis, bool symmetric, SolveContext context)
{
    private const int Padding = 3;

    /// <summary>Refinement goes on while each step leaves at most this share of the residual.</summary>
    private const double LeastGain = 0.5;

    private PanelWorker[] workers = [];
    private double[] matrixValues = [], lower = [], upper = [], pivots = [], permuted = [], residual = [], trial = [];

    /// <summary>How many pivots the last factorisation replaced.</summary>
    public int Replaced { get; private set; }

    /// <summary>The sign of the determinant of what was last factorised.</summary>
    public int DeterminantSign
    {
        get
        {
            int sign = 1;
            foreach (double pivot in pivots.AsSpan(0, Order))
            {
                sign = pivot < 0 ? -sign : sign;
            }

            return sign;
        }
    }

    private int Order => analysis.Matrix.RowCount;

    /// <summary>Turns to another pattern and keeps the memory, as fresh pages cost about as much as the arithmetic.</summary>
    public void Reuse(SparseAnalysis next, bool isSymmetric) => (analysis, symmetric) = (next, isSymmetric);

    /// <summary>Factorises A + diag(shift). False if a pivot fails, the factors fit no array, or the solve must stop.</summary>
    /// <param name="values">The entries of A, in the places of the analysed matrix's. <see cref="Refine"/> reads them again.</param>
    /// <param name="shift">One entry per row, or empty for none.</param>
    /// <param name="rule">What is asked of the pivots.</param>
    public bool Factorize(double[] values, ReadOnlySpan<double> shift, PivotRule rule)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(values.Length, analysis.Matrix.NonzeroCount);
        ArgumentOutOfRangeException.ThrowIfLessThan(shift.IsEmpty ? Order : shift.Length, Order);
        if (analysis.Entries > Array.MaxLength / 2 || analysis.Layout.Size > Array.MaxLength)
        {
            return false;
        }

        var layout = analysis.Layout;
        matrixValues = values;
        Reserve(layout);
        fixed (double* entries = values, shifts = shift, l = lower, u = symmetric ? lower : upper, d = pivots)
        fixed (int* rows = layout.Rows)
        {
            var job = new FactorJob
            {
                Analysis = analysis,
                Layout = layout,
                Rule = rule,
                Values = entries,
                Shift = shifts,
                Lower = l,
                Upper = u,
                Pivots = d,
                Rows = rows,
            };
            foreach (var worker in workers)
            {
                worker.Begin(job);
            }

            bool isDone = new PanelSchedule(layout, workers, context).Run();
            Replaced = 0;
            Array.ForEach(workers, worker => Replaced += worker.Replaced);
            return isDone;
        }
    }

    /// <summary>Replaces a right-hand side with the solution by the factors.</summary>
    public void Solve(Span<double> values)
    {
        var layout = analysis.Layout;
        int[] vertices = layout.Vertices;
        fixed (double* x = permuted, l = lower, u = symmetric ? lower : upper, d = pivots)
        fixed (int* rows = layout.Rows)
        {
            for (int column = 0; column < vertices.Length; column++)
            {
                x[column] = values[vertices[column]];
            }

            permuted.AsSpan(vertices.Length, Padding).Clear();
            PanelSolves.Forward(layout.Panels, rows, l, x);
            for (int column = 0; column < vertices.Length; column++)
            {
                x[column] /= d[column];
            }

            PanelSolves.Backward(layout.Panels, rows, u, x);
            for (int column = 0; column < vertices.Length; column++)
            {
                values[vertices[column]] = x[column];
            }
        }
    }

    /// <summary>Solves (A + diag(shift)) x = rhs by iterative refinement. Returns the largest residual over the largest of rhs.</summary>
    /// <param name="rhs">The right-hand side.</param>
    /// <param name="x">Receives the best iterate.</param>
    /// <param name="shift">The shift that is meant, without any that only served the factorisation.</param>
    /// <param name="tolerance">The result that is good enough.</param>
    /// <param name="mostSteps">The most solves after the first.</param>
    public double Refine(ReadOnlySpan<double> rhs, Span<double> x, ReadOnlySpan<double> shift, double tolerance = 1e-13, int mostSteps = 10)
    {
        if (residual.Length < Order)
        {
            (residual, trial) = (new double[Order], new double[Order]);
        }

        double size = double.Epsilon;
        foreach (double value in rhs)
        {
            size = Fast.Max(size, Math.Abs(value));
        }

        rhs.CopyTo(x);
        Solve(x);
        double error = FindResidual(rhs, x, shift);
        for (int step = 0; step < mostSteps && error > tolerance * size && !context.ShouldStop(); step++)
        {
            Solve(residual);
            for (int i = 0; i < Order; i++)
            {
                trial[i] = x[i] + residual[i];
            }

            double before = error, after = FindResidual(rhs, trial, shift);
            if (after < before)
            {
                trial.AsSpan(0, Order).CopyTo(x);
                error = after;
            }

            if (after >= LeastGain * before)
            {
                break;
            }
        }

        return error / size;
    }

    private static void Grow(ref double[] array, long length)
    {
        if (array.Length < length)
        {
            // One that grows once is likely to grow again, and pages that are never touched cost nothing.
            long room = array.Length == 0 ? length : Math.Min(Array.MaxLength, length + (length / 2));
            array = [];
            array = GC.AllocateUninitializedArray<double>((int)room);
        }
    }

    private void Reserve(PanelLayout layout)
    {
        Grow(ref lower, layout.Size);
        Grow(ref upper, symmetric ? 0 : layout.Size);
        Grow(ref pivots, Order);
        Grow(ref permuted, Order + Padding);
        int threads = analysis.Work < PanelSchedule.WorkWorthThreads ? 1 : context.Threads;
        if (workers.Length != threads)
        {
            Array.Resize(ref workers, threads);
            workers = Array.ConvertAll(workers, worker => worker ?? new PanelWorker());
        }

        // The index is made on first use, which must not happen on several threads.
        _ = symmetric ? null : analysis.Columns;
    }

    /// <summary>Returns the largest entry, or infinity if one is not a number.</summary>
    private double FindResidual(ReadOnlySpan<double> rhs, ReadOnlySpan<double> x, ReadOnlySpan<double> shift)
    {
        int[] start = analysis.Matrix.RowStart;
        double largest = 0, sum = 0;
        fixed (int* columns = analysis.Matrix.Columns)
        fixed (double* values = matrixValues, point = x[..Order])
        {
            for (int i = 0; i < start.Length - 1; i++)
            {
                double value = shift.IsEmpty ? rhs[i] : rhs[i] - (shift[i] * point[i]);
                for (nint k = start[i], end = start[i + 1]; k < end; k++)
                {
                    value -= values[k] * point[columns[k]];
                }

                residual[i] = value;
                largest = Fast.Max(largest, Math.Abs(value));
                sum += value;
            }
        }

        return double.IsNaN(sum) ? double.PositiveInfinity : largest;
    }
}
