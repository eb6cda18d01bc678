using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>The columns that a table's header names as bounds. They are taken out first, as their cells may be infinite or empty.</summary>
internal sealed class BoundColumns
{
    private readonly Table table;
    private readonly TableRow header;
    private readonly List<TableRow> rows;
    private readonly List<(int Column, string Key)> columns = [];

    /// <summary>One where the header has no corner cell, and so starts further left than its columns.</summary>
    private readonly int shift;

    private BoundColumns(Table table, TableRow header)
    {
        (this.table, this.header) = (table, header);
        rows = [.. table.Rows.Where(row => row.Line > header.Line && row.Numbers > 0)];
        shift = rows.Count > 0 && !table.IsEmpty(header, 0) && rows.Index().All(IsLabelledBeyondHeader) ? 1 : 0;
        for (int column = 0; column < header.Length; column++)
        {
            if (PartNames.BoundOf(table.Text(header, column)) is { } key)
            {
                columns.Add((column + shift, key));
            }
        }
    }

    /// <summary>
    /// The table without these columns. They stay as gaps where they can, so that messages count columns as the file does.
    /// </summary>
    public Table Rest => table.Copy(
        (row, column) => row.Line < header.Line || !IsBound(row == header ? column + shift : column),
        table.Number,
        leavesGaps: shift == 0);

    public string Description => $"{table.Place(header)}: the column {TextError.Quote(table.Text(header, columns[0].Column - shift))}";

    /// <summary>Whether these are all the numbers that the table has.</summary>
    public bool IsAll => rows.TrueForAll(row => Enumerable.Range(0, row.Length).All(j => IsBound(j) || double.IsNaN(table.Number(row, j))));

    /// <summary>Whether every one of these names also labels a row, as when two contacts are called lower and upper.</summary>
    public bool AreRowLabels => columns.TrueForAll(bound => rows.Exists(row => PartNames.BoundOf(table.Label(row)) == bound.Key));

    public static BoundColumns? Find(Table table)
    {
        // A header comes before the first row that is mostly numbers. Only pandas puts many numbers in one, and then they start at 0.
        var headings =
            table.Rows.TakeWhile(row => row.Numbers == 0 || (row.Numbers < row.Length && row.Numbers <= MostNumbers(table, row)));
        foreach (var row in headings.Reverse().Where(row => NamesBounds(table, row)))
        {
            var found = new BoundColumns(table, row);
            if (found.rows.Count > 0 && found.rows.Min(each => each.Length) <= row.Length + 1 + found.shift && found.HasValues)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>Whether the table has the shape that is asked for only with these as columns of M.</summary>
    public bool AreNeededInM(Request request) =>
        (request.Role == Role.Matrix || (request.Role == Role.Problem && (AreRowLabels || table.Texts(header).Any(PartNames.IsQ))))
        && request.Fits(rows.Count, rows.Max(row => row.Numbers))
        && rows.TrueForAll(row => columns.TrueForAll(bound => !double.IsNaN(table.Number(row, bound.Column))));

    public IEnumerable<(string Key, NumberArray Bounds)> Read(Action<string> warn)
    {
        foreach (var (column, key) in columns)
        {
            if (key == Keys.Upper && rows.Find(row => table.IsEmpty(row, column)) is { Numbers: > 0 } open)
            {
                warn($"{table.Place(open)}: an empty upper bound is read as none; write inf to say so");
            }

            yield return (key, NumberArray.FromVector([.. rows.Select(row => ReadCell(row, column, key))]));
        }
    }

    private bool HasValues => columns.TrueForAll(bound => !rows.TrueForAll(row => IsWord(table.Text(row, bound.Column))));

    private static bool IsWord(string? text) => text is not null && !NumberText.LooksNumeric(text);

    private static int MostNumbers(Table table, TableRow row) => table.Number(row, row.First) == 0 ? row.Length : 1;

    /// <summary>A title such as "LCP with upper bounds" does not, nor does a row of numbers with such a label.</summary>
    private static bool NamesBounds(Table table, TableRow row)
    {
        List<string> names = [.. table.Texts(row)];
        bool isLabel = row.Numbers > 0 && PartNames.BoundOf(table.Label(row)) is not null;
        bool isTitle = table.IsSplitAtBlanks && !names.Exists(PartNames.IsQ) && !names.TrueForAll(ColumnNames.IsTerse);
        return names.Exists(name => PartNames.BoundOf(name) is not null) && !isLabel && !isTitle && (row.Length > 1 || IsOneColumn(table));
    }

    private static bool IsOneColumn(Table table) => table.Rows.All(row => row.Numbers <= 1);

    private bool IsLabelledBeyondHeader((int Index, TableRow Row) each) =>
        each.Row.Length == header.Length + 1 && (each.Row.First > 0 || table.Number(each.Row, 0) == each.Index + 1);

    private bool IsBound(int column) => columns.Exists(bound => bound.Column == column);

    private double ReadCell(TableRow row, int column, string key)
    {
        if (table.Bound(row, column) is not double.NaN and var bound)
        {
            return bound;
        }

        return !table.IsEmpty(row, column) ? table.RequireNumber(row, column)
            : key == Keys.Upper ? double.PositiveInfinity
            : throw new InvalidProblemException($"{table.Place(row)}, column {column + 1}: the lower bound is empty; write 0 or -inf");
    }
}
