using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Fits log|entry| ≈ rowExponent − columnExponent in least squares, which gives the same scaled data however the input was scaled.
/// Constants and row bounds are entries of one more column, whose exponent is the origin of the others; a column's bound is one more
/// row, which ties the two together.
/// </summary>
internal sealed class UnitFit
{
    private const int MostPasses = 40;

    /// <summary>Passes end once no exponent is expected to move by this much.</summary>
    private const double Settled = 0.25;

    /// <summary>Scaled entries above 2 to this power show that tiny entries have dragged the geometric means down.</summary>
    private const double WidestExponent = 8;
    private const int BalancingPasses = 8;

    /// <summary>Once the large entries are balanced, those below 2 to this power are left out of the fit.</summary>
    private const double NoiseExponent = -8;

    /// <summary>A column's bound that is 2 to this power above what the rows suggest says nothing about its unit.</summary>
    private const double FarBoundExponent = 16;

    /// <summary>Rows and columns whose largest entries are within this factor need no balancing.</summary>
    private const double BalancedRange = 1 << 10;

    /// <summary>The share of the largest constant, and of one, below which a computed constant is left over from another solve.</summary>
    private const double FaintShare = 1.0 / (1 << 14);
    private const int LargestUnitExponent = 1000;

    private readonly PairedSystem system;
    private readonly ProblemMatrix matrix;
    private readonly int origin;
    private readonly double[] rowExponent;
    private readonly double[] rowLogs;
    private readonly Column[] columns;

    /// <summary>Numbers up to this size stand for zero, and have no say.</summary>
    private readonly double noise;

    /// <summary>Nor have constants up to this size.</summary>
    private readonly double faintConstant;
    private double largestExponent;

    public UnitFit(PairedSystem system)
    {
        (this.system, matrix, origin) = (system, system.Matrix, system.Columns);
        rowExponent = new double[system.Rows];
        columns = new Column[origin + 1];
        rowLogs = new double[origin + 1];
        noise = system.Rounding.NoiseLevel;
        faintConstant = Math.Max(noise, FaintConstant(system));
    }

    /// <summary>A power of two for each variable.</summary>
    public double[] Run()
    {
        if (system.Rounding.HasWideRange && Equilibrated() is { } uniform)
        {
            return uniform;
        }

        // On a full matrix one pass is exact, and what a pass leaves shrinks with the share of zeros.
        double leftOver = Math.Min(1, 4 * (1 - (matrix.NonzeroCount / Math.Max(1.0, (double)system.Rows * origin))) + (2.0 / (origin + 1)));
        Centre(leftOver, double.NegativeInfinity);
        if (largestExponent > WidestExponent)
        {
            for (int pass = 0; pass < BalancingPasses; pass++)
            {
                ArithmeticPass();
            }

            Centre(1, NoiseExponent);
        }

        return Units();
    }

    /// <summary>
    /// In a simulation most constants are the residue of the last step. Units that were fitted to those would make an ordinary point huge.
    /// </summary>
    private static double FaintConstant(PairedSystem system)
    {
        var (least, most) = Kernels.MagnitudeRange(system.Constant);
        foreach (double[] bounds in (ReadOnlySpan<double[]>)[system.Lower, system.Upper])
        {
            var range = Kernels.MagnitudeRange(bounds.AsSpan(system.Columns), below: Tolerances.HugeBound);
            (least, most) = (Math.Min(least, range.Least), Math.Max(most, range.Most));
        }

        double faint = FaintShare * Math.Min(1, most);
        return least <= faint && system.Rounding.IsNoisy ? faint : 0;
    }

    /// <summary>The bits of a double, read as a fixed-point number, are its logarithm to within 0.09.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Log(double value) => ((BitConverter.DoubleToInt64Bits(value) & long.MaxValue) * (1.0 / (1L << 52))) - 1023;

    /// <summary>The inverse of <see cref="Log"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double exponent) =>
        BitConverter.Int64BitsToDouble((long)((Math.Clamp(exponent, -LargestUnitExponent, LargestUnitExponent) + 1023) * (1L << 52)));

    /// <summary>
    /// One unit for the columns and one for the rows, where computed data are balanced as they stand: the largest entries of all rows and
    /// columns are alike, as are the larger constants. A fit would chase their tiny entries, and spoil the conditioning.
    /// </summary>
    private double[]? Equilibrated()
    {
        double[] largest = new double[system.Variables], constants = new double[system.Rows];
        for (int i = 0; i < system.Rows; i++)
        {
            constants[i] = Fast.Max(Math.Abs(system.Constant[i]), BoundSize(origin + i));
            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                double size = Math.Abs(matrix.Values[k]);
                largest[origin + i] = Fast.Max(largest[origin + i], size);
                largest[matrix.Columns[k]] = Fast.Max(largest[matrix.Columns[k]], size);
            }
        }

        var (least, most) = Kernels.MagnitudeRange(largest);
        double constant = Kernels.MagnitudeRange(constants).Most;
        int ordinary = constants.Count(size => BalancedRange * size >= constant);
        if (!(most <= BalancedRange * least) || constant <= noise || 2 * ordinary < system.Rows || system.Rounding.Precision != Precision.Noisy)
        {
            return null;
        }

