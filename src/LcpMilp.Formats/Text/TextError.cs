namespace LcpMilp.Formats.Text;

/// <summary>Words the errors of text formats alike.</summary>
internal static class TextError
{
    private const int LongestQuote = 40;

    public static InvalidProblemException At(long line, string cause) => new($"line {line}: {cause}");

    /// <summary>A piece of the file, made short and safe to print.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        string shown = text.Length <= LongestQuote ? text.ToString() : $"{text[..LongestQuote]}...";
        return $"'{VisibleText.Of(shown)}'";
    }
}
