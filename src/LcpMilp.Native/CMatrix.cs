using System.Diagnostics.CodeAnalysis;
using System.Runtime.InteropServices;

namespace LcpMilp.Native;

/// <summary><c>lcpmilp_layout</c>.</summary>
internal enum Layout
{
    ByRows,
    ByColumns,
    CompressedRows,
    CompressedColumns,
}

/// <summary><c>lcpmilp_matrix</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CMatrix
{
    public readonly Layout Layout;
    public readonly int Rows;
    public readonly int Columns;
    private readonly double* values;
    private readonly int* starts;
    private readonly int* indices;

    public bool IsDense => Layout is Layout.ByRows or Layout.ByColumns;

    /// <summary>The matrix behind a pointer, once its layout and shape make sense.</summary>
    public static CMatrix At(CMatrix* matrix, string name)
    {
        if (matrix is null)
        {
            throw Input.Missing(name);
        }

        if (matrix->Layout is < Layout.ByRows or > Layout.CompressedColumns)
        {
            throw new InvalidProblemException($"{name} has the unknown layout {(int)matrix->Layout}");
        }

        return matrix->Rows >= 0 && matrix->Columns >= 0
            ? *matrix
            : throw new InvalidProblemException($"{name} has a negative size: it is {matrix->Rows} by {matrix->Columns}");
    }

    public static ProblemMatrix Read(CMatrix* matrix, string name) => At(matrix, name).Copy(name);

    /// <summary>Copies the matrix, or returns the last one if a sparse matrix is the same as that, so that its factors are kept.</summary>
    public ProblemMatrix Copy(string name, ProblemMatrix? last = null)
    {
        if (IsDense)
        {
            return DenseEntries.ToMatrix(Entries(name), Rows, Columns, Layout == Layout.ByColumns, name);
        }

        var lineStarts = Input.Required(starts, (Layout == Layout.CompressedRows ? Rows : Columns) + 1, $"{name}.starts");
        var lines = new CompressedLines(Rows, Columns, byColumns: Layout == Layout.CompressedColumns, name);
        int count = lines.CountEntries(lineStarts);
        var places = Input.Required(indices, count, $"{name}.indices");
        var entries = Input.Required(values, count, $"{name}.values");
        last = last?.ColumnCount == Columns ? last : null;
        if (Layout == Layout.CompressedRows && IsStoredAs(last, lineStarts, places, entries))
        {
            return last;
        }

        var copy = lines.Copy(lineStarts, places, entries);
        count = copy.NonzeroCount;
        return IsStoredAs(last, copy.RowStart, copy.Columns.AsSpan(0, count), copy.Values.AsSpan(0, count)) ? last : copy;
    }

    /// <summary>The entries of a dense matrix.</summary>
    public ReadOnlySpan<double> Entries(string name)
    {
        long count = (long)Rows * Columns;
        if (count > Array.MaxLength)
        {
            throw new InvalidProblemException(
                $"{name} is {Rows} by {Columns}, which is too large for a dense matrix; give it as a sparse one");
        }

        return values is not null || count == 0 ? new ReadOnlySpan<double>(values, (int)count) : throw Input.Missing($"{name}.values");
    }

    /// <summary>Bytes are compared many at a time, which doubles are not.</summary>
    private static bool IsStoredAs(
        [NotNullWhen(true)] ProblemMatrix? m, ReadOnlySpan<int> starts, ReadOnlySpan<int> indices, ReadOnlySpan<double> values) =>
        m is not null && starts.SequenceEqual(m.RowStart) && indices.SequenceEqual(m.Columns.AsSpan(0, m.NonzeroCount))
        && MemoryMarshal.AsBytes(values).SequenceEqual(MemoryMarshal.AsBytes(m.Values.AsSpan(0, m.NonzeroCount)));
}
