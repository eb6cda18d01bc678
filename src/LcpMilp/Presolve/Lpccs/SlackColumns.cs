using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>
/// An LPCC pairs variables, so a row that is paired arrives as an equation aᵀx + cs = b with a slack s of its own. Here the row's
/// variable aᵀx − b = −cs takes over the slack's bounds and pairs, which spares the tableau a slot. No number is rounded.
/// </summary>
internal sealed class SlackColumns : IReduction
{
    /// <summary>The rounding error of a row, against its terms.</summary>
    private const double SumError = 4e-16;

    private readonly PairedSystem full;

    /// <summary>For each variable of the full system, the variable that stands for it.</summary>
    private readonly int[] image;

    /// <summary>For each variable of the full system: its image = factor × it.</summary>
    private readonly double[] factor;

    public SlackColumns(PairedSystem system)
    {
        full = system;
        factor = new double[system.Variables];
        factor.AsSpan().Fill(1);
        int[] rowOfSlack = FindSlacks();
        int columns = rowOfSlack.Count(row => row < 0);
        image = new int[system.Variables];
        for (int v = 0, kept = 0; v < image.Length; v++)
        {
            image[v] = v < system.Columns && rowOfSlack[v] >= 0 ? columns + rowOfSlack[v] : kept++;
        }

        Reduced = Reduce(columns);
    }

    public PairedSystem Reduced { get; }

    public double[] Expand(ReadOnlySpan<double> columns, bool isRay)
    {
        double[] point = new double[full.Columns];
        for (int j = 0; j < point.Length; j++)
        {
            int row = image[j] - Reduced.Columns;
            if (row < 0)
            {
                point[j] = columns[image[j]];
                continue;
            }

            var (value, size) = Residuals.Row(Reduced.Matrix, row, isRay ? 0 : Reduced.Constant[row], columns);
            double slack = value / factor[j];
            double noise = ((Rounding.Margin * Math.Min(size, Rounding.OrdinarySize)) + (SumError * size)) / Math.Abs(factor[j]);
            double lower = isRay && double.IsFinite(full.Lower[j]) ? 0 : full.Lower[j];
            double upper = isRay && double.IsFinite(full.Upper[j]) ? 0 : full.Upper[j];
            double within = isRay && Math.Abs(slack) <= noise ? 0 : slack + 0.0;
            point[j] = slack <= lower + noise ? lower : slack >= upper - noise ? upper : within;
        }

        return point;
    }

    private static bool MultipliesExactly(double entry, double bound) => !double.IsNaN(ExactSum.Add(0, entry, bound));

    /// <summary>For each column, the equation whose slack it is, or −1. A paired column is preferred.</summary>
    private int[] FindSlacks()
    {
        var byColumn = full.Matrix.Transpose();
        var index = new PairIndex(full);
        int[] rowOfSlack = new int[full.Columns];
        rowOfSlack.AsSpan().Fill(-1);
        bool[] hasSlack = new bool[full.Rows];
        List<int> candidates = [], unpaired = [];
        for (int j = 0; j < full.Columns; j++)
        {
            (index.PairsOf(j).IsEmpty ? unpaired : candidates).Add(j);
        }

        candidates.AddRange(unpaired);
        foreach (int j in candidates.Except(full.Integers))
        {
            if (byColumn.ColumnsOf(j) is not [int row] || hasSlack[row] || full.Cost?[j] is not (null or 0))
            {
                continue;
            }

            double entry = byColumn.ValuesOf(j)[0];
            bool isEquation = full.Lower[full.Columns + row] == full.Upper[full.Columns + row] && full.Constant[row] == 0;
            if (isEquation && MultipliesExactly(entry, full.Lower[j]) && MultipliesExactly(entry, full.Upper[j]))
            {
                (rowOfSlack[j], hasSlack[row], factor[j]) = (row, true, -entry);
            }
        }

        return rowOfSlack;
    }

    private PairedSystem Reduce(int columns)
    {
        double[] constant = [.. full.Constant], cost = new double[columns], lower = new double[columns + full.Rows], upper = new double[lower.Length];

        // Downwards, so that a slack's bounds replace those of its row.
        for (int v = full.Variables - 1; v >= 0; v--)
        {
            int to = image[v];
            if (to < columns)
            {
                cost[to] = full.Cost?[v] ?? 0;
            }
            else if (v < full.Columns)
            {
                constant[to - columns] = -lower[to];
            }

            double first = factor[v] * full.Lower[v], second = factor[v] * full.Upper[v];
            (lower[to], upper[to]) = factor[v] > 0 ? (first, second) : (second, first);
        }

        Side Image(Side side) => side.IsUpper == (factor[side.Variable] > 0) ? Side.Upper(image[side.Variable]) : Side.Lower(image[side.Variable]);
        Pair[] pairs = Array.ConvertAll(full.Pairs, pair => new Pair(Image(pair.First), Image(pair.Second)));
        return new PairedSystem(WithoutSlacks(columns), constant, lower, upper, pairs)
        { Integers = Array.ConvertAll(full.Integers, j => image[j]), Cost = cost, Rounding = full.Rounding };
    }

    private ProblemMatrix WithoutSlacks(int columns)
    {
        var matrix = new MatrixBuilder(full.Rows, full.Matrix.NonzeroCount);
        for (int i = 0; i < full.Rows; i++)
        {
            for (int k = full.Matrix.RowStart[i]; k < full.Matrix.RowStart[i + 1]; k++)
            {
                if (image[full.Matrix.Columns[k]] is var column && column < columns)
                {
                    matrix.Add(column, full.Matrix.Values[k]);
                }
            }

            matrix.EndRow();
        }

        return matrix.Build(columns);
    }
}
