using System.Text.RegularExpressions;

namespace LcpMilp.Formats.Text;

/// <summary>Takes the comments out of a text of numbers, and keeps its line numbers.</summary>
internal static partial class Comments
{
    public static string Strip(string text) => Comment().Replace(text, "");

    // A comment fills its line or follows a number after a blank. A spreadsheet's #N/A, a column named # and the sign in "5 %" are none.
    [GeneratedRegex("""
        [\#%!/] (?<!/(?!/)) (?! N/A | NUM! | DIV/0 | VALUE! | REF! | NAME\? | NULL! | \p{Lu}{3,}[!?](?:[,;\t]|$) | [,;] )
        (?: (?<=^[\ \t]*.) | (?<=[0-9.][,;]?[\ \t]+.) (?<!%(?![\ %]*\p{L})) ) .*
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.Multiline)]
    private static partial Regex Comment();
}