        largest.AsSpan().Fill(Power(Math.ILogB(constant) - 1));
        largest.AsSpan(0, origin).Fill(Power(Math.ILogB(constant) - Math.ILogB(most)));
        return largest;
    }

    private void Centre(double leftOver, double floor)
    {
        for (int pass = 0; pass < MostPasses && GeometricPass(floor) * leftOver > Settled; pass++)
        {
        }
    }

    /// <summary>Centres the scaled logarithms above the floor on zero, in each row and then in each column. Returns the largest move of a column.</summary>
    private double GeometricPass(double floor)
    {
        Span<Column> all = columns;
        Span<double> logs = rowLogs;
        double largest = 0;
        for (int i = 0; i < rowExponent.Length; i++)
        {
            var indices = matrix.ColumnsOf(i);
            int count = LoadRow(i), kept = 0;
            double sum = 0;
            foreach (double log in logs[..count])
            {
                (sum, kept) = log > floor ? (sum + log, kept + 1) : (sum, kept);
            }

            double mean = sum / Math.Max(1, kept);
            rowExponent[i] += mean;
            for (int k = 0; k < count; k++)
            {
                if (logs[k] > floor)
                {
                    all[k < indices.Length ? indices[k] : origin].Add(logs[k] - mean);
                    largest = logs[k] - mean > largest ? logs[k] - mean : largest;
                }
            }
        }

        largestExponent = largest;
        return MoveColumns(isArithmetic: false);
    }

    /// <summary>Brings the mean magnitude of each row and then of each column to one, which tiny entries cannot upset.</summary>
    private void ArithmeticPass()
    {
        for (int i = 0; i < rowExponent.Length; i++)
        {
            var indices = matrix.ColumnsOf(i);
            int count = LoadRow(i);
            double sum = 0;
            for (int k = 0; k < count; k++)
            {
                sum += rowLogs[k] = double.IsFinite(rowLogs[k]) ? Power(rowLogs[k]) : 0;
            }

            rowExponent[i] += sum > 0 ? Log(sum / count) : 0;
            for (int k = 0; k < count; k++)
            {
                if (rowLogs[k] > 0)
                {
                    columns[k < indices.Length ? indices[k] : origin].Add(rowLogs[k] / sum * count);
                }
            }
        }

        MoveColumns(isArithmetic: true);
    }

    /// <summary>Puts the logarithms of a row's scaled entries, and last of its constant, in <see cref="rowLogs"/>, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LoadRow(int row)
    {
        var indices = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        Span<Column> all = columns;
        Span<double> logs = rowLogs;
        double exponent = rowExponent[row], constant = Fast.Max(Math.Abs(system.Constant[row]), BoundSize(origin + row));
        for (int k = 0; k < indices.Length; k++)
        {
            logs[k] = Math.Abs(values[k]) > noise ? Log(values[k]) + all[indices[k]].Exponent - exponent : double.NegativeInfinity;
        }

        logs[indices.Length] = Log(constant) + all[origin].Exponent - exponent;
        return indices.Length + (constant > faintConstant ? 1 : 0);
    }

    private double MoveColumns(bool isArithmetic)
    {
        bool hasConstants = columns[origin].Count > 0;
        double moved = 0;
        for (int j = 0; j <= origin; j++)
        {
            ref var column = ref columns[j];
            double bound = j < origin ? BoundSize(j) : 0, half = (column.Exponent - columns[origin].Exponent - Log(bound)) / 2;
            if (bound > 0 && (half > -FarBoundExponent / 2 || !hasConstants))
            {
                column.Add(isArithmetic ? Power(Math.Min(half, 1)) : half);
                columns[origin].Add(isArithmetic ? Power(Math.Min(-half, 1)) : -half);
            }

            double move = column.Count == 0 ? 0 : isArithmetic ? Log(column.Sum / column.Count) : column.Sum / column.Count;
            column = new Column { Exponent = column.Exponent - move };
            moved = Fast.Max(moved, Math.Abs(move));
        }

        return moved;
    }

    private double[] Units()
    {
        double[] unit = new double[system.Variables];
        for (int v = 0; v < unit.Length; v++)
        {
            unit[v] = Power(Math.Round((v < origin ? columns[v].Exponent : rowExponent[v - origin]) - columns[origin].Exponent));
        }

        return unit;
    }

    /// <summary>The smaller nonzero bound, in magnitude, or 0 if that is huge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double BoundSize(int variable)
    {
        double low = Math.Abs(system.Lower[variable]), high = Math.Abs(system.Upper[variable]);
        double size = low == 0 ? high : high == 0 ? low : Fast.Min(low, high);
        return size > noise && size < Tolerances.HugeBound ? size : 0;
    }

    /// <summary>A column's exponent, and the tally of its scaled entries in the current pass.</summary>
    private struct Column
    {
        public double Exponent;
        public double Sum;
        public int Count;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double amount)
        {
            Sum += amount;
            Count++;
        }
    }
}
