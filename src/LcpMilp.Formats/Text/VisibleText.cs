using System.Globalization;
using System.Text;

namespace LcpMilp.Formats.Text;

/// <summary>Spells out the characters that would steer a terminal or reorder a line.</summary>
internal static class VisibleText
{
    /// <summary>The escapes are JSON's, so a JSON string that passes through keeps its value.</summary>
    public static string Of(string text, bool keepsLines = false)
    {
        StringBuilder? shown = null;
        int copied = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (Steers(text[i]) && !(keepsLines && text[i] == '\n'))
            {
                shown ??= new StringBuilder();
                shown.Append(text, copied, i - copied).Append(CultureInfo.InvariantCulture, $"\\u{(int)text[i]:x4}");
                copied = i + 1;
            }
        }

        return shown?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    /// <summary>Control characters, Unicode's line and paragraph separators, and its marks of direction.</summary>
    public static bool Steers(char letter) =>
        char.IsControl(letter) || letter is '\u061c' or '\u200e' or '\u200f' or (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
