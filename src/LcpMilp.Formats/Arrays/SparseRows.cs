using System.Runtime.InteropServices;

namespace LcpMilp.Formats.Arrays;

/// <summary>
/// Builds a matrix from a file's entries with one scattering pass and no copy of them.
/// On millions of entries that is much quicker than <see cref="ProblemMatrix.FromEntries"/>, which words the errors.
/// </summary>
internal static class SparseRows
{
    public static ProblemMatrix Build(int rows, int columns, List<MatrixEntry> entries)
    {
        // Loops without calls in them let the processor overlap their cache misses.
        var all = CollectionsMarshal.AsSpan(entries);
        int[] next = new int[rows + 1];
        foreach (var entry in all)
        {
            if (entry.Row >= rows || entry.Column >= columns)
            {
                return ProblemMatrix.FromEntries(rows, columns, [entry]);
            }

            next[entry.Row + 1]++;
        }

        for (int row = 0; row < rows; row++)
        {
            next[row + 1] += next[row];
        }

        // The place in the low half of a key keeps repeats in the file's order, on which their rounded sum depends.
        long[] keys = new long[entries.Count];
        double[] values = new double[entries.Count];
        foreach (var entry in all)
        {
            int place = next[entry.Row]++;
            keys[place] = ((long)entry.Column << 32) + place;
            values[place] = entry.Value;
        }

        var builder = new MatrixBuilder(rows, entries.Count);
        for (int row = 0; row < rows; row++)
        {
            if (!TryAddRow(builder, keys.AsSpan((row == 0 ? 0 : next[row - 1])..next[row]), values))
            {
                return ProblemMatrix.FromEntries(rows, columns, entries);
            }
        }

        return builder.Build(columns);
    }

    /// <summary>False if an entry is not finite.</summary>
    private static bool TryAddRow(MatrixBuilder builder, Span<long> keys, double[] values)
    {
        for (int k = 1; k < keys.Length; k++)
        {
            if (keys[k] < keys[k - 1])
            {
                keys.Sort();
                break;
            }
        }

        for (int k = 0; k < keys.Length;)
        {
            long column = keys[k] >> 32;
            double sum = 0;
            for (; k < keys.Length && keys[k] >> 32 == column; k++)
            {
                sum += values[(int)keys[k]];
            }

            if (!double.IsFinite(sum))
            {
                return false;
            }

            builder.Add((int)column, sum);
        }

        builder.EndRow();
        return true;
    }
}
