using System.Globalization;

namespace LcpMilp.Formats.Text;

/// <summary>Reads and writes numbers the same way under every locale.</summary>
internal static class NumberText
{
    private const int LongestNumber = 400;

    /// <summary>The shortest text that reads back as the same double.</summary>
    public static string Format(double value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Reads a number as people write it: also 1D-3, a Unicode minus, Inf and NaN. The caller rules out the last two.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, bool decimalComma = false) =>
        (!decimalComma && TryParsePlain(text, out value)) || TryParseRespelt(text.Trim(), decimalComma, out value);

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

    /// <summary>Whether text that is no number was meant as one, and so is no label: it starts like one, or is a spreadsheet's error.</summary>
    public static bool LooksNumeric(ReadOnlySpan<char> text)
    {
        var digits = text.TrimStart("+-\u2212\u2013.,($€£");
        return (!digits.IsEmpty && char.IsAsciiDigit(digits[0])) || text is ['#', _, ..] or "NA" or "N/A" || TryParse(text, out _);
    }

    private static bool TryParsePlain(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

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

        return TryParsePlain(plain, out value) || TryParseInfinity(plain, out value);
    }

    private static bool TryParseInfinity(ReadOnlySpan<char> text, out double value)
    {
        value = text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        var word = text[0] is '+' or '-' ? text[1..] : text;
        return word.Equals("inf", StringComparison.OrdinalIgnoreCase) || word is "∞";
    }
}
