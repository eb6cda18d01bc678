using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.MatrixMarket;

/// <summary>Reads a real matrix in the Matrix Market exchange format.</summary>
internal sealed class MatrixMarketReader
{
    private const string Banner = "%%MatrixMarket matrix array|coordinate real|integer|pattern general|symmetric|skew-symmetric";

    private readonly WordReader words;
    private readonly bool isPattern;

    /// <summary>The factor from an entry to its mirror image, or zero where there is none.</summary>
    private readonly int mirror;
    private readonly int rows;
    private readonly int columns;

    private MatrixMarketReader(PlainText text, bool isPattern, int mirror)
    {
        words = new WordReader(text);
        this.isPattern = isPattern;
        this.mirror = mirror;
        rows = (int)words.Integer("the number of rows", 0, ReadLimits.Order);
        RequireMore("the size line needs the rows and the columns");
        columns = (int)words.Integer("the number of columns", 0, ReadLimits.Order + 1);
        if (mirror != 0 && rows != columns)
        {
            throw words.Error($"a symmetric matrix must be square, not {rows} by {columns}");
        }
    }

    /// <summary>Reads a text whose banner starts at this offset of its opening.</summary>
    public static NumberArray Read(PlainText text, string opening, int bannerStart)
    {
        string[] banner = opening[bannerStart..].Split('\n')[0].ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (banner is not [_, "matrix", ("array" or "coordinate") and var layout, ("real" or "double" or "integer" or "unsigned-integer" or "pattern") and var field,
            ("general" or "symmetric" or "hermitian" or "skew-symmetric") and var symmetry] || (layout, field) is ("array", "pattern"))
        {
            int line = opening.AsSpan(0, bannerStart).Count('\n') + 1;
            throw TextError.At(line, banner.Contains("complex") ? "the matrix is complex, but an LCP is real" : $"the banner must read {Banner}");
        }

        var reader = new MatrixMarketReader(text, field == "pattern", symmetry switch { "general" => 0, "skew-symmetric" => -1, _ => 1 });
        var array = layout == "array" ? reader.ReadArray() : reader.ReadCoordinates();
        return reader.words.Next().IsEmpty ? array : throw reader.words.Error("there are more entries than the size line declares");
    }

    private NumberArray ReadArray()
    {
        RequireEnd("the size line of an array holds the rows and the columns, and nothing else");
        int size = ReadLimits.RequireEntries((long)rows * columns, "the size line");
        if (mirror == 0)
        {
            return NumberArray.FromColumnMajor(rows, columns, ReadValues(size));
        }

        // Only the lower triangle is stored, and no diagonal if that is known to be zero.
        int skip = mirror < 0 ? 1 : 0;
        double[] stored = ReadValues((size + (mirror * rows)) / 2), values = new double[size];
        for (int j = 0, k = 0; j < rows; j++)
        {
            for (int i = j + skip; i < rows; i++, k++)
            {
                values[(j * rows) + i] = mirror * stored[k];
                values[(i * rows) + j] = stored[k];
            }
        }

        return NumberArray.FromRowMajor(rows, rows, values);
    }

    private double[] ReadValues(int count)
    {
        double[] values = new double[words.RequireRoom(count, "the matrix")];
        for (int k = 0; k < count; k++)
        {
            values[k] = words.Number("an entry");

            // Rows typed across the page would otherwise be read as columns.
            if (rows > 1 && columns > 1)
            {
                RequireEnd("an array has one entry to a line, column by column");
            }
        }

        return values;
    }

    private NumberArray ReadCoordinates()
    {
        RequireMore("the size line needs the rows, the columns and the number of entries");
        int count = (int)words.Integer("the number of entries", 0, ReadLimits.Entries);
        RequireEnd("the size line holds three numbers");
        words.RequireRoom((isPattern ? 2L : 3L) * count, Counted.Of(count, "entry"));
        List<MatrixEntry> entries = new(count);
        int triangle = 0;
        for (int k = 0; k < count; k++)
        {
            var entry = ReadEntry();
            entries.Add(entry);
            int side = Math.Sign(entry.Row - entry.Column);
            if (mirror != 0 && side != 0)
            {
                triangle = side != -triangle ? side : throw words.Error("a symmetric matrix stores one triangle, but this one has entries in both");
                entries.Add(new MatrixEntry(entry.Column, entry.Row, mirror * entry.Value));
            }
            else if (mirror < 0 && entry.Value != 0)
            {
                throw words.Error("a skew-symmetric matrix has a zero diagonal");
            }
        }

        return NumberArray.FromEntries(rows, columns, entries);
    }

    private MatrixEntry ReadEntry()
    {
        string rule = isPattern ? "an entry of a pattern is a row and a column" : "an entry is a row, a column and a value on one line";
        int row = (int)words.Integer("the row of an entry", 1, rows) - 1;
        RequireMore(rule);
        int column = (int)words.Integer("the column of an entry", 1, columns) - 1;
        double value = 1;
        if (!isPattern)
        {
            RequireMore(rule);
            value = words.Number("the value of an entry");
        }

        RequireEnd(rule);
        return new MatrixEntry(row, column, value);
    }

    private void RequireMore(string rule) => Require(!words.AtEndOfLine, rule);

    private void RequireEnd(string rule) => Require(words.AtEndOfLine, rule);

    private void Require(bool holds, string rule)
    {
        if (!holds)
        {
            throw words.Error(rule);
        }
    }
}
