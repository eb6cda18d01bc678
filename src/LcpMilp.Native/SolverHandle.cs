namespace LcpMilp.Native;

/// <summary>What an <c>lcpmilp_solver</c> points to. It keeps the translated options too, so that a warm solve makes no garbage.</summary>
internal sealed unsafe class SolverHandle : IDisposable
{
    private readonly ReusableSolver solver = new();
    private readonly Watcher watcher = new(default);
    private COptions settings;
    private double[] transposed = [];
    private int isBusy;

    public CResult* Solve(CMatrix* m, double* q, double* lower, double* upper, COptions options)
    {
        if (Interlocked.Exchange(ref isBusy, 1) == 1)
        {
            throw new UnsupportedSolveException("the solver is in use by another call; give each thread its own");
        }

        try
        {
            var matrix = CMatrix.At(m, "M");
            int order = matrix.Rows;
            Prepare(options, order);
            var constants = Input.Required(q, order, "q");
            ReadOnlySpan<double> low = Input.Optional(lower, order), high = Input.Optional(upper, order);
            _ = matrix.IsDense && matrix.Columns == order
                ? solver.Solve(ByRows(matrix), constants, low, high, watcher.Cancellation)
                : solver.Solve(matrix.Copy("M"), constants, low, high, watcher.Cancellation);
            return Results.Of(solver.Last, solver.Z, solver.W);
        }
        finally
        {
            Volatile.Write(ref isBusy, 0);
        }
    }

    public void Dispose() => watcher.Dispose();

    private void Prepare(in COptions options, int order)
    {
        watcher.Begin(options);
        if (!COptions.HaveSameSettings(settings, options))
        {
            solver.Use(options.ToSolveOptions(watcher));
            settings = options;
        }

        if (options.Start is not null)
        {
            solver.StartFrom(Input.Optional(options.Start, order));
        }
    }

    private ReadOnlySpan<double> ByRows(in CMatrix square)
    {
        var entries = square.Entries("M");
        if (square.Layout == Layout.ByRows)
        {
            return entries;
        }

        transposed = transposed.Length >= entries.Length ? transposed : new double[entries.Length];
        for (int i = 0, order = square.Rows; i < order; i++)
        {
            for (int j = 0; j < order; j++)
            {
                transposed[(i * order) + j] = entries[(j * order) + i];
            }
        }

        return transposed.AsSpan(0, entries.Length);
    }
}
