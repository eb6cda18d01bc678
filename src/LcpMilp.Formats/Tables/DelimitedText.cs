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

    /// <summary>Reads a text whose comments have been stripped.</summary>
    public static Table Read(string text, Request request)
    {
        var mark = request.Options.DecimalMark;
        char separator = text is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, '\n', ..] && Separators.Contains(declared) ? declared : Detect(Sample(text), request);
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
        var table = Split(string.Join('\n', lines), separator, new CellNumbers(DecimalMark.Detect, LineNoun));
        return table.Rows.Sum(row => table.Texts(row).Any(text => NumberText.LooksNumeric(text)) ? -1 : Math.Min(row.Numbers, 1));
    }

    /// <summary>The first lines that have digits. Long ones are cut after a digit.</summary>
    private static List<string> Sample(string text)
    {
        List<string> sample = [];
        foreach (var range in text.AsSpan().Split('\n'))
        {
            var line = text.AsSpan(range);
            if (line.Length > SampleLineLength)
            {
                line = line[..(line[..SampleLineLength].LastIndexOfAnyInRange('0', '9') + 1)];
            }

            if (line.ContainsAnyInRange('0', '9'))
            {
                sample.Add(line.Count('"') % 2 == 0 ? line.ToString() : $"{line}\"");
            }

            if (sample.Count == SampleLines)
            {
                break;
            }
        }

        return sample;
    }

    private static Table Split(string text, char separator, CellNumbers numbers) =>
        separator == Blank ? SplitAtBlanks(text, numbers) : SplitAt(separator, text, numbers);

    private static Table SplitAtBlanks(string text, CellNumbers numbers)
    {
        var table = new Table(LineNoun);
        var words = new WordReader(text);
        for (var word = words.Next(); !word.IsEmpty; word = words.Next())
        {
            // MATLAB users end their rows with a semicolon.
            bool isLast = words.AtEndOfLine;
            table.Add((isLast ? word.TrimEnd(';') : word).Trim('"'), numbers, words.Line);
            if (isLast)
            {
                table.EndRow(words.Line);
            }
        }

        return table;
    }

    private static Table SplitAt(char separator, string text, CellNumbers numbers)
    {
        var table = new Table(LineNoun);
        using var parser = new CsvParser(new StringReader(text), new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator.ToString(),
            Encoding = Encoding.UTF8,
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

        return table;
    }
}
