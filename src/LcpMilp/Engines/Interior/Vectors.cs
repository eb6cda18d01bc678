using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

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

    /// <summary>product = Mx.</summary>
    public static void Multiply(ProblemMatrix matrix, double[] x, double[] product)
    {
        int[] start = matrix.RowStart;
        fixed (int* columns = matrix.Columns)
        fixed (double* values = matrix.Values, point = x)
        {
            for (int i = 0; i < product.Length; i++)
            {
                nint k = start[i], end = start[i + 1];
                if (IsLongRun(columns, k, end))
                {
                    product[i] = DenseKernels.Dot(values + k, point + columns[k], end - k);
                    continue;
                }

                double sum = 0;
                for (; k < end; k++)
                {
                    sum += values[k] * point[columns[k]];
                }

                product[i] = sum;
            }
        }
    }

    /// <summary>product = Mx and sizes = |M||x|.</summary>
    public static void Multiply(ProblemMatrix matrix, double[] x, double[] product, double[] sizes)
    {
        int[] start = matrix.RowStart;
        fixed (int* columns = matrix.Columns)
        fixed (double* values = matrix.Values, point = x)
        {
            for (int i = 0; i < product.Length; i++)
            {
                nint k = start[i], end = start[i + 1];
                double sum = 0, size = 0;
                if (IsLongRun(columns, k, end))
                {
                    Vector256<double> sums = default, magnitudes = default;
                    for (; k + 4 <= end; k += 4)
                    {
                        var terms = Vector256.Load(values + k) * Vector256.Load(point + columns[k]);
                        (sums, magnitudes) = (sums + terms, magnitudes + Vector256.Abs(terms));
                    }

                    (sum, size) = (Vector256.Sum(sums), Vector256.Sum(magnitudes));
                }

                for (; k < end; k++)
                {
                    double term = values[k] * point[columns[k]];
                    (sum, size) = (sum + term, size + Math.Abs(term));
                }

                (product[i], sizes[i]) = (sum, size);
            }
        }
    }

    /// <summary>Whether a row's entries stand side by side, as in a dense block, and are enough for vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsLongRun(int* columns, nint from, nint end) =>
        end - from >= 16 && columns[end - 1] - columns[from] == end - 1 - from;
}
