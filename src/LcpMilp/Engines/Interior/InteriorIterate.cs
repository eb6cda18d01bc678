using System.Runtime.CompilerServices;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>A finite bound.</summary>
/// <param name="Value">The bound.</param>
/// <param name="Variable">Its variable.</param>
/// <param name="Sense">One for a lower bound, minus one for an upper.</param>
/// <param name="Side">The sign of the variable's side.</param>
internal readonly record struct FiniteBound(double Value, int Variable, sbyte Sense, sbyte Side);

/// <summary>
/// The iterate of the interior-point method. Each finite bound has a slack s and a multiplier y, both positive, and the method drives
/// s = ±(z − bound), q + Mz = Σ ±y and sy = 0 to hold together. Eliminating s and y leaves a system with M + diag(Σ y/s).
/// </summary>
internal sealed class InteriorIterate
{
    /// <summary>A side smaller than this, in balanced units, may be on its way to zero.</summary>
    public const double LeastSize = 1e-8;

    /// <summary>Residuals below this are as small as they will get, while the gap goes on to tell the variables apart.</summary>
    public const double SettledResidual = 1e-11;

    private const double LeastTerms = 1e-3;

    /// <summary>A difference this small against its terms is rounding.</summary>
    private const double Rounding = 4e-16;

    private readonly MixedLcp problem;
    private readonly sbyte[] signs;

    public InteriorIterate(BalancedProblem balanced)
    {
        (problem, signs) = (balanced.Problem, balanced.Structure.Signs);
        int n = problem.Order, count = 0;
        (Z, Residual, Diagonal, RowSizes) = (new double[n], new double[n], new double[n], new double[n]);
        var bounds = new FiniteBound[2 * n];
        for (int i = 0; i < n; i++)
        {
            double lower = problem.Lower[i], upper = problem.Upper[i];
            if (double.IsFinite(lower))
            {
                bounds[count++] = new FiniteBound(lower, i, 1, signs[i]);
            }

            if (double.IsFinite(upper))
            {
                bounds[count++] = new FiniteBound(upper, i, -1, signs[i]);
            }
        }

        Bounds = bounds[..count];
        (Slacks, Multipliers, SlackResidual) = (new double[count], new double[count], new double[count]);
    }

    public FiniteBound[] Bounds { get; }

    public double[] Z { get; }

    public double[] Slacks { get; }

    public double[] Multipliers { get; }

    /// <summary>q + Mz − Σ ±y, as of the last <see cref="Measure"/>, like all that follows.</summary>
    public double[] Residual { get; }

    /// <summary>±(z − bound) − s.</summary>
    public double[] SlackResidual { get; }

    /// <summary>Σ y/s.</summary>
    public double[] Diagonal { get; }

    /// <summary>The sum of the magnitudes of each row's terms, plus a floor.</summary>
    public double[] RowSizes { get; }

    /// <summary>The mean of sy.</summary>
    public double Gap { get; private set; }

    /// <summary>The sum of sy, against the terms of zᵀ(q + Mz).</summary>
    public double RelativeGap { get; private set; }

    /// <summary>The largest residual in each side's rows, against the row's terms.</summary>
    public BySide Infeasibility { get; private set; }

    /// <summary>The largest residual of a slack, against its terms.</summary>
    public double SlackInfeasibility { get; private set; }

    /// <summary>The root mean square of each side's variables.</summary>
    public BySide Size { get; private set; }

    public double Error => Math.Max(Math.Max(RelativeGap, SlackInfeasibility), Infeasibility.Most);

    public void Measure()
    {
        double terms = MeasureRows();
        double products = MeasureBounds();
        var floor = new BySide(Floor(1), Floor(-1));
        BySide infeasibility = default;
        for (int i = 0; i < Z.Length; i++)
        {
            RowSizes[i] += floor.Of(signs[i]);
            infeasibility.Raise(signs[i], Math.Abs(Residual[i]) / RowSizes[i]);
        }

        Infeasibility = infeasibility;
        Gap = products / Math.Max(1, Bounds.Length);
        RelativeGap = products / (terms + (LeastTerms * floor.Least));
        Size = new BySide(RootMeanSquare(1), RootMeanSquare(-1));
    }

