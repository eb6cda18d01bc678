namespace LcpMilp.Numerics;

/// <summary>A growing list of matrix entries whose memory is kept from one factorisation to the next.</summary>
internal sealed class EntryList
{
    private int[] rows = new int[64];
    private int[] columns = new int[64];
    private double[] values = new double[64];

    public int Count { get; set; }

    public Span<int> Rows => rows.AsSpan(0, Count);

    public Span<int> Columns => columns.AsSpan(0, Count);

    public Span<double> Values => values.AsSpan(0, Count);

    public void Add(int row, int column, double value)
    {
        if (Count == rows.Length)
        {
            Array.Resize(ref rows, 2 * Count);
            Array.Resize(ref columns, 2 * Count);
            Array.Resize(ref values, 2 * Count);
        }

        rows[Count] = row;
        columns[Count] = column;
        values[Count++] = value;
    }

    /// <summary>Renames rows and columns, and drops the entries whose column has a new name of <paramref name="columnLimit"/> or more.</summary>
    public void Renumber(int[] newRow, int[] newColumn, int columnLimit)
    {
        int kept = 0;
        for (int k = 0; k < Count; k++)
        {
            rows[kept] = newRow[rows[k]];
            columns[kept] = newColumn[columns[k]];
            values[kept] = values[k];
            kept += columns[kept] < columnLimit ? 1 : 0;
        }

        Count = kept;
    }
}
