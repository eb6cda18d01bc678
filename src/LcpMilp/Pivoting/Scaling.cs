using System.Runtime.CompilerServices;

namespace LcpMilp.Pivoting;

/// <summary>
/// A unit for every variable, in which the matrix, constants and bounds are of about unit size. Units are powers of two,
/// so the scaled system is an exact image of the original: a ray that holds for one holds for the other.
/// </summary>
internal sealed class Scaling
{
    private const int MostPasses = 40;

    /// <summary>Passes end once no exponent moves by this much.</summary>
    private const double Settled = 0.25;

    /// <summary>Scaled entries above 2 to this power show that tiny entries have dragged the geometric means down.</summary>
    private const double WidestExponent = 5;
    private const int BalancingPasses = 8;
    private const int LargestUnitExponent = 1000;

    private Scaling(PairedSystem original, double[] unit, PairedSystem scaled)
    {
        Original = original;
        Unit = unit;
        Scaled = scaled;
    }

    public PairedSystem Original { get; }

    /// <summary>For each variable: original value = scaled value × unit.</summary>
    public double[] Unit { get; }

    public PairedSystem Scaled { get; }

    public static Scaling Of(PairedSystem system) => With(system, UnitsOf(system));

    /// <summary>Takes over the units, which must be powers of two.</summary>
    public static Scaling With(PairedSystem system, double[] unit)
    {
        if (TryApply(system, unit) is { } scaled)
        {
            return new Scaling(system, unit, scaled);
        }

        unit.AsSpan().Fill(1);
        return new Scaling(system, unit, system);
    }

    /// <summary>
    /// Fits log|entry| ≈ rowExponent − columnExponent in least squares, where constants and bounds are entries in a column of
    /// their own. The fit is the same however the input was scaled.
    /// </summary>
    public static double[] UnitsOf(PairedSystem system)
    {
        var fit = new Fit(system);
        for (int pass = 0; pass < MostPasses && fit.GeometricPass() > Settled; pass++)
        {
        }

        for (int pass = 0; pass < BalancingPasses && fit.LargestExponent() > WidestExponent; pass++)
        {
            fit.ArithmeticPass();
        }

        return fit.Units();
    }

    /// <summary>The original values of the leading variables.</summary>
    public double[] Unscale(ReadOnlySpan<double> values)
    {
        double[] original = new double[values.Length];
        for (int v = 0; v < original.Length; v++)
        {
            original[v] = (values[v] * Unit[v]) + 0.0;
        }

        return original;
    }

    /// <summary>A cost of the leading variables as one of all scaled variables, with original cost = scaled cost × <paramref name="unit"/>.</summary>
    public double[] ScaleCost(ReadOnlySpan<double> cost, out double unit)
    {
        double[] scaled = cost.IsEmpty ? [] : new double[Unit.Length];
        double exponents = 0;
        int count = 0;
        for (int v = 0; v < cost.Length; v++)
        {
            scaled[v] = cost[v] * Unit[v];
            if (scaled[v] != 0)
            {
                exponents += Math.ILogB(scaled[v]);
                count++;
            }
        }

        unit = Math.ScaleB(1, (int)(exponents / Math.Max(1, count)));
        for (int v = 0; v < cost.Length; v++)
        {
            scaled[v] /= unit;
        }

        return scaled;
    }

    /// <summary>The scaled system, or null if a number would overflow or lose bits.</summary>
    [MethodImpl(Kernels.Hot)]
    private static PairedSystem? TryApply(PairedSystem system, double[] unit)
    {
        var matrix = system.Matrix;
        double[] values = new double[matrix.NonzeroCount], constant = new double[system.Rows];
        double[] lower = new double[unit.Length], upper = new double[unit.Length];
        bool exact = true;
        for (int i = 0; i < constant.Length; i++)
        {
            double inverse = 1 / unit[system.Columns + i];
            constant[i] = Times(system.Constant[i], inverse, ref exact);
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                values[k] = Times(matrix.Values[k], unit[matrix.Columns[k]] * inverse, ref exact);
            }
        }

        for (int v = 0; v < unit.Length; v++)
        {
            lower[v] = Times(system.Lower[v], 1 / unit[v], ref exact);
            upper[v] = Times(system.Upper[v], 1 / unit[v], ref exact);
        }

        return exact ? new PairedSystem(new ProblemMatrix(system.Columns, matrix.RowStart, matrix.Columns, values), constant, lower, upper, system.Pairs) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Times(double value, double powerOfTwo, ref bool exact)
    {
        double product = value * powerOfTwo;
        exact &= value == 0 || double.IsInfinity(value) || double.IsNormal(product);
        return product;
    }

    /// <summary>The exponents being fitted. A bound on a column counts as a row of its own with two entries.</summary>
    private sealed class Fit
    {
        private readonly int rows;
        private readonly int constantColumn;
        private readonly int[] start;
        private readonly int[] column;
        private readonly float[] log;
        private readonly float[] rowExponent;
        private readonly float[] columnExponent;
        private readonly float[] columnShare;
        private readonly float[] columnSum;