    /// <summary>The mean of sy after a step.</summary>
    public double GapAfter(NewtonDirection direction, BySide length)
    {
        double sum = 0;
        for (int b = 0; b < Bounds.Length; b++)
        {
            sum += ProductAfter(b, direction, length);
        }

        return sum / Math.Max(1, Bounds.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ProductAfter(int bound, NewtonDirection direction, BySide length)
    {
        sbyte side = Bounds[bound].Side;
        return (Slacks[bound] + (length.Of(side) * direction.Slacks[bound]))
            * (Multipliers[bound] + (length.Opposite(side) * direction.Multipliers[bound]));
    }

    public void Step(NewtonDirection direction, BySide length)
    {
        for (int i = 0; i < Z.Length; i++)
        {
            Z[i] += length.Of(signs[i]) * direction.Z[i];
        }

        for (int b = 0; b < Bounds.Length; b++)
        {
            Slacks[b] += length.Of(Bounds[b].Side) * direction.Slacks[b];
            Multipliers[b] += length.Opposite(Bounds[b].Side) * direction.Multipliers[b];
        }
    }

    /// <summary>Puts each variable where its slack says, and measures the iterate. No variable may have two bounds.</summary>
    public void FollowSlacks()
    {
        for (int b = 0; b < Bounds.Length; b++)
        {
            Z[Bounds[b].Variable] = Bounds[b].Value + (Bounds[b].Sense * Slacks[b]);
        }

        Measure();
    }

    /// <summary>Returns the size of the terms of zᵀ(q + Mz).</summary>
    private double MeasureRows()
    {
        double[] z = Z, residual = Residual, sizes = RowSizes, q = problem.Q.Raw();
        double terms = 0;
        Vectors.Multiply(problem.M, z, residual, sizes);
        for (int i = 0; i < z.Length; i++)
        {
            terms += Math.Abs(q[i] * z[i]) + Math.Abs(residual[i] * z[i]);
            (residual[i], sizes[i]) = (residual[i] + q[i], sizes[i] + Math.Abs(q[i]));
        }

        return terms;
    }

    /// <summary>Returns the sum of sy.</summary>
    private double MeasureBounds()
    {
        double[] z = Z, residual = Residual, diagonal = Diagonal;
        double products = 0, slackError = 0;
        Array.Clear(diagonal);
        for (int b = 0; b < Bounds.Length; b++)
        {
            var (value, i, sense, _) = Bounds[b];
            double slack = Slacks[b], multiplier = Multipliers[b];
            double error = (sense * (z[i] - value)) - slack, size = Math.Abs(value) + Math.Abs(z[i]);
            SlackResidual[b] = Math.Abs(error) > Rounding * size ? error : 0;
            slackError = Fast.Max(slackError, Math.Abs(error) / (1 + size));
            residual[i] -= sense * multiplier;
            diagonal[i] += multiplier / slack;
            products += slack * multiplier;
        }

        SlackInfeasibility = slackError;
        return products;
    }

    /// <summary>The size that every row of a side counts as having: one, unless balancing has overrated the side.</summary>
    private double Floor(sbyte side)
    {
        double sum = 0, count = 0;
        for (int i = 0; i < signs.Length; i++)
        {
            (sum, count) = signs[i] == side ? (sum + RowSizes[i], count + 1) : (sum, count);
        }

        return count == 0 ? 1 : Math.Clamp(sum / count, LeastSize, 1);
    }

    private double RootMeanSquare(sbyte side)
    {
        double sum = 0, count = 0;
        for (int i = 0; i < signs.Length; i++)
        {
            (sum, count) = signs[i] == side ? (sum + (Z[i] * Z[i]), count + 1) : (sum, count);
        }

        return Math.Sqrt(sum / Math.Max(1, count));
    }
}
