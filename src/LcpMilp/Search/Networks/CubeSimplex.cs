using System.Runtime.Intrinsics;
using LcpMilp.Numerics;

namespace LcpMilp.Networks;

/// <summary>
/// The dual simplex method for a small dense LP over the unit cube, which is built afresh many thousand times a second and allocates
/// nothing. The cost and the rows are affine forms with their constants in entry 0, and no row may be positive. It only suggests
/// multipliers and a point, and vouches for neither.
/// </summary>
internal sealed class CubeSimplex
{
    private const double Miss = 1e-13, SmallestPivot = 1e-9, CostSlack = 1e-13;
    private const int PivotsPerLine = 4;

    /// <summary>Line 0 is the cost. Each other is a basic variable: its value, and its rates along the nonbasic ones.</summary>
    private double[] tableau = [];
    private double[] squaredNorm = [];

    /// <summary>A positive name is a column, and a negative one is the slack of that row.</summary>
    private int[] basic = [];
    private int[] nonbasic = [];

    /// <summary>The way in which each nonbasic variable can move.</summary>
    private double[] direction = [];
    private int columns;
    private int stride;

    public int Rows { get; private set; }

    public int Pivots { get; private set; }

    /// <summary>By row, from 1. If there is no point, they show that.</summary>
    public double[] Multipliers { get; private set; } = [];

    /// <summary>By column, from 1.</summary>
    public double[] Point { get; private set; } = [];

    public Span<double> Cost => Line(0);

    public void Reset(int columnCount, int mostRows)
    {
        (columns, stride, Rows, Pivots) = (columnCount, Kernels.Padded(columnCount), 0, 0);
        if (tableau.Length < stride * (mostRows + 1) || basic.Length <= mostRows || nonbasic.Length < stride)
        {
            int lines = Math.Max(mostRows + 1, basic.Length), width = Math.Max(stride, nonbasic.Length);
            (tableau, squaredNorm, basic, Multipliers) = (new double[lines * width], new double[lines], new int[lines], new double[lines]);
            (nonbasic, direction, Point) = (new int[width], new double[width], new double[width]);
        }

        Cost.Clear();
    }

    /// <summary>A row of zeros, to be filled in.</summary>
    public Span<double> AddRow()
    {
        var row = Line(++Rows);
        row.Clear();
        return row;
    }

    /// <summary>False if there seems to be no point. It stops early once the cost is above <paramref name="enough"/>.</summary>
    public bool Minimise(double enough)
    {
        Begin();
        int stuck = 0;
        while (stuck == 0 && Pivots < PivotsPerLine * (Rows + columns) && !(tableau[0] > enough) && Leaving() is > 0 and int line)
        {
            int place = Entering(line);
            stuck = place == 0 ? line : 0;
            if (place > 0)
            {
                Pivot(line, place);
            }
        }

        Read(stuck);
        return stuck == 0;
    }

    private Span<double> Line(int line) => tableau.AsSpan(line * stride, stride);

    /// <summary>Starts from the corner that is best for the cost.</summary>
    private void Begin()
    {
        for (int j = 1; j < columns; j++)
        {
            (nonbasic[j], direction[j]) = (j, tableau[j] < 0 ? -1 : 1);
        }

        for (int line = 0; line <= Rows; line++)
        {
            var row = Line(line);
            double sign = line == 0 ? 1 : -1, value = row[0], norm = 0;
            for (int j = 1; j < columns; j++)
            {
                (value, norm) = (value + (direction[j] < 0 ? row[j] : 0), norm + (row[j] * row[j]));
                row[j] *= sign;
            }

            (row[0], squaredNorm[line], basic[line]) = (sign * value, norm, -line);
        }
    }

    private double Excess(int line)
    {
        double value = tableau[line * stride];
        return value > 1 && basic[line] > 0 ? value - 1 : Fast.Min(value, 0);
    }

    private int Leaving()
    {
        var (best, most) = (0, 0.0);
        for (int line = 1; line <= Rows; line++)
        {
            double excess = Excess(line);
            if (Math.Abs(excess) > Miss && excess * excess > most * (squaredNorm[line] + Miss))
            {
                (best, most) = (line, excess * excess / (squaredNorm[line] + Miss));
            }
        }

        return best;
    }

    /// <summary>Harris's ratio test; 0 if no variable can mend the line.</summary>
    private int Entering(int line)
    {
        var row = Line(line);
        double need = Excess(line) < 0 ? 1 : -1, step = double.PositiveInfinity, largest = SmallestPivot;
        for (int j = 1; j < columns; j++)
        {
            double rate = need * direction[j] * row[j], room = Fast.Max(direction[j] * tableau[j], 0) + CostSlack;
            step = rate > SmallestPivot && room < step * rate ? room / rate : step;
        }

        int best = 0;
        for (int j = 1; j < columns; j++)
        {
            double rate = need * direction[j] * row[j];
            if (rate > largest && direction[j] * tableau[j] <= step * rate)
            {
                (best, largest) = (j, rate);
            }
        }

        return best;
    }

    private void Pivot(int line, int place)
    {
        var pivotRow = Line(line);
        double excess = Excess(line), inverse = 1 / pivotRow[place], move = -excess * inverse;
        for (int j = 1; j < columns; j++)
        {
            pivotRow[j] *= -inverse;
        }

        (pivotRow[0], pivotRow[place]) = (0, inverse);
        for (int other = 0; other <= Rows; other++)
        {
            var row = Line(other);
            double factor = other == line ? 0 : row[place];
            if (factor != 0)
            {
                double value = row[0] + (factor * move);
                (row[0], row[place]) = (0, 0);
                squaredNorm[other] = AddScaledWithNorm(row, factor, pivotRow);
                row[0] = value;
            }
        }

        squaredNorm[line] = AddScaledWithNorm(pivotRow, 0, pivotRow);
        pivotRow[0] = (direction[place] < 0 ? 1 : 0) + move;
        (basic[line], nonbasic[place], direction[place]) = (nonbasic[place], basic[line], excess < 0 ? 1 : -1);
        Pivots++;
    }

    private static double AddScaledWithNorm(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Vector256<double> factors = Vector256.Create(factor), squares = default;
        for (int j = 0; j < target.Length; j += Kernels.Width)
        {
            var sum = Fast.MultiplyAdd(factors, Kernels.At(source, j), Kernels.At(target, j));
            Kernels.Put(target, j, sum);
            squares = Fast.MultiplyAdd(sum, sum, squares);
        }

        return Vector256.Sum(squares);
    }

    /// <summary>Takes the multipliers from this line, which is the cost or one that cannot be mended.</summary>
    private void Read(int source)
    {
        double sign = source > 0 && Excess(source) < 0 ? -1 : 1;
        for (int line = 1; line <= Rows; line++)
        {
            Multipliers[line] = basic[source] == -line ? 1 : 0;
            Point[Math.Max(0, basic[line])] = Math.Clamp(tableau[line * stride], 0, 1);
        }

        for (int j = 1; j < columns; j++)
        {
            Point[Math.Max(0, nonbasic[j])] = direction[j] < 0 ? 1 : 0;
            Multipliers[Math.Max(0, -nonbasic[j])] = Math.Max(0, sign * Line(source)[j]);
        }
    }
}
