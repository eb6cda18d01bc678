using System.Runtime.CompilerServices;
using LcpMilp.Pivoting;

namespace LcpMilp.Classical;

/// <summary>Arithmetic on whole arrays of equal length.</summary>
internal static unsafe class Vectors
{
    public static double Dot(double[] x, double[] y)
    {
        fixed (double* left = x, right = y)
        {
            return DenseKernels.Dot(left, right, x.Length);
        }
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(double[] target, double factor, double[] source)
    {
        fixed (double* to = target, from = source)
        {
            DenseKernels.AddMultiple(to, factor, from, target.Length);
        }
    }

    public static void Scale(double[] values, double factor)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }

    public static double Largest(double[] values) => Kernels.MagnitudeRange(values).Most;

    /// <summary>constant + (Mx)ᵢ, summed in doubled precision.</summary>
    public static double AccurateRow(ProblemMatrix matrix, int row, double constant, double[] x)
    {
        var columns = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        double sum = constant, lost = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            double product = values[k] * x[columns[k]], next = sum + product, taken = next - sum;
            lost += Math.FusedMultiplyAdd(values[k], x[columns[k]], -product) + (sum - (next - taken)) + (product - taken);
            sum = next;
        }

        return sum + lost;
    }

    /// <summary>One entry of Mx.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RowTimes(ProblemMatrix matrix, int row, double[] x)
    {
        var columns = matrix.ColumnsOf(row);
        var values = matrix.ValuesOf(row);
        double sum = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            sum += values[k] * x[columns[k]];
        }

        return sum;
    }
}
