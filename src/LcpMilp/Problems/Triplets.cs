using System.Numerics;

namespace LcpMilp;

/// <summary>Turns entries in any order into compressed rows. Repeats are summed in the order given, on which their rounding depends.</summary>
internal static class Triplets
{
    /// <summary>Beyond this many entries, scattering them straight to their rows would miss the cache on each.</summary>
    private const int FitsInCache = 1 << 19;
    private const int BandBits = 7;

    public static ProblemMatrix Compress(int rowCount, int columnCount, ReadOnlySpan<MatrixEntry> entries)
    {
        if (!Validate(rowCount, columnCount, entries) && entries.Length > FitsInCache)
        {
            entries = InBandsOfRows(rowCount, entries);
        }

        int[] next = Starts(entries, rowCount, shift: 0);
        long[] keys = GC.AllocateUninitializedArray<long>(entries.Length);
        for (int k = 0; k < entries.Length; k++)
        {
            keys[next[entries[k].Row]++] = ((long)entries[k].Column << 32) + k;
        }

        var builder = new MatrixBuilder(rowCount, entries.Length);
        for (int row = 0; row < rowCount; row++)
        {
            AddRow(builder, row, keys.AsSpan((row == 0 ? 0 : next[row - 1])..next[row]), entries);
        }

        return builder.Build(columnCount);
    }

    /// <summary>Checks the indices, and returns whether the rows already ascend.</summary>
    private static bool Validate(int rowCount, int columnCount, ReadOnlySpan<MatrixEntry> entries)
    {
        bool ascend = true;
        int previous = 0;
        foreach (var (row, column, _) in entries)
        {
            if ((uint)row >= (uint)rowCount || (uint)column >= (uint)columnCount)
            {
                throw new InvalidProblemException($"entry ({row}, {column}) lies outside a {rowCount} by {columnCount} matrix (indices start at 0)");
            }

            (ascend, previous) = (ascend & (row >= previous), row);
        }

        return ascend;
    }

    private static MatrixEntry[] InBandsOfRows(int rowCount, ReadOnlySpan<MatrixEntry> entries)
    {
        int shift = Math.Max(0, BitOperations.Log2((uint)rowCount) - BandBits);
        int[] next = Starts(entries, (rowCount >> shift) + 1, shift);
        var banded = GC.AllocateUninitializedArray<MatrixEntry>(entries.Length);
        foreach (var entry in entries)
        {
            banded[next[entry.Row >> shift]++] = entry;
        }

        return banded;
    }

    /// <summary>Where each group begins once the entries are sorted by row >> shift.</summary>
    private static int[] Starts(ReadOnlySpan<MatrixEntry> entries, int groups, int shift)
    {
        int[] starts = new int[groups + 1];
        foreach (var entry in entries)
        {
            starts[(entry.Row >> shift) + 1]++;
        }

        for (int group = 0; group < groups; group++)
        {
            starts[group + 1] += starts[group];
        }

        return starts;
    }

    /// <summary>Each key holds a column in its high half and the entry's place in its low half.</summary>
    private static void AddRow(MatrixBuilder builder, int row, Span<long> keys, ReadOnlySpan<MatrixEntry> entries)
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
            int column = (int)(keys[k] >> 32);
            double sum = 0;
            for (; k < keys.Length && keys[k] >> 32 == column; k++)
            {
                sum += entries[(int)keys[k]].Value;
            }

            builder.Add(column, ProblemData.FiniteEntry(row, column, sum));
        }

        builder.EndRow();
    }
}
