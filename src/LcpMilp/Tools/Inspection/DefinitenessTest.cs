using LcpMilp.Engines;
using LcpMilp.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace LcpMilp.Inspection;

/// <summary>
/// Classifies the symmetric part of a matrix after scaling it to a unit diagonal, which keeps the signs of its eigenvalues:
/// by Math.NET's eigenvalues where it is small, and by Cholesky factorisations where it is large.
/// </summary>
internal static class DefinitenessTest
{
    /// <summary>The most entries that a factorisation made for inspection may have.</summary>
    public const long FillLimit = 20_000_000;

    /// <summary>An eigenvalue of the scaled matrix that is this near to zero counts as zero.</summary>
    private const double Zero = 1e-10;

    private const int LargestEigenvalueOrder = 200;

    /// <param name="matrix">The matrix.</param>
    /// <param name="context">The time allowed.</param>
    /// <param name="rounding">Opposite entries that differ by this share, or less, cancel.</param>
    public static Definiteness Of(ProblemMatrix matrix, SolveContext context, double rounding = 0)
    {
        int n = matrix.RowCount;
        double[] diagonal = matrix.Diagonal();
        bool hasNegative = diagonal.Any(entry => entry < 0);
        if (hasNegative && diagonal.Any(entry => entry > 0))
        {
            return Definiteness.Indefinite;
        }

        if (ScaledSymmetricPart(matrix, diagonal, hasNegative ? -1 : 1, rounding) is not { } scaled)
        {
            return Definiteness.Indefinite;
        }

        return (n <= LargestEigenvalueOrder ? ByEigenvalues(scaled) : ByCholesky(scaled, context), hasNegative) switch
        {
            (Definiteness.PositiveDefinite, true) => Definiteness.NegativeDefinite,
            (Definiteness.PositiveSemidefinite, true) => Definiteness.NegativeSemidefinite,
            (var found, _) => found,
        };
    }

    /// <summary>Null if an entry outweighs its two diagonal entries, which makes a 2 by 2 block indefinite.</summary>
    private static ProblemMatrix? ScaledSymmetricPart(ProblemMatrix matrix, double[] diagonal, double sign, double rounding)
    {
        var transposed = matrix.Transpose();
        double[] roots = [.. diagonal.Select(entry => Math.Sqrt(Math.Abs(entry)))];
        var builder = new MatrixBuilder(matrix.RowCount, matrix.NonzeroCount);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            int a = matrix.RowStart[i], b = transposed.RowStart[i];
            while (Math.Min(ColumnAt(matrix, i, a), ColumnAt(transposed, i, b)) is var j and not int.MaxValue)
            {
                double half = ColumnAt(matrix, i, a) == j ? matrix.Values[a++] / 2 : 0;
                double sum = half + (ColumnAt(transposed, i, b) == j ? transposed.Values[b++] / 2 : 0);
                double entry = Math.Abs(sum) <= rounding * Math.Abs(half) ? 0 : sign * sum / (roots[i] * roots[j]);
                if (Math.Abs(entry) > 1 + Zero)
                {
                    return null;
                }

                builder.Add(j, entry);
            }

            builder.EndRow();
        }

        return builder.Build(matrix.RowCount);
    }

    private static int ColumnAt(ProblemMatrix matrix, int row, int k) => k < matrix.RowStart[row + 1] ? matrix.Columns[k] : int.MaxValue;

    private static Definiteness ByEigenvalues(ProblemMatrix scaled)
    {
        double least = scaled.RowCount == 0 ? 1 : Matrix<double>.Build.DenseOfMatrix(scaled.ToMathNet()).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real);
        return least > Zero ? Definiteness.PositiveDefinite : least >= -Zero ? Definiteness.PositiveSemidefinite : Definiteness.Indefinite;
    }

    private static Definiteness ByCholesky(ProblemMatrix scaled, SolveContext context)
    {
        using var solver = PrincipalSolver.For(scaled, FillLimit, context);
        int[] all = [.. Enumerable.Range(0, scaled.RowCount)];
        bool IsDefiniteWith(double shift) => solver.FactorizeDefinite(new PrincipalBlock(all, Array.ConvertAll(all, _ => shift)));
        return IsDefiniteWith(-Zero) ? Definiteness.PositiveDefinite
            : !context.ShouldStop() && IsDefiniteWith(Zero) ? Definiteness.PositiveSemidefinite
            : solver.IsTooFull || context.ShouldStop() ? Definiteness.NotDecided
            : Definiteness.Indefinite;
    }
}
