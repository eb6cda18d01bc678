using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>Small dense symmetric matrices, as rows that are padded for the SIMD kernels.</summary>
internal static class Dense
{
    /// <summary>Below this order a whole factorisation is too short to look at the clock in.</summary>
    private const int LeastTimedOrder = 64;

    /// <summary>To be asked before each pass over a matrix of this order.</summary>
    public static bool ShouldStop(int order, SolveContext context) => order >= LeastTimedOrder && context.ShouldStop();

    public static double[][] Zeros(int rows, int columns) =>
        Array.ConvertAll(Indices.Below(rows), _ => new double[Kernels.Padded(columns)]);

    public static double[][] Copy(double[][] matrix) => Array.ConvertAll(matrix, row => (double[])row.Clone());

    /// <summary>matrix += factor × (abᵀ + baᵀ).</summary>
    public static void AddProduct(double[][] matrix, double factor, double[] a, double[] b)
    {
        for (int i = 0; i < matrix.Length; i++)
        {
            if (a[i] != 0)
            {
                Kernels.AddScaled(matrix[i], factor * a[i], b);
            }

            if (b[i] != 0)
            {
                Kernels.AddScaled(matrix[i], factor * b[i], a);
            }
        }
    }
}
