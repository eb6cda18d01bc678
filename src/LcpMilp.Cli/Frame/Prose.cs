using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Writes sentences so that they fit a terminal.</summary>
internal static class Prose
{
    public const int Width = 80;

    /// <summary>Breaks the text at blanks. A label stands before its first line, and the others are indented as far.</summary>
    public static void WriteWrapped(this TextWriter output, string text, string label = "")
    {
        var rest = VisibleText.Of(text).AsSpan();
        int room = Width - label.Length;
        while (rest.Length > room && rest[..(room + 1)].LastIndexOf(' ') is > 0 and int end)
        {
            output.WriteLine($"{label}{rest[..end]}");
            rest = rest[(end + 1)..];
            label = new string(' ', label.Length);
        }

        output.WriteLine($"{label}{rest}");
    }
}
