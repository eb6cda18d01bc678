using System.Buffers.Text;
using System.Globalization;
using csFastFloat;

namespace LcpMilp.Formats.Text;

/// <summary>Reads and writes numbers the same way under every locale.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;

    /// <summary>From this many characters on, csFastFloat is several times as fast as the runtime. Files of short numbers never load it.</summary>
    private const int LongNumber = 8;

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Format(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads a number as people write it: also 1D-3, a Unicode minus, Inf and NaN. The caller rules out the last two.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, bool decimalComma = false) =>
        TryParsePlain(text, decimalComma, out value) || TryParseRespelt(text.Trim(), decimalComma, out value);

    /// <summary>Reads a token that is known to be a JSON number.</summary>
    public static double ParseJson(ReadOnlySpan<byte> token) => token.Length >= LongNumber ? ParseLong(token)
        : Utf8Parser.TryParse(token, out int whole, out int used) && used == token.Length ? whole
        : double.Parse(token, CultureInfo.InvariantCulture);

    /// <summary>Reads a whole number, which may be written as 3.0 or 3e0.</summary>
    public static bool TryParseInteger(ReadOnlySpan<char> text, out long value)
    {
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        bool isNumber = TryParse(text, out double real);
        value = (long)real;
        return isNumber && double.IsInteger(real);
    }

    public static string WholeNumberRule(long least, long most) => $"a whole number {(most == long.MaxValue ? $"of at least {least}" : $"from {least} to {most}")}";

    /// <summary>Whether text that is no number was meant as one, and so is no label: it starts like one, or is a spreadsheet's error.</summary>
    public static bool LooksNumeric(ReadOnlySpan<char> text)
    {
        var digits = text.TrimStart("+-\u2212\u2013.,($€£");
        return (!digits.IsEmpty && char.IsAsciiDigit(digits[0])) || text is ['#', _, ..] or "NA" or "N/A" || TryParse(text, out _);
    }

    /// <summary>Whether text is an error value such as #DIV/0!, #NAME? or #N/A, in any language.</summary>
    public static bool IsSpreadsheetError(ReadOnlySpan<char> text) => text is ['#', _, _, .., '!' or '?'] or "#N/A" or "#NV";

    private static bool TryParsePlain(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        value = 0;
        return (text.Length >= LongNumber && char.IsAsciiDigit(text[^1]) && TryParseLong(text, decimalComma ? ',' : '.', out value))
            || (!(decimalComma && text.Contains('.')) && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value));
    }

    private static bool TryParseLong(ReadOnlySpan<char> text, char mark, out double value) =>
        FastDoubleParser.TryParseDouble(text, out int used, out value, NumberStyles.Float, mark) && used == text.Length;

    private static double ParseLong(ReadOnlySpan<byte> token) => FastDoubleParser.ParseDouble(token);

    private static bool TryParseRespelt(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        value = 0;
        if (text.IsEmpty || text.Length > LongestNumber || (decimalComma && text.Contains('.')))
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                '\u2212' or '\u2013' or '\u2010' or '\u2011' or '\u2012' => '-',
                >= '\uFF0B' and <= '\uFF19' and var fullWidth => (char)(fullWidth - '\uFF10' + '0'),
                'd' or 'D' => 'e',
                ',' when decimalComma => '.',
                var other => other,
            };
        }

        return TryParsePlain(plain, decimalComma: false, out value) || TryParseInfinity(plain, out value);
    }

    private static bool TryParseInfinity(ReadOnlySpan<char> text, out double value)
    {
        value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        var word = text[0] is '+' or '-' ? text[1..] : text;
        return word.Equals("inf", StringComparison.OrdinalIgnoreCase) || word is "∞";
    }
}
