using System.Numerics;
using System.Runtime.Intrinsics;

namespace LcpMilp;

/// <summary>Compresses a dense matrix four entries at a time, as reading them one by one would cost as much as a quick solve.</summary>
internal static unsafe class DenseEntries
{
    private const int Width = 4;
    private const uint AllLanes = (1 << Width) - 1;

    /// <summary>The number of nonzeros, or −1 if an entry is not finite.</summary>
    public static int CountNonzeros(ReadOnlySpan<double> entries)
    {
        Vector256<double> spoilt = default;
        Vector256<long> zerosByLane = default;
        int k = 0;
        fixed (double* source = entries)
        {
            for (; k <= entries.Length - Width; k += Width)
            {
                var four = Vector256.Load(source + k);
                zerosByLane -= Vector256.Equals(four, default).AsInt64();

                // x − x is zero, unless x is infinite or NaN.
                spoilt |= four - four;
            }
        }

        int zeros = (int)Vector256.Sum(zerosByLane);
        bool isFinite = spoilt == default;
        for (; k < entries.Length; k++)
        {
            zeros += entries[k] == 0 ? 1 : 0;
            isFinite &= double.IsFinite(entries[k]);
        }

        return isFinite ? entries.Length - zeros : -1;
    }

    /// <summary>The error for the first entry that is not finite.</summary>
    /// <param name="entries">The matrix, which has such an entry.</param>
    /// <param name="width">The number of entries in a row, or in a column if they come by columns.</param>
    /// <param name="byColumns">Whether the columns lie one after the other.</param>
    /// <param name="name">The name of the matrix.</param>
    public static InvalidProblemException NotFinite(ReadOnlySpan<double> entries, int width, bool byColumns, string name)
    {
        int k = 0;
        while (double.IsFinite(entries[k]))
        {
            k++;
        }

        var (row, column) = byColumns ? (k % width, k / width) : (k / width, k % width);
        return new InvalidProblemException($"{name}[{row}, {column}] is {ProblemData.Describe(entries[k])}");
    }

    /// <summary>Copies a dense matrix, given by rows or by columns.</summary>
    public static ProblemMatrix ToMatrix(ReadOnlySpan<double> entries, int rowCount, int columnCount, bool byColumns, string name)
    {
        var (lines, width) = byColumns ? (columnCount, rowCount) : (rowCount, columnCount);
        int count = CountNonzeros(entries);
        if (count < 0)
        {
            throw NotFinite(entries, width, byColumns, name);
        }

        var matrix = new ProblemMatrix(
            width, new int[lines + 1], GC.AllocateUninitializedArray<int>(count), GC.AllocateUninitializedArray<double>(count));
        Overwrite(matrix, entries);
        return byColumns ? matrix.Transpose() : matrix;
    }

    /// <summary>Fills a matrix that nobody else sees. It has the shape of the entries, and room for their nonzeros.</summary>
    public static void Overwrite(ProblemMatrix matrix, ReadOnlySpan<double> entries)
    {
        int width = matrix.ColumnCount, count = 0;
        for (int i = 0; i < matrix.RowCount; i++)
        {
            count += CompressRow(entries.Slice(i * width, width), matrix.Columns.AsSpan(count), matrix.Values.AsSpan(count));
            matrix.RowStart[i + 1] = count;
        }
    }

    /// <summary>The room is checked, as another thread may write to the row after its nonzeros were counted.</summary>
    private static int CompressRow(ReadOnlySpan<double> row, Span<int> columns, Span<double> values)
    {
        nint count = 0, j = 0, room = Math.Min(columns.Length, values.Length);
        fixed (double* source = row, value = values)
        fixed (int* column = columns)
        {
            var indices = Vector128.Create(0, 1, 2, 3);
            for (; j <= row.Length - Width && count <= room - Width; j += Width, indices += Vector128.Create(Width))
            {
                var four = Vector256.Load(source + j);
                uint zeros = Vector256.Equals(four, default).ExtractMostSignificantBits();
                if (zeros == 0)
                {
                    four.Store(value + count);
                    indices.Store(column + count);
                    count += Width;
                    continue;
                }

                for (uint nonzeros = zeros ^ AllLanes; nonzeros != 0; nonzeros &= nonzeros - 1)
                {
                    nint at = j + BitOperations.TrailingZeroCount(nonzeros);
                    column[count] = (int)at;
                    value[count++] = source[at];
                }
            }

            for (; j < row.Length && count < room; j++)
            {
                column[count] = (int)j;
                value[count] = source[j];
                count += source[j] == 0 ? 0 : 1;
            }
        }

        return (int)count;
    }
}
