using System.Globalization;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Makes a CSV cell of a user's text, which a spreadsheet then shows and does not run.</summary>
internal static class CsvText
{
    /// <summary>Some spreadsheets start a new cell at a semicolon, so each part is guarded.</summary>
    public static string Guarded(string text) => string.Join(';', text.Split(';').Select(part => IsFormula(part) ? "'" + part : part));

    public static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>One row of numbers, truth values, text and nulls.</summary>
    public static string Line(IEnumerable<object?> cells) => string.Join(',', cells.Select(value => value switch
    {
        bool truth => truth ? "true" : "false",
        string text => Cell(text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    }));

    private static string Cell(string text)
    {
        text = string.Concat(Guarded(text).Select(letter => VisibleText.Steers(letter) ? '?' : letter));
        return text.AsSpan().ContainsAny(",;\"") ? Quoted(text) : text;
    }

    /// <summary>A spreadsheet runs a cell that starts with one of these, quoted or not.</summary>
    private static bool IsFormula(string part) => part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
