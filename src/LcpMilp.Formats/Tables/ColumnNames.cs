using System.Globalization;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>
/// Heeds what a header says about which column is q and about their order, as the same numbers in another order are another problem.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="header">The row above the numbers.</param>
/// <param name="columns">The columns of numbers, which are put in order.</param>
internal sealed class ColumnNames(Table table, TableRow header, List<int> columns)
{
    /// <summary>A header without a corner cell starts further left than its columns.</summary>
    private readonly int shift = header.Length == columns.Count && !table.IsEmpty(header, 0) ? columns[0] : 0;

    /// <summary>Whether every column has a name, which a title seldom manages.</summary>
    private bool NamesAll => columns.TrueForAll(column => Name(column) is not null);

    /// <summary>Whether the names run a, b, c or b, c, d, as a spreadsheet's do, and so say nothing.</summary>
    private bool AreLetters => columns.Count > 2 && columns.Take(3).All(IsOneLetter)
        && string.Concat(columns.Take(3).Select(Name)).ToLowerInvariant() is "abc" or "bcd";

    /// <summary>Short or numbered names make a header. Other words could be a title that happens to hold a q.</summary>
    public static bool IsTerse(string? name) =>
        PartNames.Plain(name) is not { Length: > 1 } plain
            || plain.Any(char.IsAsciiDigit) || NamesQ(name) || PartNames.IsSomethingElse(name);

    public static bool NamesQ(string? name) => PartNames.IsQ(name) || PartNames.IsRightSide(name) || PartNames.IsB(name);

    public void Arrange(List<TableRow> rows, bool hasQ, Action<string> warn)
    {
        if (hasQ && FindQ(rows) is >= 0 and int q)
        {
            MoveLast(q);
        }
        else if (hasQ && NamesAll && (!table.IsSplitAtBlanks || columns.SkipLast(1).All(column => IsTerse(Name(column)))))
        {
            RequireLastToBeQ(rows, warn);
        }

        if (NamesAll && columns.FindIndex(column => PartNames.IsTotal(Name(column)) && !LabelsARow(rows, column)) is >= 0 and int sums)
        {
            RefuseSums(rows, columns[sums]);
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

    private string Headed(int column) => $"{table.Place(header)}: column {column + 1} is headed {TextError.Quote(Name(column))}";

    private bool LabelsARow(List<TableRow> rows, int column) => rows.Exists(row => table.Label(row) == Name(column));

    /// <summary>The place of the column with the surest name for q, or −1.</summary>
    private int FindQ(List<TableRow> rows)
    {
        foreach (var isName in new[] { PartNames.IsQ, PartNames.IsRightSide })
        {
            List<int> found = columns.FindAll(column => isName(Name(column)));
            if (found.Count > 1 && NamesAll && found.FindAll(column => !LabelsARow(rows, column)).Count > 1 && !IsLetteredByChance(found[0]))
            {
                throw new InvalidProblemException(
                    $"{Headed(found[0])} and column {found[1] + 1} {TextError.Quote(Name(found[1]))}; only one is q");
            }

            if (found.Count > 0 && !IsLetteredByChance(found[^1]))
            {
                return columns.IndexOf(found[^1]);
            }
        }

        int b = columns.FindIndex(column => PartNames.IsB(Name(column)) && !LabelsARow(rows, column));
        bool followsA = b > 0 && PartNames.Plain(Name(columns[b - 1])) == "a";
        bool couldBeTitle = !NamesAll || (table.IsSplitAtBlanks && !columns.TrueForAll(column => IsTerse(Name(column))));
        return AreLetters || followsA || couldBeTitle ? -1 : b;
    }

    /// <summary>Among columns that are lettered from A, the one after P is Q by chance.</summary>
    private bool IsLetteredByChance(int column) => AreLetters && IsOneLetter(column) && Name(column - 1) is "p" or "P";

    private void MoveLast(int q)
    {
        bool isAligned = header.Length + shift > columns[^1] || (q == 0 && header.Length > columns[0] + 1);
        if (q == columns.Count - 1 || !isAligned)
        {
            return;
        }

        if ((table.IsSplitAtBlanks || !NamesAll) && !columns.TrueForAll(column => IsTerse(Name(column))))
        {
            throw new InvalidProblemException($"{table.Place(header)}: column {columns[q] + 1} is headed q, but q must be the last column");
        }

        columns.Add(columns[q]);
        columns.RemoveAt(q);
    }

    /// <summary>No column is named q, so the last is taken for it, unless the header says that it is something else.</summary>
    private void RequireLastToBeQ(List<TableRow> rows, Action<string> warn)
    {
        int last = columns[^1];
        string plain = PartNames.Plain(Name(last));
        bool isOneSeries = Serials(columns.Select(Name)) is not null;
        bool endsASeriesOfM = !isOneSeries && columns.Count > 2 && Serials(columns.Skip(1).Select(Name)) is not null;
        bool isVariable = plain is ['z' or 'w', >= '0' and <= '9', ..] || (plain is "z" or "w" && !columns.TrueForAll(IsOneLetter));
        if (PartNames.IsSomethingElse(plain) || isVariable || endsASeriesOfM || LabelsARow(rows, last))
        {
            throw new InvalidProblemException($"{Headed(last)}, so there is no q: head its column q, or give it as a second file");
        }

        if (!isOneSeries && !AreLetters && !PartNames.IsB(plain))
        {
            warn($"{Headed(last)}, and is read as q because it is the last");
        }
    }

    private void RefuseSums(List<TableRow> rows, int sums)
    {
        // The sum of a row may leave q out, or take it in.
        bool AddsUp(TableRow row, int count) =>
            Totals.IsSum(table.Number(row, sums), columns.Take(count).Where(column => column != sums).Select(j => table.Number(row, j)));
        if (columns.Count > 2 && rows.TrueForAll(row => AddsUp(row, columns.Count) || AddsUp(row, columns.Count - 1)))
        {
            throw new InvalidProblemException($"{Headed(sums)} and holds totals, which are no part of the problem; remove it");
        }
    }

    private bool IsOneLetter(int column) => Name(column) is [var letter] && char.IsAsciiLetter(letter);
}
