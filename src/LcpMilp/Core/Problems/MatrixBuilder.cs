namespace LcpMilp;

/// <summary>Assembles a <see cref="ProblemMatrix"/> row by row. Columns must ascend within a row; zeros are dropped.</summary>
internal sealed class MatrixBuilder(int rowCapacity = 4, int entryCapacity = 16)
{
    private int[] rowStart = new int[rowCapacity + 1];
    private int[] columns = new int[entryCapacity];
    private double[] values = new double[entryCapacity];
    private int rows;
    private int count;

    public void Add(int column, double value)
    {
        if (value == 0)
        {
            return;
        }

        if (count == columns.Length)
        {
            Array.Resize(ref columns, (2 * count) + 4);
            Array.Resize(ref values, columns.Length);
        }

        columns[count] = column;
        values[count++] = value;
    }

    /// <summary>Appends a row of another matrix to the current row, times a factor and shifted to the right.</summary>
    public void AddRowOf(ProblemMatrix source, int row, double factor = 1, int shift = 0)
    {
        for (int k = source.RowStart[row]; k < source.RowStart[row + 1]; k++)
        {
            Add(source.Columns[k] + shift, factor * source.Values[k]);
        }
    }

    public void EndRow()
    {
        if (++rows == rowStart.Length)
        {
            Array.Resize(ref rowStart, 2 * rows);
        }

        rowStart[rows] = count;
    }

    public ProblemMatrix Build(int columnCount)
    {
        Array.Resize(ref rowStart, rows + 1);
        return new ProblemMatrix(columnCount, rowStart, columns, values);
    }
}
