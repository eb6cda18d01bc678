using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>
/// Finds the block of numbers in a table among titles, headers, labels and notes.
/// What remains must have the shape that was asked for, so a row or column that is wrongly set aside ends in an error, not in another problem.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>From this length on, a run of 0, 1, 2, ... is taken for numbering even where nothing else says so.</summary>
    private const int ConvincingRun = 4;

    private static readonly string[] NumberingHeaders = ["#", "i", "id", "index", "no", "no.", "nr", "nr.", "row", "label", "name", "unnamed: 0"];

    private readonly Table table;
    private readonly Request request;

    /// <summary>A row of the most common extent, which the others must match.</summary>
    private readonly TableRow typical;
    private readonly List<TableRow> rows;
    private readonly List<int> columns;

    /// <summary>The last row above the numbers.</summary>
    private readonly TableRow? header;

    /// <summary>All the rows above the numbers.</summary>
    private readonly List<TableRow> headings;

    private TableLayout(Table table, Request request)
    {
        this.table = table;
        this.request = request;
        typical = TypicalRow(table);
        headings = [.. table.Rows.TakeWhile(IsHeading)];
        header = headings.Count > 0 ? headings[^1] : null;
        rows = [.. table.Rows.Skip(headings.Count)];
        while (rows.Count > 1 && IsFootnote(rows[^1], rows[^2]))
        {
            rows.RemoveAt(rows.Count - 1);
        }

        rows.RemoveAll(row => row.Numbers == 0 && IsLabelledQ(row));
        columns = UsedColumns();
    }

    private bool Fits => request.Fits(rows.Count, columns.Count);

    private bool IsFirstRowNumbering => IsNumbering(columns.Select(column => table.Number(rows[0], column)));

    private bool IsFirstColumnNumbering => IsNumbering(rows.Select(row => table.Number(row, columns[0])));

    public static NumberArray ToArray(Table table, Request request, Action<string> warn) => new TableLayout(table, request).ToArray(warn);

    private static TableRow TypicalRow(Table table)
    {
        Dictionary<(int First, int End), int> counts = [];
        var best = (Count: 0, Row: default(TableRow));
        foreach (var row in table.Rows.Where(row => row.Numbers > 0))
        {
            int count = counts[(row.First, row.End)] = counts.GetValueOrDefault((row.First, row.End)) + 1;
            if (count > best.Count || (count == best.Count && row.Numbers >= best.Row.Numbers))
            {
                best = (count, row);
            }
        }

        return best.Count > 0 ? best.Row : throw new InvalidProblemException(table.Rows.Count == 0
            ? "there are no numbers in it"
            : $"there are no numbers in it: {table.Place(table.Rows[0])} begins with {TextError.Quote(table.Texts(table.Rows[0]).First())}");
    }

    private static bool IsNumbering(IEnumerable<double> values) =>
        values.ToList() is [0 or 1, ..] list && Enumerable.Range(0, list.Count).All(i => list[i] == list[0] + i);

    private NumberArray ToArray(Action<string> warn)
    {
        DropSizeLine();
        if (Totals.IsLabelled(table, rows[^1]) && Totals.AddUp(table, rows, columns))
        {
            throw Totals.Refusal(table, rows[^1]);
        }

        rows.ForEach(RequireExtent);
        DropNumbering();
        bool isQBelow = request.Role == Role.Problem && rows.Count == columns.Count + 1 && IsSetApart(rows[^1]);
        if (request.Role != Role.Vector && Fits && NamingRow() is { } names)
        {
            new ColumnNames(table, names, columns).Arrange(rows, hasQ: request.Role == Role.Problem, warn);
        }

        WarnOfDoubts(isQBelow, warn);
        var values = new NumberList(table.CellCount);
        for (int i = 0; i < rows.Count - (isQBelow ? 1 : 0); i++)
        {
            var row = rows[i];
            foreach (int column in columns)
            {
                values.Add(table.RequireNumber(row, column));
            }

            if (isQBelow)
            {
                values.Add(table.RequireNumber(rows[^1], columns[i]));
            }
        }

        return isQBelow ? values.ToRows(columns.Count, rows.Count) : Fits ? values.ToRows(rows.Count, columns.Count) : throw Misfit();
    }

    /// <summary>The header, or the row above it if that names q and the header only gives units.</summary>
    private TableRow? NamingRow() =>
        headings is [.., var above, var last] && above.Length == last.Length && last.Length > 1
        && table.Texts(above).Any(ColumnNames.NamesQ) && !table.Texts(last).Any(ColumnNames.NamesQ)
            ? above
            : header;

    private void WarnOfDoubts(bool isQBelow, Action<string> warn)
    {
        int order = request.Role == Role.Vector ? rows.Count * columns.Count : Math.Min(rows.Count, columns.Count);
        foreach (var row in headings.Where(row => row.Numbers > 0))
        {
            var numbers = Enumerable.Range(row.First, row.End - row.First).Select(column => table.Number(row, column));
            if (PartNames.BoundOf(table.Label(row)) is not null || (row.Numbers >= Math.Max(2, order) && !IsNumbering(numbers)))
            {
                warn($"{table.Place(row)} is taken for a heading, so its numbers are not used");
            }
        }

        if (isQBelow && !IsLabelledQ(rows[^1]) && Totals.AddUp(table, rows, columns))
        {
            warn($"{table.Place(rows[^1])} is read as q, although it is the sum of the rows above it");
        }
    }

    private bool IsHeading(TableRow row)
    {
        var cells = Enumerable.Range(typical.First, typical.End - typical.First);
        if ((row.First, row.End) == (typical.First, typical.End)
            || cells.Any(column => NumberText.IsSpreadsheetError(table.Text(row, column))))
        {
            return false;
        }

        // Either words, or pandas' column numbers after an empty corner. A damaged number among sound ones makes no heading.
        return table.Texts(row).Any()
            ? row.Length != typical.Length || !table.Texts(row).All(text => NumberText.LooksNumeric(text))
            : row.First == typical.First + 1 && row.End == typical.End && IsNumbering(cells.Skip(1).Select(column => table.Number(row, column)));
    }

    private bool IsFootnote(TableRow row, TableRow above) =>
        row.Numbers == 0 && !table.Texts(row).Any(text => NumberText.LooksNumeric(text)) && (row.Length != typical.Length || row.Line > above.Line + 1);

    private bool IsLabelledQ(TableRow row) => table.Label(row) is { } label && (PartNames.IsQ(label) || PartNames.IsRightSide(label));

    /// <summary>The typical row's columns, less the unnamed empty ones that people leave between M and q.</summary>
    private List<int> UsedColumns()
    {
        bool[] isUsed = new bool[typical.End];
        foreach (var row in header is { } names ? rows.Append(names) : rows)
        {
            for (int column = typical.First; column < Math.Min(row.Length, typical.End); column++)
            {
                isUsed[column] = isUsed[column] || !table.IsEmpty(row, column);
            }
        }

        return [.. Enumerable.Range(0, typical.End).Where(column => isUsed[column])];
    }

    /// <summary>A last row is q if it is labelled so, or has no label and is alone in standing apart. Otherwise it could be totals, or the table transposed.</summary>
    private bool IsSetApart(TableRow last) =>
        IsLabelledQ(last) || (!table.Texts(last).Any() && last.Line > rows[^2].Line + 1 && rows[^2].Line - rows[0].Line == rows.Count - 2);

    /// <summary>Some programs write "n" or "rows columns" above the numbers.</summary>
    private void DropSizeLine()
    {
        var top = rows[0];
        if (top.Length == top.Numbers && top.Numbers < Math.Min(3, columns.Count) && table.Number(top, 0) == rows.Count - 1
            && (top.Numbers == 1 || table.Number(top, 1) == columns.Count || table.Number(top, 1) == rows.Count - 1))
        {
            rows.RemoveAt(0);
        }
    }

    private void RequireExtent(TableRow row)
    {
        bool isShort = row.Length < typical.End && row.Numbers == row.Length - row.First;
        if (row.Numbers > 0 && (isShort || row.End > typical.End || row.First < typical.First))
        {
            // A broken cell of the typical row would be the better thing to name.
            foreach (int column in Enumerable.Range(row.First, row.End - row.First).Where(column => table.Text(typical, column) is not null))
            {
                table.RequireNumber(typical, column);
            }

            throw new InvalidProblemException(row.Numbers == typical.Numbers
                ? $"{table.Place(row)}: its numbers are not in the same columns as those of {table.Place(typical)}"
                : $"{table.Place(row)}: there {Counted.AfterThere(row.Numbers, "number")}, but {table.Place(typical)} has {typical.Numbers}");
        }
    }

    /// <summary>Sets aside numbers that only count the rows or columns.</summary>
    private void DropNumbering()
    {
        bool isColumnNumbered = columns.Count > 1 && IsFirstColumnNumbering;
        if (isColumnNumbered && (IsHeadedAsNumbering() || (!Fits && rows.Count >= ConvincingRun && request.Fits(rows.Count, columns.Count - 1))))
        {
            columns.RemoveAt(0);
        }

        // A square table from 1, 2, 3, ... is more likely an M that lacks its q.
        bool isConvincing = request.Role == Role.Matrix ? columns.Count > 1
            : request.Role == Role.Problem && columns.Count >= ConvincingRun && table.Number(rows[0], columns[0]) == 0;
        if (header is null && !Fits && isConvincing && request.Fits(rows.Count - 1, columns.Count) && IsFirstRowNumbering)
        {
            rows.RemoveAt(0);
        }
    }

    private bool IsHeadedAsNumbering()
    {
        if (header is not { } names)
        {
            return false;
        }

        // R, and any table without separators, leaves the corner out altogether.
        bool namesTheOthers = columns.Skip(1).All(column => !table.IsEmpty(names, column));
        return table.Text(names, columns[0]) is { } corner && NumberingHeaders.Contains(corner.ToLowerInvariant()) ? namesTheOthers
            : table.IsEmpty(names, columns[0]) ? namesTheOthers && (rows.Count > 1 || !Fits)
            : !Fits && names.Length == columns[^1] && table.Texts(names).Count() == columns.Count - 1 && request.Fits(rows.Count, columns.Count - 1);
    }

    private InvalidProblemException Misfit()
    {
        // A whole column of damaged numbers looks like labels or notes.
        foreach (int column in new[] { typical.First - 1, typical.End })
        {
            if (column >= 0 && NumberText.LooksNumeric(table.Text(rows[0], column)))
            {
                table.RequireNumber(rows[0], column);
            }
        }

        // If the shape would be right with the header, the header is a row with a damaged cell.
        if (header is { Numbers: > 0 } damaged && request.Fits(rows.Count + 1, columns.Count))
        {
            columns.ForEach(column => table.RequireNumber(damaged, column));
        }

        if (Totals.IsLabelled(table, rows[^1]) || (request.Fits(rows.Count - 1, columns.Count) && Totals.AddUp(table, rows, columns)))
        {
            return Totals.Refusal(table, rows[^1]);
        }

        if (rows.Find(row => PartNames.BoundOf(table.Label(row)) is not null) is { Numbers: > 0 } bounds)
        {
            return new InvalidProblemException($"{table.Place(bounds)}: bounds are read from a column with a header, not from a row");
        }

        string hint = (request.Role, rows.Count - columns.Count) switch
        {
            (Role.Problem, 1) => "; if the last row is q, label it q or leave an empty line above it",
            (Role.Problem, 0) when IsFirstRowNumbering => "; if the first row is a header, give it names",
            (Role.Problem, -2) when IsFirstColumnNumbering => "; if the first column numbers the rows, head it 'index'",
            (Role.Vector, _) when columns.Count == 2 => "; if its commas are decimal marks, give --decimal comma",
            _ => "",
        };
        return new InvalidProblemException($"{table.Place(rows[0])}: {request.Misfit(rows.Count, columns.Count)}{hint}");
    }
}
