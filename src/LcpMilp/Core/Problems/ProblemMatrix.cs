using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace LcpMilp;

/// <summary>An immutable matrix of finite numbers that stores only its nonzeros. Every factory copies its input.</summary>
public sealed class ProblemMatrix
{
    private const int ShortRow = 4;

    /// <summary>Takes over compressed rows that hold no zeros and have ascending columns.</summary>
    internal ProblemMatrix(int columnCount, int[] rowStart, int[] columns, double[] values)
    {
        ColumnCount = columnCount;
        RowStart = rowStart;
        Columns = columns;
        Values = values;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => RowStart.Length - 1;

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>The number of nonzero entries.</summary>
    public int NonzeroCount => RowStart[^1];

    /// <summary>The nonzero entries, row by row.</summary>
    public IEnumerable<MatrixEntry> Entries
    {
        get
        {
            for (int row = 0; row < RowCount; row++)
            {
                for (int k = RowStart[row]; k < RowStart[row + 1]; k++)
                {
                    yield return new MatrixEntry(row, Columns[k], Values[k]);
                }
            }
        }
    }

    internal int[] RowStart { get; }

    /// <summary>May be longer than <see cref="NonzeroCount"/>, as may <see cref="Values"/>.</summary>
    internal int[] Columns { get; }

    internal double[] Values { get; }

    /// <summary>The entry at a row and column, from 0.</summary>
    public double this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)RowCount, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)ColumnCount, nameof(column));

            // Halve the row while it is long, and then read on.
            int at = RowStart[row], end = RowStart[row + 1];
            for (int past = end; past - at > ShortRow;)
            {
                int middle = (int)((uint)(at + past) >> 1);
                (at, past) = Columns[middle] <= column ? (middle, past) : (at, middle);
            }

            while (at < end && Columns[at] < column)
            {
                at++;
            }

            return at < end && Columns[at] == column ? Values[at] : 0;
        }
    }

    /// <summary>Makes a matrix from rows of equal length.</summary>
    /// <exception cref="InvalidProblemException">The rows differ in length, or an entry is not finite.</exception>
    public static ProblemMatrix FromRows(IReadOnlyList<IReadOnlyList<double>> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        int width = rows.Count == 0 ? 0 : rows[0].Count;
        var builder = new MatrixBuilder();
        for (int i = 0; i < rows.Count; i++)
        {
            var row = rows[i];
            if (row.Count != width)
            {
                throw new InvalidProblemException($"row {i} has {Counted.Of(row.Count, "entry")}, but row 0 has {width}");
            }

            for (int j = 0; j < width; j++)
            {
                builder.Add(j, ProblemData.FiniteEntry(i, j, row[j]));
            }

            builder.EndRow();
        }

        return builder.Build(width);
    }

    /// <summary>Makes a matrix from a rectangular array.</summary>
    /// <exception cref="InvalidProblemException">An entry is not finite.</exception>
    public static ProblemMatrix FromArray(double[,] array)
    {
        ArgumentNullException.ThrowIfNull(array);
        var builder = new MatrixBuilder();
        for (int i = 0; i < array.GetLength(0); i++)
        {
            for (int j = 0; j < array.GetLength(1); j++)
            {
                builder.Add(j, ProblemData.FiniteEntry(i, j, array[i, j]));
            }

            builder.EndRow();
        }

        return builder.Build(array.GetLength(1));
    }

    /// <summary>Makes a matrix from a dense or sparse Math.NET matrix. A sparse one is never expanded.</summary>
    /// <exception cref="InvalidProblemException">An entry is not finite.</exception>
    public static ProblemMatrix FromMathNet(Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        var entries = matrix.EnumerateIndexed(Zeros.AllowSkip).Select(e => new MatrixEntry(e.Item1, e.Item2, e.Item3));
        return FromEntries(matrix.RowCount, matrix.ColumnCount, entries);
    }

    /// <summary>Makes a matrix from triplets in any order. Repeats are summed in the order given.</summary>
    /// <exception cref="InvalidProblemException">An index is out of range, or an entry is not finite.</exception>
    public static ProblemMatrix FromEntries(int rowCount, int columnCount, IEnumerable<MatrixEntry> entries)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentOutOfRangeException.ThrowIfNegative(columnCount);
        ArgumentNullException.ThrowIfNull(entries);
        return Triplets.Compress(rowCount, columnCount, entries is List<MatrixEntry> list ? CollectionsMarshal.AsSpan(list) : entries.ToArray());
    }

    /// <summary>Copies the matrix into Math.NET's sparse storage.</summary>
    public Matrix<double> ToMathNet() =>
        Matrix<double>.Build.SparseOfIndexed(RowCount, ColumnCount, Entries.Select(e => (e.Row, e.Column, e.Value)));

    /// <summary>The shape and the number of nonzeros. The wording may change.</summary>
    public override string ToString() => $"a {RowCount} by {ColumnCount} matrix with {Counted.Of(NonzeroCount, "nonzero")}";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<int> ColumnsOf(int row) => new(Columns, RowStart[row], RowStart[row + 1] - RowStart[row]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> ValuesOf(int row) => new(Values, RowStart[row], RowStart[row + 1] - RowStart[row]);

    /// <summary>For each column its row, if it has just one entry, and otherwise −1.</summary>
    internal int[] SoleRows()
    {
        const int unseen = 0, several = -1;
        int[] rows = new int[ColumnCount];
        for (int row = 0; row < RowCount; row++)
        {
            foreach (int column in ColumnsOf(row))
            {
                rows[column] = rows[column] == unseen ? row + 1 : several;
            }
        }

        for (int column = 0; column < rows.Length; column++)
        {
            rows[column] = Math.Max(rows[column] - 1, -1);
        }

        return rows;
    }

    /// <summary>These rows, with each column moved to its image. A column whose image is negative is left out.</summary>
    internal ProblemMatrix Part(int[] rows, int[] image, int columnCount)
    {
        int[] start = new int[rows.Length + 1];
        int most = 0, count = 0;
        foreach (int row in rows)
        {
            most += RowStart[row + 1] - RowStart[row];
        }

        int[] columns = GC.AllocateUninitializedArray<int>(most);
        double[] values = GC.AllocateUninitializedArray<double>(most);
        for (int i = 0; i < rows.Length; i++)
        {
            for (int k = RowStart[rows[i]], end = RowStart[rows[i] + 1]; k < end; k++)
            {
                (columns[count], values[count]) = (image[Columns[k]], Values[k]);
                count += columns[count] >= 0 ? 1 : 0;
            }

            start[i + 1] = count;
        }

        return new ProblemMatrix(columnCount, start, columns, values);
    }

    /// <summary>The same for a square matrix, filled up with empty rows to this order. Null if no entry is left.</summary>
    internal ProblemMatrix? Principal(int[] indices, int[] image, int order)
    {
        var part = Part(indices, image, order);
        int[] start = [.. part.RowStart, .. Enumerable.Repeat(part.NonzeroCount, order - indices.Length)];
        return part.NonzeroCount == 0 ? null : new ProblemMatrix(order, start, part.Columns, part.Values);
    }

    internal ProblemMatrix Transpose()
    {
        int count = NonzeroCount;
        int[] start = new int[ColumnCount + 1];
        for (int k = 0; k < count; k++)
        {
            start[Columns[k] + 1]++;
        }

        Triplets.CountsToStarts(start);
        int[] next = (int[])start.Clone();
        int[] rows = new int[count];
        double[] values = new double[count];
        for (int row = 0; row < RowCount; row++)
        {
            for (int k = RowStart[row]; k < RowStart[row + 1]; k++)
            {
                int at = next[Columns[k]]++;
                rows[at] = row;
                values[at] = Values[k];
            }
        }

        return new ProblemMatrix(RowCount, start, rows, values);
    }
}
