namespace LcpMilp.Native;

/// <summary>Validates and copies a matrix in compressed rows or columns. A line is a row or a column, whichever is compressed.</summary>
internal readonly struct CompressedLines(int rows, int columns, bool byColumns, string name)
{
    private int Width => byColumns ? rows : columns;

    /// <summary>The number of stored entries, once it is known that the starts rise from 0.</summary>
    public int CountEntries(ReadOnlySpan<int> starts)
    {
        if (starts[0] != 0)
        {
            throw new InvalidProblemException($"{name}.starts[0] is {starts[0]}, but must be 0");
        }

        for (int line = 1; line < starts.Length; line++)
        {
            if (starts[line] < starts[line - 1])
            {
                throw new InvalidProblemException($"{name}.starts[{line}] is {starts[line]}, which is below the one before it");
            }
        }

        return starts[^1];
    }

    public ProblemMatrix Copy(ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        if (!Validate(starts, indices, values))
        {
            return Sort(starts, indices, values);
        }

        var lines = new ProblemMatrix(Width, starts.ToArray(), indices.ToArray(), values.ToArray());
        return byColumns ? lines.Transpose() : lines;
    }

    /// <summary>Returns whether the lines can be taken as they are: with rising indices and no zeros.</summary>
    private bool Validate(ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        bool isTidy = true;
        uint width = (uint)Width;
        for (int line = 0; line + 1 < starts.Length; line++)
        {
            for (int k = starts[line], end = starts[line + 1], before = -1; k < end; before = indices[k++])
            {
                if ((uint)indices[k] >= width || !double.IsFinite(values[k]))
                {
                    throw Refuse(Entry(line, indices[k], values[k]));
                }

                isTidy &= indices[k] > before & values[k] != 0;
            }
        }

        return isTidy;
    }

    private ProblemMatrix Sort(ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values)
    {
        var entries = new MatrixEntry[values.Length];
        for (int line = 0; line + 1 < starts.Length; line++)
        {
            for (int k = starts[line]; k < starts[line + 1]; k++)
            {
                entries[k] = Entry(line, indices[k], values[k]);
            }
        }

        return Triplets.Compress(rows, columns, entries);
    }

    private MatrixEntry Entry(int line, int index, double value) => byColumns ? new(index, line, value) : new(line, index, value);

    private InvalidProblemException Refuse(MatrixEntry entry)
    {
        string cause = double.IsFinite(entry.Value)
            ? $"lies outside the {rows} by {columns} matrix (indices start at 0)"
            : $"is {ProblemData.Describe(entry.Value)}";
        return new InvalidProblemException($"{name}[{entry.Row}, {entry.Column}] {cause}");
    }
}
