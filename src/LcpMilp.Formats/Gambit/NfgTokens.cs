using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Gambit;

/// <summary>The braces, quoted labels and words of a Gambit file. Commas count as blanks.</summary>
internal sealed class NfgTokens(string text)
{
    private int position;

    /// <summary>The first character of the next token, or zero at the end.</summary>
    public char Next
    {
        get
        {
            while (position < text.Length && IsBlank(text[position]))
            {
                position++;
            }

            return position < text.Length ? text[position] : '\0';
        }
    }

    public int CharactersLeft => text.Length - position;

    public bool TrySkip(char brace)
    {
        bool found = Next == brace;
        position += found ? 1 : 0;
        return found;
    }

    public void Expect(char brace, string what)
    {
        if (!TrySkip(brace))
        {
            throw Unexpected(Word(), $"'{brace}' {what}");
        }
    }

    public bool TrySkipLabel()
    {
        int start = position;
        if (!TrySkip('"'))
        {
            return false;
        }

        while (position < text.Length && text[position] != '"')
        {
            position += text[position] == '\\' ? 2 : 1;
        }

        if (++position > text.Length)
        {
            position = start;
            throw Error("a quote is never closed");
        }

        return true;
    }

    /// <summary>Counts the labels between a pair of braces.</summary>
    public int CountLabels(string what)
    {
        Expect('{', $"before {what}");
        int count = 0;
        while (TrySkipLabel())
        {
            count++;
        }

        Expect('}', $"after {what}");
        return count;
    }

    public ReadOnlySpan<char> Word()
    {
        if (Next == '\0')
        {
            return [];
        }

        int start = position++;
        while (position < text.Length && !IsBlank(text[position]) && text[position] is not ('{' or '}' or '"'))
        {
            position++;
        }

        return text.AsSpan(start..position);
    }

    /// <summary>A decimal number or a fraction such as -3/7.</summary>
    public double Payoff()
    {
        var word = Word();
        int slash = word.IndexOf('/');
        double denominator = 1;
        bool isNumber = NumberText.TryParse(slash < 0 ? word : word[..slash], out double numerator)
            && (slash < 0 || NumberText.TryParse(word[(slash + 1)..], out denominator));
        return isNumber && double.IsFinite(denominator) && double.IsFinite(numerator / denominator)
            ? numerator / denominator
            : throw Unexpected(word, "a payoff");
    }

    public int Integer(string what, int least, int most)
    {
        var word = Word();
        return NumberText.TryParseInteger(word, out long value) && value >= least && value <= most
            ? (int)value
            : throw Unexpected(word, $"{what} from {least} to {most}");
    }

    public InvalidProblemException Error(string cause) => TextError.At(text.AsSpan(0, position).TrimEnd().Count('\n') + 1, cause);

    private static bool IsBlank(char c) => c == ',' || char.IsWhiteSpace(c);

    private InvalidProblemException Unexpected(ReadOnlySpan<char> word, string expected) =>
        Error(word.IsEmpty ? $"the file ends where {expected} should be" : $"expected {expected}, not {TextError.Quote(word)}");
}
