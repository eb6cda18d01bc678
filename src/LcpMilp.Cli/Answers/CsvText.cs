namespace LcpMilp.Cli;

/// <summary>Makes a CSV cell of a user's text, which a spreadsheet then shows and does not run.</summary>
internal static class CsvText
{
    /// <summary>Some spreadsheets start a new cell at a semicolon, so each part is guarded.</summary>
    public static string Guarded(string text) => string.Join(';', text.Split(';').Select(part => IsFormula(part) ? "'" + part : part));

    public static string Quoted(string text) => $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>A spreadsheet runs a cell that starts with one of these, quoted or not.</summary>
    private static bool IsFormula(string part) => part.TrimStart(' ', '"') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
}
