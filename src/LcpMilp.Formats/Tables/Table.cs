using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>The cells of a text table or a sheet. Each is a finite number, some text, or empty.</summary>
/// <param name="lineNoun">What the format calls a line, for messages.</param>
/// <param name="emptyCause">What to say of a cell that has no value.</param>
internal sealed class Table(string lineNoun, string emptyCause = "the cell is empty")
{
    private readonly List<TableRow> rows = [];

    /// <summary>NaN wherever the cell is no number.</summary>
    private readonly NumberList cells = new();
    private readonly Dictionary<int, string> texts = [];
    private int rowStart;
    private int emptyCells;

    public IReadOnlyList<TableRow> Rows => rows;

    /// <summary>Whether blanks part the cells, so that the words of a title look like a header's names.</summary>
    public bool IsSplitAtBlanks { get; init; }

    public int CellCount => cells.Count;

    public void AddEmpty() => emptyCells++;

    public void AddNumber(double value)
    {
        for (; emptyCells > 0; emptyCells--)
        {
            cells.Add(double.NaN);
        }

        cells.Add(value);
    }

    public void AddText(string text)
    {
        AddNumber(double.NaN);
        texts[cells.Count - 1] = text;
    }

    /// <summary>Adds a word to the text just before it in the row. False if there is none.</summary>
    public bool TryContinueText(ReadOnlySpan<char> word)
    {
        if (cells.Count == rowStart || !texts.TryGetValue(cells.Count - 1, out string? text))
        {
            return false;
        }

        texts[cells.Count - 1] = $"{text} {word}";
        return true;
    }

    public void Add(ReadOnlySpan<char> cell, CellNumbers numbers, int line)
    {
        cell = cell.Trim();
        if (cell.IsEmpty)
        {
            AddEmpty();
        }
        else if (numbers.TryParse(cell, line, out double value))
        {
            AddNumber(value);
        }
        else
        {
            AddText(cell.ToString());
        }
    }

    public void EndRow(int line)
    {
        var row = cells.AsSpan()[rowStart..];
        int first = 0, end = 0, numbers = 0;
        for (int column = 0; column < row.Length; column++)
        {
            if (!double.IsNaN(row[column]))
            {
                first = numbers++ == 0 ? column : first;
                end = column + 1;
            }
        }

        if (!row.IsEmpty)
        {
            rows.Add(new TableRow(line, rowStart, row.Length, first, end, numbers));
        }

        rowStart = cells.Count;
        emptyCells = 0;
    }

    /// <summary>A copy of some cells, in which each has the number given, or else keeps its text.</summary>
    public Table Copy(Func<TableRow, int, bool> keeps, Func<TableRow, int, double> numberOf, bool leavesGaps = false)
    {
        var copy = new Table(lineNoun, emptyCause) { IsSplitAtBlanks = IsSplitAtBlanks };
        foreach (var row in rows)
        {
            foreach (int column in Enumerable.Range(0, row.Length).Where(column => leavesGaps || keeps(row, column)))
            {
                if (!keeps(row, column))
                {
                    copy.AddEmpty();
                }
                else if (numberOf(row, column) is not double.NaN and var number)
                {
                    copy.AddNumber(number);
                }
                else if (Text(row, column) is { } text)
                {
                    copy.AddText(text);
                }
                else
                {
                    copy.AddEmpty();
                }
            }

            copy.EndRow(row.Line);
        }

        return copy;
    }

    /// <summary>The number in a cell that holds a bound, which may be infinite; or NaN.</summary>
    public double Bound(TableRow row, int column) =>
        NumberText.TryParse(Text(row, column), out double value) && double.IsInfinity(value) ? value : Number(row, column);

    /// <summary>The text that a row begins with, or null.</summary>
    public string? Label(TableRow row) =>
        row.Numbers == row.Length ? null : Texts(row with { Length = row.Numbers > 0 ? row.First : row.Length }).FirstOrDefault();

    /// <summary>The number in a cell, or NaN.</summary>
    public double Number(TableRow row, int column) => column < row.Length ? cells.AsSpan()[row.Start + column] : double.NaN;

    public string? Text(TableRow row, int column) => column < row.Length ? texts.GetValueOrDefault(row.Start + column) : null;

    public IEnumerable<string> Texts(TableRow row) => Enumerable.Range(0, row.Length).Select(column => Text(row, column)).OfType<string>();

    public bool IsEmpty(TableRow row, int column) => double.IsNaN(Number(row, column)) && Text(row, column) is null;

    public double RequireNumber(TableRow row, int column)
    {
        double value = Number(row, column);
        return !double.IsNaN(value) ? value : throw new InvalidProblemException($"{Place(row)}, column {column + 1}: " + (Text(row, column) is { } text
            ? $"{TextError.Quote(text)} is not a {(NumberText.TryParse(text, out double special) && !double.IsFinite(special) ? "finite " : "")}number"
            : $"{emptyCause}; write 0 if that is meant"));
    }

    public string Place(TableRow row) => $"{lineNoun} {row.Line}";
}
