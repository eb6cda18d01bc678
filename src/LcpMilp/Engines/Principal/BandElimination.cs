using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// Gaussian elimination along a <see cref="Band"/> that decides on the way which variables rest at a bound: each is tried with all
/// before it solved for, and those after it as they were. So one pass moves a free boundary any distance in its direction, where block
/// pivoting would move it by one node. Passes alternate in direction. On an M-matrix with bounds on one side they rise to the solution.
/// It keeps its memory, and the direction that ended the last solve.
/// </summary>
internal sealed class BandElimination(Band band)
{
    public const string Name = "band-elimination";

    /// <summary>A row that misses by no more than this share of its terms holds.</summary>
    private const double Slight = 1e-13;

    private const double Vanishing = 1e-290;

    /// <summary>How many passes in a row may fail to reach a new least number of rows that miss.</summary>
    private const int Patience = 3, PatienceOnZMatrix = 24;

    private readonly int order = band.Matrix.RowCount;

    /// <summary>For each variable in its turn, a constant and the factors of the next ones, by which it follows from those.</summary>
    private readonly double[] eliminated = GC.AllocateUninitializedArray<double>(band.Matrix.RowCount * (band.Width + 1));
    private double[][]? reordered;
    private int direction = 1;

    /// <summary>Turns to another band of the same order, if that fits its memory.</summary>
    public bool TryReload(Band next)
    {
        band = next.Width <= (eliminated.Length / order) - 1 ? next : band;
        return band == next;
    }

    /// <summary>Moves z to a point that looks like a solution. If it fails, z is the last one met. Each pass counts as a pivot.</summary>
    public bool TrySolve(MixedLcp problem, double[] z, SolveContext context)
    {
        double[] q = problem.Q.Raw(), lower = problem.Lower.Raw(), upper = problem.Upper.Raw();
        if (band.Sequence is not { } sequence)
        {
            return TrySolve(q, lower, upper, z, context);
        }

        var own = reordered ??= [new double[order], new double[order], new double[order], new double[order]];
        for (int k = 0; k < order; k++)
        {
            int i = sequence[k];
            (own[0][k], own[1][k], own[2][k], own[3][k]) = (q[i], lower[i], upper[i], z[i]);
        }

        bool isSolved = TrySolve(own[0], own[1], own[2], own[3], context);
        for (int k = 0; k < order; k++)
        {
            z[sequence[k]] = own[3][k];
        }

        return isSolved;
    }

    private bool TrySolve(double[] q, double[] lower, double[] upper, double[] z, SolveContext context)
    {
        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Fast.Min(Fast.Max(z[i], lower[i]), upper[i]);
        }

        int patience = band.IsZMatrix ? PatienceOnZMatrix : Patience;
        for (int fewest = int.MaxValue, idle = 0; idle < patience; direction = -direction)
        {
            if (!context.TryPivot() || !Eliminate(q, lower, upper, z))
            {
                return false;
            }

            int wrong = CountWrong(q, lower, upper, z, isWhole: Substitute(lower, upper, z));
            if (wrong == 0)
            {
                return true;
            }

            (fewest, idle) = wrong < fewest - (fewest / 8) ? (wrong, 0) : (fewest, idle + 1);
        }

        return false;
    }

    /// <summary>False at a pivot that is not positive, or a value that overflows.</summary>
    private bool Eliminate(double[] q, double[] lower, double[] upper, double[] z)
    {
        var (start, columns, values) = (band.Matrix.RowStart, band.Matrix.Columns, band.Matrix.Values);
        int width = band.Width, stride = width + 1, step = direction;
        double[] done = eliminated;
        Span<double> row = stackalloc double[(2 * width) + 1];
        for (int turn = 0, i = step > 0 ? 0 : order - 1; turn < order; turn++, i += step)
        {
            for (int k = start[i], end = start[i + 1]; k < end; k++)
            {
                row[width + ((columns[k] - i) * step)] = values[k];
            }

            double rest = -q[i];
            for (int back = Math.Min(width, turn); back > 0; back--)
            {
                int at = (turn - back) * stride, place = width - back;
                double factor = row[place];
                row[place] = 0;
                rest -= factor * done[at];
                for (int k = 1; k <= width; k++)
                {
                    row[place + k] -= factor * done[at + k];
                }
            }

            double pivot = row[width], inverse = 1 / pivot, trial = rest;
            row[width] = 0;
            for (int k = Math.Min(width, order - 1 - turn); k > 0; k--)
            {
                trial -= row[width + k] * z[i + (k * step)];
            }

            if (!(pivot > 0) || !double.IsFinite(trial *= inverse))
            {
                return false;
            }

            if (trial < lower[i] || trial > upper[i])
            {
                (done[turn * stride], inverse) = (trial < lower[i] ? lower[i] : upper[i], 0);
            }
            else
            {
                done[turn * stride] = rest * inverse;
            }

            for (int k = 1; k <= width; k++)
            {
                (done[(turn * stride) + k], row[width + k]) = (row[width + k] * inverse, 0);
            }
        }

        return true;
    }

    /// <summary>Whether no value had to be moved into its bounds.</summary>
    private bool Substitute(double[] lower, double[] upper, double[] z)
    {
        int width = band.Width, step = direction;
        double[] done = eliminated;
        bool isWhole = true;
        for (int turn = order - 1, i = step > 0 ? order - 1 : 0; turn >= 0; turn--, i -= step)
        {
            int at = turn * (width + 1);
            double value = done[at];
            for (int k = Math.Min(width, order - 1 - turn); k > 0; k--)
            {
                value -= done[at + k] * z[i + (k * step)];
            }

            // Adding zero turns a negative zero into the plain one.
            z[i] = Fast.Min(Fast.Max(value, lower[i]), upper[i]) + 0.0;
            isWhole &= z[i] == value;
        }

        return isWhole;
    }

    /// <summary>After a whole substitution, the rows of the variables between their bounds hold by construction.</summary>
    private int CountWrong(double[] q, double[] lower, double[] upper, double[] z, bool isWhole)
    {
        int wrong = 0;
        for (int i = 0; i < z.Length; i++)
        {
            if (isWhole && z[i] > lower[i] && z[i] < upper[i])
            {
                continue;
            }

            var (w, size) = Residuals.Row(band.Matrix, i, q[i], z);

            // A solution that decays along the band ends among numbers too small to have all their digits.
            double slack = (Slight * size) + Vanishing;
            wrong += (!(w >= -slack) & z[i] < upper[i]) | (w > slack & z[i] > lower[i]) ? 1 : 0;
        }

        return wrong;
    }
}
