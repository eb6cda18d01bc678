using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Tables;

/// <summary>Splits CSV, TSV and blank-separated text into cells, by the separator that makes the best sense of it.</summary>
internal static class DelimitedText
{
    private const string LineNoun = "line";
    private const char Blank = ' ';
    private const int SampleLines = 40;
    private const int SampleLineLength = 400;

    /// <summary>In order of preference: where semicolons and commas both occur, the commas are decimal marks.</summary>
    private const string Separators = "\t;,|";

    public static Table Read(PlainText text, Request request)
    {
        var mark = request.Options.DecimalMark;
        char separator = text.Pieces().FirstOrDefault() is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, '\n', ..] && Separators.Contains(declared)
            ? declared
            : Detect(Sample(text), request);
        var numbers = new CellNumbers(mark, LineNoun);
        var table = Split(text, separator, numbers);
        numbers.RequireUnambiguous(separator == ';' ? DecimalMark.Comma : DecimalMark.Point);
        request.CommaIsNoSeparator = separator == ';' || (separator != ',' && numbers.SawDecimalComma);
        return table;
    }

    private static char Detect(List<string> sample, Request request)
    {
        var best = (Separator: Blank, Score: int.MinValue);
        foreach (char separator in Separators)
        {
            var lines = sample.FindAll(line => line.Contains(separator));
            if (lines.Count > 0 && Score(lines, separator) is var score && score > best.Score)
            {
                best = (separator, score);
            }
        }

        // Titles are full of blanks, so blanks must be clearly better.
        return best.Separator == Blank || Score(sample, Blank) > Math.Max(0, 2 * best.Score) ? Blank
            : best.Separator == ',' && request.Role == Role.Vector && IsColumnWithDecimalCommas(sample, request) ? ';'
            : best.Separator;
    }

    /// <summary>"1,5" on every line could be two columns, but not if some lines have a lone whole number, or the matrix had decimal commas.</summary>
    private static bool IsColumnWithDecimalCommas(List<string> sample, Request request)
    {
        var data = sample.FindAll(line => NumberText.LooksNumeric(line.Trim()));
        return data.Count > 0 && data.TrueForAll(line => NumberText.TryParse(line, out _, decimalComma: true))
            && (request.CommaIsNoSeparator || request.Options.DecimalMark == DecimalMark.Comma || data.Exists(line => !line.Contains(',')));
    }

    /// <summary>The lines that split into sound numbers, less those that leave a broken one.</summary>
    private static int Score(List<string> lines, char separator)
    {
        var table = Split(new PlainText(Encoding.UTF8.GetBytes(string.Join('\n', lines))), separator, new CellNumbers(DecimalMark.Detect, LineNoun));
        return table.Rows.Sum(row => table.Texts(row).Any(text => NumberText.LooksNumeric(text)) ? -1 : Math.Min(row.Numbers, 1));
    }

    /// <summary>The first lines that have digits. Long ones are cut after a digit.</summary>
    private static List<string> Sample(PlainText text) =>
    [
        .. text.Pieces().SelectMany(piece => piece.Split('\n'))
            .Select(line => line.Length > SampleLineLength ? line[..(line.AsSpan(0, SampleLineLength).LastIndexOfAnyInRange('0', '9') + 1)] : line)
            .Where(line => line.AsSpan().ContainsAnyInRange('0', '9'))
            .Select(line => line.AsSpan().Count('"') % 2 == 0 ? line : $"{line}\"")
            .Take(SampleLines),
    ];

    private static Table Split(PlainText text, char separator, CellNumbers numbers) =>
        separator == Blank ? SplitAtBlanks(text, numbers) : SplitAt(separator, text, numbers);

    private static Table SplitAtBlanks(PlainText text, CellNumbers numbers)
    {
        var table = new Table(LineNoun) { IsSplitAtBlanks = true };
        var words = new WordReader(text);
        for (var word = words.Next(); !word.IsEmpty; word = words.Next())
        {
            // MATLAB users end their rows with a semicolon.
            bool isLast = words.AtEndOfLine;
            var cell = (isLast ? word.TrimEnd(';') : word).Trim('"');
            if (!(EndsAName(cell) && table.TryContinueText(cell)))
            {
                table.Add(cell, numbers, words.Line);
            }

            if (isLast)
            {
                table.EndRow(words.Line);
            }
        }

        return table;
    }

    /// <summary>Whether a word is the second of a column's name, as in "q (kN)" or "upper bound".</summary>
    private static bool EndsAName(ReadOnlySpan<char> word) =>
        word is "bound" or "bounds" or "Bound" or "Bounds" || (word is ['(' or '[', var next, ..] && char.IsLetter(next));

    private static Table SplitAt(char separator, PlainText text, CellNumbers numbers)
    {
        var table = new Table(LineNoun);
        int line = 1;
        foreach (string piece in text.Pieces())
        {
            if (piece.Contains('"'))
            {
                AddQuoted(table, separator, piece, numbers);
            }
            else
            {
                AddPlain(table, separator, piece, numbers, line);
            }

            line += piece.AsSpan().Count('\n');
        }

        return table;
    }

    /// <summary>Without quotes there is nothing to parse, and no string need be made for each cell.</summary>
    private static void AddPlain(Table table, char separator, ReadOnlySpan<char> piece, CellNumbers numbers, int line)
    {
        foreach (var range in piece.Split('\n'))
        {
            var row = piece[range];
            foreach (var cell in row.Split(separator))
            {
                table.Add(row[cell], numbers, line);
            }

            table.EndRow(line++);
        }
    }

    /// <summary>Only the first piece of a text has quotes, so the parser's lines are the file's.</summary>
    private static void AddQuoted(Table table, char separator, string piece, CellNumbers numbers)
    {
        using var parser = new CsvParser(new StringReader(piece), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        });
        while (parser.Read())
        {
            for (int column = 0; column < parser.Count; column++)
            {
                table.Add(parser[column], numbers, parser.RawRow);
            }

            table.EndRow(parser.RawRow);
        }
    }
}
