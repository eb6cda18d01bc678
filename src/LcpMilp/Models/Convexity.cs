using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>Decides whether a symmetric matrix is positive semidefinite, up to the rounding of its entries.</summary>
internal static class Convexity
{
    /// <summary>A negative curvature below this share of the diagonal is rounding, as in a product BᵀB that was computed.</summary>
    public const double Rounding = 1e-12;

    /// <summary>A semidefinite matrix that was printed with four digits seldom needs more than this share of its diagonal.</summary>
    private const double Printing = 1e-2;

    /// <summary>The matrix with a diagonal that is a little larger, so that it is semidefinite. Null if that takes more than a little.</summary>
    public static ProblemMatrix? JustAbove(ProblemMatrix hessian, SolveContext context)
    {
        double enough = 0;
        for (double share = Printing; share > Rounding && Holds(hessian, context, share); share /= 10)
        {
            enough = share;
        }

        MatrixEntry Raised(MatrixEntry entry) => entry.Row == entry.Column ? entry with { Value = entry.Value * (1 + enough) } : entry;
        return enough == 0 ? null : ProblemMatrix.FromEntries(hessian.RowCount, hessian.RowCount, hessian.Entries.Select(Raised));
    }

    /// <summary>With this share of the diagonal added. Also false if the solve must stop, or the factor fits no array.</summary>
    public static bool Holds(ProblemMatrix hessian, SolveContext context, double share = Rounding)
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

            shift[j] = length == 0 ? 1 : share * hessian[j, j];
            isDiagonal &= length <= 1;
        }

        return isDiagonal
            || (SparseAnalysis.Of(hessian, context) is { } analysis
                && new SparseFactor(analysis, symmetric: true, context).Factorize(hessian.Values, shift, default));
    }
}
