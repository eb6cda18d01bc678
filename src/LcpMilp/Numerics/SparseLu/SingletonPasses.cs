namespace LcpMilp.Numerics;

/// <summary>Peels the triangular part off a basis. These pivots change no other entry, so they need no test of size.</summary>
internal sealed class SingletonPasses(int order, PivotSequence pivots)
{
    private readonly int[] counts = new int[order];
    private readonly int[] waiting = new int[order];

    /// <summary>Pivots on columns with one open entry, whose rows go to U.</summary>
    public void TakeColumns(SparseLines columns, SparseLines rows)
    {
        for (int top = CountOpen(columns, pivots.StepOfPosition, pivots.StepOfRow); top > 0;)
        {
            int position = waiting[--top];
            if (counts[position] == 0)
            {
                continue;
            }

            var (row, pivot) = FirstOpen(columns, position, pivots.StepOfRow);
            pivots.Add(row, position, pivot);
            var others = rows.IndicesOf(row);
            var values = rows.ValuesOf(row);
            for (int k = 0; k < others.Length; k++)
            {
                if (pivots.IsPositionOpen(others[k]))
                {
                    pivots.Upper.Add(row, others[k], values[k]);
                    Shorten(others[k], ref top);
                }
            }
        }
    }

    /// <summary>Pivots on rows with one open entry, whose columns go to L.</summary>
    public void TakeRows(SparseLines columns, SparseLines rows)
    {
        for (int top = CountOpen(rows, pivots.StepOfRow, pivots.StepOfPosition); top > 0;)
        {
            int row = waiting[--top];
            if (counts[row] == 0)
            {
                continue;
            }

            var (position, pivot) = FirstOpen(rows, row, pivots.StepOfPosition);
            pivots.Add(row, position, pivot);
            var others = columns.IndicesOf(position);
            var values = columns.ValuesOf(position);
            for (int k = 0; k < others.Length; k++)
            {
                if (pivots.IsRowOpen(others[k]))
                {
                    pivots.Lower.Add(others[k], row, values[k] / pivot);
                    Shorten(others[k], ref top);
                }
            }
        }
    }

    private static (int Index, double Value) FirstOpen(SparseLines lines, int line, int[] stepOfIndex)
    {
        var indices = lines.IndicesOf(line);
        int k = 0;
        while (stepOfIndex[indices[k]] != PivotSequence.Open)
        {
            k++;
        }

        return (indices[k], lines.ValuesOf(line)[k]);
    }

    private void Shorten(int line, ref int top)
    {
        if (--counts[line] == 1)
        {
            waiting[top++] = line;
        }
    }

    /// <summary>Counts the open entries of each open line, and returns how many lines wait with just one.</summary>
    private int CountOpen(SparseLines lines, int[] stepOfLine, int[] stepOfIndex)
    {
        int top = 0;
        for (int line = 0; line < order; line++)
        {
            if (stepOfLine[line] != PivotSequence.Open)
            {
                continue;
            }

            int count = 0;
            foreach (int index in lines.IndicesOf(line))
            {
                count += stepOfIndex[index] == PivotSequence.Open ? 1 : 0;
            }

            counts[line] = count;
            if (count == 1)
            {
                waiting[top++] = line;
            }
        }

        return top;
    }
}
