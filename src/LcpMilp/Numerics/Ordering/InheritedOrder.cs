namespace LcpMilp.Numerics;

/// <summary>Carries an order of elimination over from one principal block of a matrix to a similar one.</summary>
internal static class InheritedOrder
{
    /// <summary>With a greater share of new rows the blocks are not similar.</summary>
    private const double MostNew = 0.1;

    /// <summary>
    /// The old rows keep their order. A new row follows the last of its neighbours, so that a separator grows with the block
    /// where it would otherwise be bypassed. Null if too many rows are new.
    /// </summary>
    /// <param name="block">The new block.</param>
    /// <param name="oldSequence">The old block's rows in their order.</param>
    /// <param name="oldIndices">The index in the matrix of each old row.</param>
    /// <param name="placeOf">The new row of each index in the matrix, or a negative number.</param>
    public static int[]? Of(ProblemMatrix block, ReadOnlySpan<int> oldSequence, int[] oldIndices, int[] placeOf)
    {
        // Ranks count from one, and zero marks a new row.
        int[] rank = new int[block.RowCount];
        int kept = 0;
        foreach (int old in oldSequence)
        {
            if (placeOf[oldIndices[old]] is >= 0 and var row)
            {
                rank[row] = ++kept;
            }
        }

        if (kept < (1 - MostNew) * rank.Length)
        {
            return null;
        }

        int[] turn = new int[rank.Length], start = new int[(2 * kept) + 3], sequence = new int[rank.Length];
        for (int row = 0; row < rank.Length; row++)
        {
            turn[row] = rank[row] > 0 ? 2 * rank[row] : (2 * LastNeighbour(block, row, rank)) + 1;
            start[turn[row] + 1]++;
        }

        Triplets.CountsToStarts(start);
        for (int row = 0; row < rank.Length; row++)
        {
            sequence[start[turn[row]]++] = row;
        }

        return sequence;
    }

    private static int LastNeighbour(ProblemMatrix block, int row, int[] rank)
    {
        int last = 0;
        foreach (int column in block.ColumnsOf(row))
        {
            last = Math.Max(last, rank[column]);
        }

        return last;
    }
}
