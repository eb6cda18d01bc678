using System.Buffers.Text;
using System.Text;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>The text form, and the header of either form: one record to a line, with comments after #.</summary>
internal sealed class NlText(ArraySegment<byte> utf8) : NlInput
{
    private const int LongestNumber = 400;

    private readonly byte[] bytes = utf8.Array ?? [];
    private readonly int end = utf8.Offset + utf8.Count;
    private int position = utf8.Offset;
    private int line = 1;
    private bool isBetweenRecords = true;

    public override int Remaining => end - position;

    /// <summary>Whether the current line has no further word.</summary>
    public bool AtEndOfLine
    {
        get
        {
            while (position < end && bytes[position] is (byte)' ' or (byte)'\t' or (byte)'\r')
            {
                position++;
            }

            return position == end || bytes[position] is (byte)'\n' or (byte)'#';
        }
    }

    public override char? TryKey()
    {
        BeginRecord();
        return position < end ? (char)bytes[position++] : null;
    }

    public override int Integer(string what)
    {
        var word = Word(what);
        return Utf8Parser.TryParse(word, out int value, out int used) && used == word.Length
            ? value
            : throw Unexpected(word, what, "a whole number");
    }

    public override double Real(string what)
    {
        var word = Word(what);
        if (Utf8Parser.TryParse(word, out int whole, out int used) && used == word.Length)
        {
            return whole;
        }

        Span<char> text = stackalloc char[Math.Min(word.Length, LongestNumber)];
        return Encoding.UTF8.TryGetChars(word, text, out int length) && NumberText.TryParse(text[..length], out double value)
            && !double.IsNaN(value)
            ? value
            : throw Unexpected(word, what, "a number");
    }

    public override int Short(string what) => Integer(what);

    public override string Name(string what) => Encoding.UTF8.GetString(Word(what));

    public override void SkipString()
    {
        var rest = bytes.AsSpan(position, Remaining);
        if (!Utf8Parser.TryParse(rest, out int length, out int used) || length < 0 || length >= rest.Length - used || rest[used] != ':')
        {
            throw Error("a string must be its length, a colon and its characters");
        }

        line += rest.Slice(used + 1, length).Count((byte)'\n');
        position += used + 1 + length;
    }

    public override void EndRecord()
    {
        if (!AtEndOfLine)
        {
            throw Error($"{TextError.Quote(Name(""))} is one word too many");
        }

        SkipLine();
    }

    /// <summary>Ends a record, whatever else is on its line.</summary>
    public void SkipLine()
    {
        int length = bytes.AsSpan(position, Remaining).IndexOf((byte)'\n');
        position = length < 0 ? end : position + length + 1;
        isBetweenRecords = true;
    }

    public override InvalidProblemException Error(string cause) => TextError.At(line, cause);

    /// <summary>
    /// Passes over empty lines. The line is counted only now, so that a complaint about the last record names that record's.
    /// </summary>
    private void BeginRecord()
    {
        while (isBetweenRecords)
        {
            line += position > utf8.Offset && position < end && bytes[position - 1] == '\n' ? 1 : 0;
            isBetweenRecords = false;
            if (AtEndOfLine && position < end)
            {
                SkipLine();
            }
        }
    }

    private ReadOnlySpan<byte> Word(string what)
    {
        BeginRecord();
        if (AtEndOfLine)
        {
            throw position == end ? EndsEarly(what) : Error($"{what} is missing");
        }

        int start = position;
        do
        {
            position++;
        }
        while (position < end && bytes[position] is > (byte)' ' and not (byte)'#');
        return bytes.AsSpan(start, position - start);
    }

    private InvalidProblemException Unexpected(ReadOnlySpan<byte> word, string what, string rule) =>
        Error($"{what} must be {rule}, not {TextError.Quote(Encoding.UTF8.GetString(word))}");
}
