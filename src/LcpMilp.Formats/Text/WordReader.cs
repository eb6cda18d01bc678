namespace LcpMilp.Formats.Text;

/// <summary>Reads a text word by word, and knows the line that it is on.</summary>
internal sealed class WordReader(PlainText source)
{
    private readonly IEnumerator<string> pieces = source.Pieces().GetEnumerator();
    private string text = "";
    private int position;

    /// <summary>The characters of the pieces before this one.</summary>
    private int passed;

    /// <summary>The line of the last word read.</summary>
    public int Line { get; private set; } = 1;

    /// <summary>Whether only blanks remain on the current line.</summary>
    public bool AtEndOfLine
    {
        get
        {
            while (position < text.Length && text[position] != '\n' && char.IsWhiteSpace(text[position]))
            {
                position++;
            }

            return position == text.Length || text[position] == '\n';
        }
    }

    /// <summary>The next word, or an empty one at the end of the text.</summary>
    public ReadOnlySpan<char> Next()
    {
        int line = Line, at = position;
        while (true)
        {
            for (; at < text.Length && char.IsWhiteSpace(text[at]); at++)
            {
                line += text[at] == '\n' ? 1 : 0;
            }

            if (at < text.Length || !pieces.MoveNext())
            {
                break;
            }

            passed += text.Length;
            (text, at) = (pieces.Current, 0);
        }

        int start = at;
        at = text.AsSpan(at).IndexOfAnyExceptInRange('!', '~') is >= 0 and int length ? at + length : text.Length;
        while (at < text.Length && !char.IsWhiteSpace(text[at]))
        {
            at++;
        }

        position = at;
        Line = at > start ? line : Line;
        return text.AsSpan(start, at - start);
    }

    public double Number(string what)
    {
        var word = Next();
        return NumberText.TryParse(word, out double value) && double.IsFinite(value) ? value : throw Unexpected(word, what, "a finite number");
    }

    public long Integer(string what, long least = 0, long most = long.MaxValue)
    {
        var word = Next();
        return NumberText.TryParseInteger(word, out long value) && value >= least && value <= most
            ? value
            : throw Unexpected(word, what, least == most ? $"{least}" : NumberText.WholeNumberRule(least, most));
    }

    public double[] Numbers(int count, string what)
    {
        double[] values = new double[RequireRoom(count, what)];
        for (int i = 0; i < count; i++)
        {
            values[i] = Number(what);
        }

        return values;
    }

    /// <summary>Refuses a declared count of numbers that the rest of the text is too short for, before they are allocated.</summary>
    public int RequireRoom(long count, string what) =>
        2 * count <= source.Length - passed - position + 1
            ? (int)count
            : throw Error($"the file ends early: it is too short for the {Counted.Of(count, "number")} of {what}");

    public InvalidProblemException Error(string cause) => TextError.At(Line, cause);

    private InvalidProblemException Unexpected(ReadOnlySpan<char> word, string what, string rule) =>
        Error(word.IsEmpty ? $"the file ends early, in {what}" : $"{what} must be {rule}, not {TextError.Quote(word)}");
}
