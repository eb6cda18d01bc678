namespace LcpMilp.Numerics;

/// <summary>Reads by columns a matrix that is stored by rows, whatever its values are at the time.</summary>
/// <param name="Start">Where each column's entries start.</param>
/// <param name="Rows">The row of each entry.</param>
/// <param name="Places">Where each entry is among the matrix's values.</param>
internal sealed record ColumnIndex(int[] Start, int[] Rows, int[] Places)
{
    public static ColumnIndex Of(ProblemMatrix matrix)
    {
        int[] start = new int[matrix.ColumnCount + 1];
        int[] rows = GC.AllocateUninitializedArray<int>(matrix.NonzeroCount), places = GC.AllocateUninitializedArray<int>(rows.Length);
        foreach (int column in matrix.Columns.AsSpan(0, matrix.NonzeroCount))
        {
            start[column + 1]++;
        }

        Triplets.CountsToStarts(start);
        int[] next = [.. start];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            int k = matrix.RowStart[row];
            foreach (int column in matrix.ColumnsOf(row))
            {
                int at = next[column]++;
                (rows[at], places[at]) = (row, k++);
            }
        }

        return new ColumnIndex(start, rows, places);
    }

    /// <summary>Null if the pattern is symmetric, so that its rows tell all.</summary>
    public static ColumnIndex? UnlessSymmetric(ProblemMatrix matrix) => HasSymmetricPattern(matrix) ? null : Of(matrix);

    private static bool HasSymmetricPattern(ProblemMatrix matrix)
    {
        int[] rowStart = matrix.RowStart, columns = matrix.Columns, cursor = rowStart[..^1];
        for (int row = 0; row < cursor.Length; row++)
        {
            foreach (int column in matrix.ColumnsOf(row))
            {
                int mirror = cursor[column]++;
                if (mirror == rowStart[column + 1] || columns[mirror] != row)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
