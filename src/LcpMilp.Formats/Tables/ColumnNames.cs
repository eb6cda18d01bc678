using System.Globalization;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Heeds what a header says about the order of the columns, as the same numbers in another order are another problem.</summary>
/// <param name="table">The table.</param>
/// <param name="header">The row above the numbers.</param>
/// <param name="columns">The columns of numbers, which are put in order.</param>
internal sealed class ColumnNames(Table table, TableRow header, List<int> columns)
{
    /// <summary>A header without a corner cell starts further left than its columns.</summary>
    private readonly int shift = header.Length == columns.Count && !table.IsEmpty(header, 0) ? columns[0] : 0;

    public static bool IsQ(string? text) => text?.TrimEnd(' ', ':', '=') is "q" or "Q";

    public void Arrange(List<TableRow> rows, bool hasQ)
    {
        if (hasQ)
        {
            MoveQLast();
        }

        if (Serials(columns.Take(rows.Count).Select(Name)) is not { } across)
        {
            return;
        }

        int[]? down = Serials(rows.Select(row => table.Texts(row).FirstOrDefault()));
        int[] expected = down is not null && down.Order().SequenceEqual(across.Order()) ? down : [.. across.Order()];
        if (Enumerable.Range(0, across.Length).FirstOrDefault(k => across[k] != expected[k], -1) is >= 0 and int odd)
        {
            throw new InvalidProblemException(
                $"{table.Place(header)}: the column {TextError.Quote(Name(columns[odd]))} is not in the same place as its row; sort the rows and the columns of M alike");
        }
    }

    /// <summary>The numbers in names such as z1, z2, z3, or null unless all are one word with a number.</summary>
    private static int[]? Serials(IEnumerable<string?> names)
    {
        List<int> serials = [];
        string? word = null;
        foreach (string? name in names)
        {
            string stem = name.AsSpan().TrimEnd("0123456789").ToString();
            if (stem != (word ??= stem) || !int.TryParse(name.AsSpan(stem.Length), CultureInfo.InvariantCulture, out int serial))
            {
                return null;
            }

            serials.Add(serial);
        }

        return [.. serials];
    }

    private string? Name(int column) => table.Text(header, column - shift);

    private void MoveQLast()
    {
        int q = columns.FindIndex(column => IsQ(Name(column)));
        bool isAligned = header.Length + shift > columns[^1] || (q == 0 && header.Length > columns[0] + 1);
        if (q < 0 || q == columns.Count - 1 || !isAligned)
        {
            return;
        }

        // Short or numbered names make a header. Other words could be a title that happens to hold a q.
        if (!columns.TrueForAll(column => Name(column) is not { Length: > 1 } name || IsQ(name) || name.Any(char.IsAsciiDigit)))
        {
            throw new InvalidProblemException($"{table.Place(header)}: column {columns[q] + 1} is headed q, but q must be the last column");
        }

        columns.Add(columns[q]);
        columns.RemoveAt(q);
    }
}
