namespace LcpMilp.LinearAlgebra;

/// <summary>Reads by columns a matrix that is stored by rows, whatever its values are at the time.</summary>
/// <param name="Start">Where each column's entries start.</param>
/// <param name="Rows">The row of each entry.</param>
/// <param name="Places">Where each entry is among the matrix's values.</param>
internal sealed record ColumnIndex(int[] Start, int[] Rows, int[] Places)
{
    public static ColumnIndex Of(ProblemMatrix matrix)
    {
        int[] start = new int[matrix.ColumnCount + 1], rows = new int[matrix.NonzeroCount], places = new int[matrix.NonzeroCount];
        foreach (int column in matrix.Columns.AsSpan(0, matrix.NonzeroCount))
        {
            start[column + 1]++;
        }

        Triplets.CountsToStarts(start);
        int[] next = [.. start];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            for (int k = matrix.RowStart[row]; k < matrix.RowStart[row + 1]; k++)
            {
                int at = next[matrix.Columns[k]]++;
                (rows[at], places[at]) = (row, k);
            }
        }

        return new ColumnIndex(start, rows, places);
    }
}
