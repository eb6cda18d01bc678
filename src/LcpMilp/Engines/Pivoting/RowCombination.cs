using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>A combination of the matrix's own rows, with the size of the terms behind each sum: what a ray or a bound is checked with.</summary>
internal sealed class RowCombination(PairedSystem system)
{
    private double[]? denseRows;

    /// <summary>yᵀA.</summary>
    public double[] Sums { get; } = new double[Kernels.Padded(system.Columns)];

    /// <summary>|y|ᵀ|A|.</summary>
    public double[] Sizes { get; } = new double[Kernels.Padded(system.Columns)];

    public void Combine(IndexedVector multipliers)
    {
        double[] sums = Sums, sizes = Sizes;
        sums.AsSpan().Clear();
        sizes.AsSpan().Clear();
        bool dense = 4L * system.Matrix.NonzeroCount > (long)system.Rows * sums.Length;
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i];
            if (dense)
            {
                Kernels.AddScaledWithSize(sums, sizes, y, (denseRows ??= DenseRows()).AsSpan(i * sums.Length, sums.Length));
                continue;
            }

            var columns = system.Matrix.ColumnsOf(i);
            var values = system.Matrix.ValuesOf(i);
            for (int k = 0; k < columns.Length; k++)
            {
                sums[columns[k]] += y * values[k];
                sizes[columns[k]] += Math.Abs(y * values[k]);
            }
        }
    }

    /// <summary>The least that the rows' bounds allow yᵀAx to be, and the size of its terms.</summary>
    public (double Least, double Size) LeastOfRows(IndexedVector multipliers, double[] lower, double[] upper)
    {
        double least = 0, size = 0;
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i], bound = (y > 0 ? lower : upper)[system.Columns + i];
            least += y * (bound - system.Constant[i]);
            size += Math.Abs(y) * (Math.Abs(bound) + Math.Abs(system.Constant[i]));
        }

        return (least, size);
    }

    private double[] DenseRows()
    {
        double[] rows = new double[system.Rows * Sums.Length];
        for (int i = 0; i < system.Rows; i++)
        {
            var row = rows.AsSpan(i * Sums.Length, Sums.Length);
            var columns = system.Matrix.ColumnsOf(i);
            var values = system.Matrix.ValuesOf(i);
            for (int k = 0; k < columns.Length; k++)
            {
                row[columns[k]] = values[k];
            }
        }

        return rows;
    }
}
