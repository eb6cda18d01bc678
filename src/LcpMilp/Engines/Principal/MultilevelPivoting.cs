using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Block pivoting for problems on grids and meshes, where it would move the edge of the contact region by one cell a round.
/// A coarser problem, which is found from the matrix alone, places that edge nearly right, and sweeps along it do the rest.
/// </summary>
internal static class MultilevelPivoting
{
    private const int LeastOrder = 2000;
    private const int CoarsestOrder = 400;
    private const int MostEntriesPerRow = 40;
    private const int MostCellsOff = 8;

    /// <summary>
    /// A row is one of diffusion if its sum, and that of its positive entries off the diagonal, are this small beside the diagonal.
    /// </summary>
    private const double MostSum = 0.2, MostPositive = 0.35;

    private const double LeastShareOfDiffusion = 0.6;

    /// <summary>
    /// A level with a greater share of the next one's variables is about as dear to factorise, and only passes the guess on.
    /// </summary>
    private const double MostShareSolved = 0.2;

    /// <summary>Whether most rows say that a variable is about the mean of its neighbours.</summary>
    public static bool Suits(MixedLcp problem)
    {
        var m = problem.M;
        if (problem.Order < LeastOrder || m.NonzeroCount > (long)MostEntriesPerRow * problem.Order)
        {
            return false;
        }

        int diffusive = 0;
        for (int i = 0; i < problem.Order; i++)
        {
            double diagonal = m[i, i], sum = 0, positive = -diagonal;
            if (diagonal <= 0)
            {
                return false;
            }

            foreach (double value in m.ValuesOf(i))
            {
                sum += value;
                positive += Fast.Max(value, 0);
            }

            diffusive += Math.Abs(sum) <= MostSum * diagonal && positive <= MostPositive * diagonal ? 1 : 0;
        }

        return diffusive >= LeastShareOfDiffusion * problem.Order;
    }

    /// <summary>Like <see cref="BlockPivoting.Run"/>, for a problem that <see cref="Suits"/>.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, int patience, double[]? start = null)
    {
        var sweeps = new FrontSweeps(problem, context);
        start = start is not null && IsNear(problem, start) ? start : Guess(problem, problem.Order, sweeps, context) ?? start;
        return context.Stop is null ? BlockPivoting.Run(problem, check, context, patience, start, sweeps) : context.Stopped;
    }

    /// <summary>
    /// Whether a start is likely to be better than the coarser problem's guess. If it leaves a share of the rows' violation at zero,
    /// the edge is off by about that share of the mesh's width.
    /// </summary>
    private static bool IsNear(MixedLcp problem, double[] start) =>
        Violation(problem, start) * Math.Sqrt(problem.Order) <= MostCellsOff * Violation(problem, new double[start.Length]);

    private static double Violation(MixedLcp problem, double[] point)
    {
        double[] z = [.. point];
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Math.Clamp(z[i], problem.Lower[i], problem.Upper[i]);
        }

        double sum = 0;
        for (int i = 0; i < z.Length; i++)
        {
            double w = Residuals.Row(problem.M, i, problem.Q[i], z).Value;
            sum += (w < 0 ? z[i] < problem.Upper[i] : z[i] > problem.Lower[i]) ? Math.Abs(w) : 0;
        }

        return sum;
    }

    /// <summary>The coarser problem's solution, interpolated, or null if there is none.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="solvedOrder">The order of the nearest level, this one or finer, that is to be factorised.</param>
    /// <param name="sweeps">The problem's sweeps.</param>
    /// <param name="context">The limits.</param>
    private static double[]? Guess(MixedLcp problem, int solvedOrder, FrontSweeps sweeps, SolveContext context)
    {
        if (problem.Order <= CoarsestOrder || Coarsening.Of(problem.M, problem.M.IsSymmetric(), context) is not { } coarsening)
        {
            return null;
        }

        var coarse = Restrict(problem, coarsening);
        var coarseSweeps = new FrontSweeps(coarse, context);
        bool isWorthSolving = coarse.Order <= MostShareSolved * solvedOrder;
        double[]? guess = Guess(coarse, isWorthSolving ? coarse.Order : solvedOrder, coarseSweeps, context);
        if ((isWorthSolving || guess is null ? Improve(coarse, guess, coarseSweeps, context) : guess) is not { } solved)
        {
            return null;
        }

        double[] z = Interpolate(problem, coarse, coarsening.Interpolation, solved);
        sweeps.Relax(z, sweeps.Front(z));
        return z;
    }

    /// <summary>From a guess, one round is as accurate as the coarse problem itself.</summary>
    private static double[]? Improve(MixedLcp coarse, double[]? guess, FrontSweeps sweeps, SolveContext context)
    {
        const int patience = 4;
        if (guess is null)
        {
            return BlockPivoting.Run(coarse, PointCheck.Any, context, patience, null, sweeps).Point;
        }

        var partition = new Partition(coarse);
        partition.Restart(guess);
        using var solver = BlockPivoting.SolverFor(coarse.M, context);
        if (!BlockPivoting.Evaluate(partition, solver))
        {
            return null;
        }

        partition.FindWrong(strictly: false);
        double[] z = partition.Candidate();
        sweeps.Relax(z, partition.Wrong);
        return z;
    }

    /// <summary>The bounds hold at the kept variables only.</summary>
    private static MixedLcp Restrict(MixedLcp problem, Coarsening coarsening)
    {
        int n = coarsening.Kept.Length;
        double[] q = new double[n], lower = new double[n], upper = new double[n];
        for (int c = 0; c < n; c++)
        {
            q[c] = Residuals.Row(coarsening.Restriction, c, 0, problem.Q.Raw()).Value;
            (lower[c], upper[c]) = (problem.Lower[coarsening.Kept[c]], problem.Upper[coarsening.Kept[c]]);
        }

        return new MixedLcp(coarsening.Matrix, ProblemData.Freeze(q), ProblemData.Freeze(lower), ProblemData.Freeze(upper));
    }

    /// <summary>A variable rests at a bound if all those that it is interpolated from do.</summary>
    private static double[] Interpolate(MixedLcp problem, MixedLcp coarse, ProblemMatrix interpolation, double[] y)
    {
        double[] z = new double[problem.Order];
        for (int i = 0; i < z.Length; i++)
        {
            double lower = problem.Lower[i], upper = problem.Upper[i];
            bool isLow = double.IsFinite(lower), isHigh = double.IsFinite(upper);
            foreach (int c in interpolation.ColumnsOf(i))
            {
                isLow &= y[c] == coarse.Lower[c];
                isHigh &= y[c] == coarse.Upper[c];
            }

            z[i] = isLow ? lower : isHigh ? upper : Math.Clamp(Residuals.Row(interpolation, i, 0, y).Value, lower, upper);
        }

        return z;
    }
}
