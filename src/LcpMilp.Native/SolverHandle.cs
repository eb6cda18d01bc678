namespace LcpMilp.Native;

/// <summary>What an <c>lcpmilp_solver</c> points to. It keeps the translated options too, so that a warm solve makes no garbage.</summary>
internal sealed unsafe class SolverHandle : IDisposable
{
    private readonly ReusableSolver solver = new();
    private readonly Watcher watcher = new(default);
    private COptions settings;
    private double[] transposed = [];
    private ProblemMatrix? sparse;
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
            Prepare(options);
            var constants = Input.Required(q, order, "q");
            var step = new StepOptions
            {
                Lower = Input.Optional(lower, order),
                Upper = Input.Optional(upper, order),
                FrictionIndex = options.ReadFrictionIndex(order),
                Start = Input.Optional(options.Start, order),
                TimeLimit = options.ReadTimeLimit(),
                Cancellation = watcher.Cancellation,
            };
            _ = matrix.IsDense && matrix.Columns == order
                ? solver.Step(ByRows(matrix), constants, step)
                : solver.Step(sparse = matrix.Copy("M", sparse), constants, step);
            return Results.Of(solver.Last, solver.Z, solver.W);
        }
        finally
        {
            Volatile.Write(ref isBusy, 0);
        }
    }

    public void Dispose() => watcher.Dispose();

    private void Prepare(in COptions options)
    {
        watcher.Begin(options);
        if (!COptions.HaveSameSettings(settings, options))
        {
            solver.Use(options.ToSolveOptions(watcher));
            settings = options;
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
