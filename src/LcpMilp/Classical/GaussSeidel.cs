namespace LcpMilp.Classical;

/// <summary>
/// Projected Gauss-Seidel: each zᵢ in turn is set so that wᵢ = 0, within its bounds. It needs no factors, so it is the quickest way
/// on a large sparse matrix with a strong diagonal. It gives up as soon as its rate of progress cannot reach the end in time.
/// </summary>
internal sealed class GaussSeidel
{
    public const string Name = "gauss-seidel";

    /// <summary>The rate of progress is measured over this many sweeps at least.</summary>
    private const int Window = 8;

    /// <summary>It goes on well past the tolerance, so that its point is about as accurate as a factorisation's.</summary>
    private const double Converged = 1e-15;

    private readonly MixedLcp problem;
    private readonly double[] diagonal;

    /// <summary>The diagonal of M must be positive.</summary>
    public GaussSeidel(MixedLcp problem, double[] diagonal, double[]? start)
    {
        (this.problem, this.diagonal) = (problem, diagonal);
        Z = new double[problem.Order];
        for (int i = 0; i < Z.Length; i++)
        {
            Z[i] = Math.Clamp(start?[i] ?? 0, problem.Lower[i], problem.Upper[i]);
        }
    }

    /// <summary>The iterate, from which another run goes on.</summary>
    public double[] Z { get; }

    /// <summary>Whether the steps of the last run shrank, so that the iterate is a good guess.</summary>
    public bool IsConverging { get; private set; }

    /// <summary>Each sweep counts as a pivot.</summary>
    public Outcome Run(IPointCheck check, SolveContext context, int mostSweeps)
    {
        int window = Math.Max(Window, mostSweeps / 50);
        double first = 0, earlier = 0;
        for (int sweeps = 0; sweeps < mostSweeps; sweeps++)
        {
            if (!context.TryPivot())
            {
                return context.Stopped;
            }

            var (step, size) = Sweep();
            first = sweeps == 0 ? step : first;
            IsConverging = step < first;
            if (step <= Converged * size)
            {
                break;
            }

            if (sweeps % window == 0)
            {
                double windowsLeft = (double)(mostSweeps - sweeps) / window;
                if (sweeps > 0 && !(step * Math.Pow(step / earlier, windowsLeft) <= Converged * size))
                {
                    break;
                }

                earlier = step;
            }
        }

        return check.Accepts(Z) ? Outcome.Solved(Z) : Outcome.Unknown(StopReason.IncompleteMethod, "Gauss-Seidel converges too slowly");
    }

    /// <summary>The sums of the changes and of the values, each times its diagonal entry.</summary>
    private (double Step, double Size) Sweep()
    {
        double[] z = Z, q = problem.Q.Raw(), lower = problem.Lower.Raw(), upper = problem.Upper.Raw(), values = problem.M.Values;
        int[] starts = problem.M.RowStart, columns = problem.M.Columns;
        double step = 0, size = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double w = q[i];
            for (int k = starts[i]; k < starts[i + 1]; k++)
            {
                w += values[k] * z[columns[k]];
            }

            double next = Fast.Min(Fast.Max(z[i] - (w / diagonal[i]), lower[i]), upper[i]);
            step += diagonal[i] * Math.Abs(next - z[i]);
            size += diagonal[i] * Math.Abs(next);
            z[i] = next;
        }

        return (step, size);
    }
}
