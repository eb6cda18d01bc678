using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace LcpMilp.Classical;

internal static class SquareMatrices
{
    /// <summary>Shares the arrays: compressed rows read as compressed columns are the transpose.</summary>
    public static SparseMatrix AsTransposedCSparse(this ProblemMatrix matrix) =>
        new(matrix.RowCount, matrix.RowCount, matrix.Values, matrix.Columns, matrix.RowStart);

    /// <summary>An order of elimination with little fill.</summary>
    public static int[] MinimumDegreeOrder(this ProblemMatrix matrix) =>
        matrix.RowCount == 0 ? [] : AMD.Generate(matrix.AsTransposedCSparse(), ColumnOrdering.MinimumDegreeAtPlusA);

    public static double[] Diagonal(this ProblemMatrix matrix) => [.. Enumerable.Range(0, matrix.RowCount).Select(i => matrix[i, i])];

    /// <summary>Whether a square matrix equals its transpose exactly. Linear in the nonzeros.</summary>
    public static bool IsSymmetric(this ProblemMatrix matrix)
    {
        // Reading by rows meets the entries of each column in order, so one cursor per row finds every mirror image.
        int[] cursor = matrix.RowStart[..^1];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                int column = matrix.Columns[k], mirror = cursor[column]++;
                if (mirror == matrix.RowStart[column + 1] || matrix.Columns[mirror] != row || matrix.Values[mirror] != matrix.Values[k])
                {
                    return false;
                }
            }
        }

        return true;
    }
}
