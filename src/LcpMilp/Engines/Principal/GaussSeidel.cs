using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Projected Gauss-Seidel: each zᵢ in turn is set so that wᵢ = 0, within its bounds. It needs no factors, so it is the quickest way
/// on a large sparse matrix with a strong diagonal. It gives up as soon as its rate of progress cannot reach the end in time.
/// On a symmetric matrix it lengthens its steps as that rate suggests, which is successive over-relaxation.
/// </summary>
internal sealed class GaussSeidel
{
    public const string Name = "gauss-seidel";

    /// <summary>The rate of progress is measured over this many sweeps at least.</summary>
    private const int Window = 8;

    /// <summary>It goes on well past the tolerance, so that its point is about as accurate as a factorisation's.</summary>
    private const double Converged = 1e-15;

    private const double StandInShare = 1e-3;
    private const double MostRelaxation = 1.98;

    /// <summary>A change of the relaxation by less than this share of its distance from 2 does not repay the disturbance.</summary>
    private const double LeastChange = 0.15;

    private readonly MixedLcp problem;

    /// <summary>The diagonal of M, with a small positive stand-in where that is not positive, so that such a variable runs to a bound.</summary>
    private readonly double[] diagonal;
    private bool? isSymmetric;
    private double relaxation = 1;

    private GaussSeidel(MixedLcp problem, double[] diagonal, double[]? start)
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

    /// <summary>Null unless each variable has a positive diagonal entry or two bounds.</summary>
    public static GaussSeidel? For(MixedLcp problem, double[]? start)
    {
        double[]? diagonal = null;
        for (int i = 0; i < problem.Order; i++)
        {
            double entry = problem.M[i, i];
            if (entry <= 0 && double.IsInfinity(problem.Upper[i] - problem.Lower[i]))
            {
                return null;
            }

            (diagonal ??= new double[problem.Order])[i] = entry > 0 ? entry : StandInShare * PowerOfTwo.Near(PowerOfTwo.Largest(problem.M.ValuesOf(i)));
        }

        return new GaussSeidel(problem, diagonal ?? [], start);
    }

    /// <summary>Each sweep counts as a pivot.</summary>
    public Outcome Run(IPointCheck check, SolveContext context, int mostSweeps)
    {
        int window = Math.Max(Window, mostSweeps / 50);
        double first = 0, earlier = 0;
        for (int sweeps = 0; sweeps < mostSweeps; sweeps++)
        {
            if (!context.TryPivot())
            {
                check.Offer(Z);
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
                bool hasChanged = earlier > 0 && TryRelaxMore(Math.Pow(step / earlier, 1.0 / window));
                if (earlier != 0 && !hasChanged && !(step * Math.Pow(step / earlier, windowsLeft) <= Converged * size))
                {
                    break;
                }

                // Over-relaxation by ω gains at best a factor of ω − 1 a sweep.
                if (hasChanged && step * Math.Pow(relaxation - 1, mostSweeps - sweeps) > Converged * size)
                {
                    break;
                }

                // The window after a change shows the change, not the rate.
                earlier = hasChanged ? 0 : step;
            }
        }

        return check.Accepts(Z) ? Outcome.Solved(Z) : Outcome.Unknown(StopReason.IncompleteMethod, "Gauss-Seidel converges too slowly");
    }

    /// <summary>Young's relation gives the Jacobi method's rate from the one observed, and from that the best relaxation.</summary>
    private bool TryRelaxMore(double rate)
    {
        double jacobi = (rate + relaxation - 1) / (relaxation * Math.Sqrt(rate));
        double best = Math.Min(MostRelaxation, 2 / (1 + Math.Sqrt(1 - (jacobi * jacobi))));
        bool pays = rate < 1 && rate > relaxation - 1 && best - relaxation > LeastChange * (2 - relaxation) && (isSymmetric ??= problem.M.IsSymmetric());
        relaxation = pays ? best : relaxation;
        return pays;
    }

    /// <summary>The sums of the changes and of the values, each times its diagonal entry.</summary>
    private (double Step, double Size) Sweep()
    {
        double[] z = Z, q = problem.Q.Raw(), lower = problem.Lower.Raw(), upper = problem.Upper.Raw();
        double step = 0, size = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double w = Residuals.Row(problem.M, i, q[i], z).Value;
            double next = Fast.Min(Fast.Max(z[i] - (w * (relaxation / diagonal[i])), lower[i]), upper[i]);
            step += diagonal[i] * Math.Abs(next - z[i]);
            size += diagonal[i] * Math.Abs(next);
            z[i] = next;
        }

        return (step, size);
    }
}
