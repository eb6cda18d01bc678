namespace LcpMilp.Numerics;

internal static class SquareMatrices
{
    /// <summary>The matrix plus diag(shift), where an empty shift is none.</summary>
    public static ProblemMatrix WithShift(this ProblemMatrix matrix, ReadOnlySpan<double> shift)
    {
        if (shift.IsEmpty)
        {
            return matrix;
        }

        var builder = new MatrixBuilder(matrix.RowCount, matrix.NonzeroCount + matrix.RowCount);
        for (int row = 0; row < matrix.RowCount; row++)
        {
            int k = matrix.RowStart[row], end = matrix.RowStart[row + 1];
            for (; k < end && matrix.Columns[k] < row; k++)
            {
                builder.Add(matrix.Columns[k], matrix.Values[k]);
            }

            builder.Add(row, shift[row] + (k < end && matrix.Columns[k] == row ? matrix.Values[k++] : 0));
            for (; k < end; k++)
            {
                builder.Add(matrix.Columns[k], matrix.Values[k]);
            }

            builder.EndRow();
        }

        return builder.Build(matrix.RowCount);
    }

    public static double[] Diagonal(this ProblemMatrix matrix)
    {
        double[] diagonal = new double[matrix.RowCount];
        for (int i = 0; i < diagonal.Length; i++)
        {
            diagonal[i] = matrix[i, i];
        }

        return diagonal;
    }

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