        [MethodImpl(Kernels.Hot)]
        public Fit(PairedSystem system)
        {
            var matrix = system.Matrix;
            (rows, constantColumn) = (system.Rows, system.Columns);
            int bounded = 0;
            for (int j = 0; j < system.Columns; j++)
            {
                bounded += BoundSize(system, j) > 0 ? 1 : 0;
            }

            start = new int[rows + bounded + 1];
            column = new int[matrix.NonzeroCount + rows + (2 * bounded)];
            log = new float[column.Length];
            rowExponent = new float[rows + bounded];
            columnExponent = new float[constantColumn + 1];
            columnShare = new float[constantColumn + 1];
            columnSum = new float[constantColumn + 1];
            int count = 0, row = 0;
            for (; row < rows; start[++row] = count)
            {
                for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
                {
                    Add(matrix.Columns[k], matrix.Values[k], ref count);
                }

                Add(constantColumn, double.MaxNative(Math.Abs(system.Constant[row]), BoundSize(system, constantColumn + row)), ref count);
            }

            for (int j = 0; j < constantColumn; j++)
            {
                if (BoundSize(system, j) > 0)
                {
                    Add(j, 1, ref count);
                    Add(constantColumn, BoundSize(system, j), ref count);
                    start[++row] = count;
                }
            }

            for (int j = 0; j <= constantColumn; j++)
            {
                columnShare[j] = columnShare[j] == 0 ? 0 : 1 / columnShare[j];
            }
        }

        /// <summary>Centres the logarithms of each row and then of each column on zero. Returns the largest move of a column.</summary>
        [MethodImpl(Kernels.Hot)]
        public float GeometricPass()
        {
            columnSum.AsSpan().Clear();
            for (int i = 0; i < rowExponent.Length; i++)
            {
                int from = start[i], to = start[i + 1];
                float sum = 0;
                for (int k = from; k < to; k++)
                {
                    sum += log[k] + columnExponent[column[k]];
                }

                float exponent = rowExponent[i] = sum / Math.Max(1, to - from);
                for (int k = from; k < to; k++)
                {
                    columnSum[column[k]] += exponent - log[k];
                }
            }

            float moved = 0;
            for (int j = 0; j < columnExponent.Length; j++)
            {
                float exponent = columnSum[j] * columnShare[j];
                moved = float.MaxNative(moved, Math.Abs(exponent - columnExponent[j]));
                columnExponent[j] = exponent;
            }

            return moved;
        }

        /// <summary>Brings the mean magnitude of each row and then of each column to one, which tiny entries cannot upset.</summary>
        public void ArithmeticPass()
        {
            double[] sums = new double[columnExponent.Length];
            for (int i = 0; i < rowExponent.Length; i++)
            {
                double sum = 0;
                for (int k = start[i]; k < start[i + 1]; k++)
                {
                    sum += double.Exp2(Exponent(i, k));
                }

                rowExponent[i] += Correction(sum / (start[i + 1] - start[i]));
                for (int k = start[i]; k < start[i + 1]; k++)
                {
                    sums[column[k]] += double.Exp2(Exponent(i, k));
                }
            }

            for (int j = 0; j < sums.Length; j++)
            {
                columnExponent[j] -= Correction(sums[j] * columnShare[j]);
            }

            static float Correction(double mean) => double.IsNormal(mean) ? (float)Math.Log2(mean) : 0;
        }

        [MethodImpl(Kernels.Hot)]
        public float LargestExponent()
        {
            float largest = 0;
            for (int i = 0; i < rowExponent.Length; i++)
            {
                for (int k = start[i]; k < start[i + 1]; k++)
                {
                    largest = float.MaxNative(largest, Exponent(i, k));
                }
            }

            return largest;
        }

        [MethodImpl(Kernels.Hot)]
        public double[] Units()
        {
            double[] unit = new double[constantColumn + rows];
            for (int v = 0; v < unit.Length; v++)
            {
                float exponent = (v < constantColumn ? columnExponent[v] : rowExponent[v - constantColumn]) - columnExponent[constantColumn];
                long rounded = Math.Clamp((int)MathF.Round(exponent), -LargestUnitExponent, LargestUnitExponent);
                unit[v] = BitConverter.Int64BitsToDouble((rounded + 1023) << 52);
            }

            return unit;
        }

        /// <summary>The smaller nonzero finite bound, in magnitude, or 0: a large one often only stands in for infinity.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static double BoundSize(PairedSystem system, int variable)
        {
            double low = Math.Abs(system.Lower[variable]), high = Math.Abs(system.Upper[variable]);
            double size = low == 0 ? high : high == 0 ? low : double.MinNative(low, high);
            return double.IsFinite(size) ? size : 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private float Exponent(int row, int k) => log[k] + columnExponent[column[k]] - rowExponent[row];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add(int j, double value, ref int count)
        {
            if (value != 0)
            {
                // The bits of a double, read as a fixed-point number, are its logarithm to within 0.09.
                log[count] = (((BitConverter.DoubleToInt64Bits(value) & long.MaxValue) >> 44) / 256f) - 1023;
                column[count++] = j;
                columnShare[j]++;
            }
        }
    }
}
