using System.Runtime.InteropServices;

namespace LcpMilp.Formats.Arrays;

/// <summary>A vector or matrix as a file holds it, before it is known which part of a problem it is.</summary>
internal sealed class NumberArray
{
    private readonly ArraySegment<double> dense;
    private readonly List<MatrixEntry>? entries;

    private NumberArray(int rows, int columns, ArraySegment<double> dense, List<MatrixEntry>? entries)
    {
        Rows = rows;
        Columns = columns;
        this.dense = dense;
        this.entries = entries;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>False where the file gives entries alone, so that the shape is only the least that holds them.</summary>
    public bool HasShape { get; private init; } = true;

    public bool IsVector => Rows <= 1 || Columns <= 1;

    public string Shape => $"{Rows} by {Columns}";

    public static NumberArray FromRowMajor(int rows, int columns, ArraySegment<double> values) => new(rows, columns, values, null);

    public static NumberArray FromVector(double[] values) => FromRowMajor(values.Length, 1, values);

    public static NumberArray FromColumnMajor(int rows, int columns, ReadOnlySpan<double> values)
    {
        double[] transposed = new double[rows * columns];
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
            {
                transposed[(i * columns) + j] = values[(j * rows) + i];
            }
        }

        return FromRowMajor(rows, columns, transposed);
    }

    /// <summary>The entries must lie inside the shape.</summary>
    public static NumberArray FromEntries(int rows, int columns, List<MatrixEntry> entries) => new(rows, columns, default, entries);

    public static NumberArray FromEntriesAlone(List<MatrixEntry> entries)
    {
        int rows = 0, columns = 0;
        foreach (var entry in CollectionsMarshal.AsSpan(entries))
        {
            rows = Math.Max(rows, entry.Row + 1);
            columns = Math.Max(columns, entry.Column + 1);
        }

        return new NumberArray(rows, columns, default, entries) { HasShape = false };
    }

    /// <summary>Reads compressed sparse columns, or rows. The indices are doubles, as binary files are decoded to those.</summary>
    public static NumberArray FromCompressed(int rows, int columns, bool byRow, double[] starts, double[] indices, double[] values)
    {
        var (lines, length) = byRow ? (rows, columns) : (columns, rows);
        if (starts.Length != lines + 1 || starts[0] != 0 || !(starts[^1] <= Math.Min(indices.Length, values.Length)))
        {
            throw new InvalidProblemException("a sparse matrix is damaged: its arrays disagree in length");
        }

        List<MatrixEntry> entries = new(Math.Min(indices.Length, values.Length));
        for (int line = 0; line < lines; line++)
        {
            int end = Index(starts[line + 1], (int)starts[line], (int)starts[^1] + 1);
            for (int k = (int)starts[line]; k < end; k++)
            {
                int index = Index(indices[k], 0, length);
                entries.Add(byRow ? new(line, index, values[k]) : new(index, line, values[k]));
            }
        }

        return FromEntries(rows, columns, entries);
    }

    /// <summary>An index of a sparse matrix in a binary file, which must lie in [least, end).</summary>
    public static int Index(double value, int least, int end) => value >= least && value < end && double.IsInteger(value)
        ? (int)value
        : throw new InvalidProblemException($"a sparse matrix is damaged: the index {Text.NumberText.Format(value)} is out of range");

    /// <summary>The matrix, which takes the shape given only if it has none of its own.</summary>
    public ProblemMatrix ToMatrix(string name, int rows, int columns)
    {
        try
        {
            return entries is null ? DenseMatrix(Rows == 0 ? columns : Columns)
                : HasShape ? ProblemMatrix.FromEntries(Rows, Columns, entries)
                : ProblemMatrix.FromEntries(rows, columns, entries);
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{name}: {error.Message}");
        }
    }

    /// <summary>The entries of a single row or column.</summary>
    public double[] ToVector(string name) =>
        IsVector ? ToRowMajor(name) : throw new InvalidProblemException($"{name} must be one row or one column, but it is {Shape}");

    public double[] ToRowMajor(string name)
    {
        if (entries is null)
        {
            return dense.AsSpan().ToArray();
        }

        double[] values = new double[ReadLimits.RequireShape(Rows, Columns, name)];
        foreach (var (row, column, value) in entries)
        {
            values[(row * Columns) + column] += value;
        }

        return values;
    }

    /// <summary>This sparse array with truth values for numbers, where true and true make true, not 2.</summary>
    public NumberArray AsTruthValues() =>
        entries is null ? this : FromEntries(Rows, Columns, [.. entries.Where(entry => entry.Value != 0).Distinct()]);

    /// <summary>Separates the last column from the rest. This array is used up.</summary>
    public (NumberArray Left, NumberArray Last) SplitLastColumn()
    {
        int width = Columns - 1;
        double[] last = new double[Rows];
        if (entries is not null)
        {
            var all = CollectionsMarshal.AsSpan(entries);
            int kept = 0;
            foreach (var entry in all)
            {
                if (entry.Column == width)
                {
                    last[entry.Row] += entry.Value;
                }
                else
                {
                    all[kept++] = entry;
                }
            }

            CollectionsMarshal.SetCount(entries, kept);
            return (FromEntries(Rows, width, entries), FromVector(last));
        }

        for (int i = 0; i < Rows; i++)
        {
            last[i] = dense[(i * Columns) + width];
            dense.AsSpan(i * Columns, width).CopyTo(dense.AsSpan(i * width));
        }

        return (FromRowMajor(Rows, width, dense[..(Rows * width)]), FromVector(last));
    }

    private ProblemMatrix DenseMatrix(int width)
    {
        var values = dense.AsSpan();
        int nonzeros = 0;
        foreach (double value in values)
        {
            nonzeros += value == 0 ? 0 : 1;
        }

        var builder = new MatrixBuilder(Rows, nonzeros);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < width; j++)
            {
                builder.Add(j, ProblemData.FiniteEntry(i, j, values[(i * width) + j]));
            }

            builder.EndRow();
        }

        return builder.Build(width);
    }
}
