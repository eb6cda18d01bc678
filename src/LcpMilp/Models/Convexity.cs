using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>Decides whether a symmetric matrix is positive semidefinite, up to the rounding of its entries.</summary>
internal static class Convexity
{
    /// <summary>A negative curvature below this share of the diagonal is rounding, as in a product BᵀB that was computed.</summary>
    public const double Rounding = 1e-12;

    /// <summary>Also false if the solve must stop, or the factor fits no array.</summary>
    public static bool Holds(ProblemMatrix hessian, SolveContext context)
    {
        double[] shift = new double[hessian.RowCount];
        bool isDiagonal = true;
        for (int j = 0; j < shift.Length; j++)
        {
            int length = hessian.ColumnsOf(j).Length;
            if (length > 0 && hessian[j, j] <= 0)
            {
                return false;
            }

            shift[j] = length == 0 ? 1 : Rounding * hessian[j, j];
            isDiagonal &= length <= 1;
        }

        return isDiagonal
            || (SparseAnalysis.Of(hessian, context) is { } analysis
                && new SparseFactor(analysis, symmetric: true, context).Factorize(hessian.Values, shift, default));
    }
}
