using System.Numerics;

namespace LcpMilp;

/// <summary>
/// Turns entries in any order into compressed rows. Repeats are summed in the order given, on which their rounding depends.
/// Scattering entries straight to their rows would miss the cache on each, so they go to bands of rows first, and each band is then sorted in place.
/// </summary>
internal sealed class Triplets
{
    /// <summary>Up to this many entries make one band.</summary>
    private const int FitsInCache = 1 << 16;
    private const int BandBits = 8;

    private readonly int[] rowStart;
    private readonly int[] rows;
    private readonly int[] columns;
    private readonly double[] values;
    private int finished;

    private Triplets(int rowCount, int entryCount) =>
        (rowStart, rows, columns, values) = (new int[rowCount + 1], new int[entryCount], new int[entryCount], new double[entryCount]);

    public static ProblemMatrix Compress(int rowCount, int columnCount, ReadOnlySpan<MatrixEntry> entries)
    {
        int shift = entries.Length > FitsInCache ? Math.Max(0, BitOperations.Log2((uint)rowCount) - BandBits) : 31;
        int[] next = new int[(rowCount >> shift) + 2];
        foreach (var (row, column, _) in entries)
        {
            if ((uint)row >= (uint)rowCount || (uint)column >= (uint)columnCount)
            {
                throw new InvalidProblemException($"entry ({row}, {column}) lies outside a {rowCount} by {columnCount} matrix (indices start at 0)");
            }

            next[(row >> shift) + 1]++;
        }

        int longest = CountsToStarts(next);
        var all = new Triplets(rowCount, entries.Length);
        foreach (var entry in entries)
        {
            int place = next[entry.Row >> shift]++;
            (all.rows[place], all.columns[place], all.values[place]) = entry;
        }

        long[] keys = new long[longest];
        double[] given = new double[longest];
        for (int band = 0; band <= rowCount >> shift; band++)
        {
            int firstRow = band << shift, height = (int)Math.Min(1L << shift, rowCount - firstRow);
            all.FinishBand(firstRow, height, (band == 0 ? 0 : next[band - 1])..next[band], keys, given);
        }

        return new ProblemMatrix(columnCount, all.rowStart, all.columns, all.values);
    }

    /// <summary>Takes the size of group g at place g + 1, leaves its start at place g, and returns the largest size.</summary>
    public static int CountsToStarts(int[] counts)
    {
        int largest = 0;
        for (int group = 1; group < counts.Length; group++)
        {
            largest = Math.Max(largest, counts[group]);
            counts[group] += counts[group - 1];
        }

        return largest;
    }

    /// <summary>A key holds an entry's column in its high half, and its place in the band in its low half.</summary>
    private void FinishBand(int firstRow, int height, Range band, long[] keys, double[] given)
    {
        ReadOnlySpan<int> bandRows = rows.AsSpan(band), bandColumns = columns.AsSpan(band);
        int[] next = new int[height + 1];
        foreach (int row in bandRows)
        {
            next[row - firstRow + 1]++;
        }

        CountsToStarts(next);
        for (int k = 0; k < bandRows.Length; k++)
        {
            keys[next[bandRows[k] - firstRow]++] = ((long)bandColumns[k] << 32) + k;
        }

        values.AsSpan(band).CopyTo(given);
        for (int i = 0; i < height; i++)
        {
            FinishRow(firstRow + i, keys.AsSpan((i == 0 ? 0 : next[i - 1])..next[i]), given);
        }
    }

    private void FinishRow(int row, Span<long> keys, double[] given)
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
                sum += given[(int)keys[k]];
            }

            if (sum != 0)
            {
                (columns[finished], values[finished]) = (column, ProblemData.FiniteEntry(row, column, sum));
                finished++;
            }
        }

        rowStart[row + 1] = finished;
    }
}
