using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>The lines of an MPS file as fields: split at blanks, or in the fixed format by columns, where a name may hold blanks.</summary>
internal sealed class MpsLines(string text, bool isFixed)
{
    private const int MostFields = 6;
    private const int NameLength = 8;

    /// <summary>
    /// Where the fields of the fixed format start. Each runs up to the next, and the last up to a card's sequence number.
    /// </summary>
    private static readonly int[] FixedStarts = [1, 4, 14, 24, 39, 49, 72];

    /// <summary>The columns of the fixed format that lie between two fields.</summary>
    private static readonly int[] FixedGaps = [3, 13, 23, 38, 48];

    private readonly (int Start, int Length)[] fields = new (int, int)[MostFields];
    private int next;

    public int Line { get; private set; }

    /// <summary>The number of fields on the line that are not empty.</summary>
    public int Count { get; private set; }

    public bool IsIndented { get; private set; }

    /// <summary>Whether a comment has said that the objective is maximised, which is how PuLP records it.</summary>
    public bool SaysMaximise { get; private set; }

    /// <summary>Whether a word is the name of a row or a variable, and so starts no comment.</summary>
    public Func<ReadOnlySpan<char>, bool> IsName { get; set; } = _ => false;

    /// <summary>The first indented line that was skipped for its star, or null.</summary>
    public int? IndentedComment { get; private set; }

    public ReadOnlySpan<char> this[int field] => field < Count ? text.AsSpan(fields[field].Start, fields[field].Length) : [];

    public bool Is(int field, string word) => this[field].Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Moves to the next line that is neither empty nor a comment.</summary>
    public bool MoveNext()
    {
        while (next < text.Length)
        {
            int start = next, end = text.IndexOf('\n', start) is >= 0 and int found ? found : text.Length;
            var line = text.AsSpan(start, end - start);
            (next, Line) = (end + 1, Line + 1);
            if (line.IsWhiteSpace() || line[0] == '*')
            {
                SaysMaximise |= line.StartsWith("*SENSE:Maximize");
                continue;
            }

            IsIndented = char.IsWhiteSpace(line[0]);
            if (line.TrimStart()[0] == '*' && !IsStarredData(line, start))
            {
                IndentedComment ??= Line;
                continue;
            }

            Count = 0;
            if (isFixed && IsIndented)
            {
                SplitByColumns(line, start);
            }
            else
            {
                SplitAtBlanks(line, start);
            }

            return true;
        }

        return false;
    }

    /// <summary>A number that may be infinite.</summary>
    public double Bound(int field) => NumberText.TryParse(this[field], out double value) && !double.IsNaN(value)
        ? value
        : throw Error($"expected a number, not {TextError.Quote(this[field])}");

    public double Number(int field) =>
        Bound(field) is var value && double.IsFinite(value)
            ? value
            : throw Error($"expected a finite number, not {TextError.Quote(this[field])}");

    public InvalidProblemException Error(string cause) => TextError.At(Line, cause);

    /// <summary>
    /// Only a star in the first column starts a comment, but people indent theirs. Such a line is data if it looks like any.
    /// </summary>
    private bool IsStarredData(ReadOnlySpan<char> line, int offset)
    {
        Count = 0;
        SplitAtBlanks(line, offset);
        bool hasValues = Count is 3 or 5 && NumberText.TryParse(this[2], out _);
        if (!this[0].ContainsAnyExcept('*'))
        {
            return hasValues && IsName(this[1]);
        }

        return hasValues || IsName(this[0]) || IsName(this[1]) || Is(1, "'MARKER'");
    }

    private void SplitAtBlanks(ReadOnlySpan<char> line, int offset)
    {
        for (int at = 0; at < line.Length && Count < MostFields; at++)
        {
            int start = at;
            while (at < line.Length && !char.IsWhiteSpace(line[at]))
            {
                at++;
            }

            if (at > start && line[start] == '$' && Count >= 2 && !IsName(line[start..at]))
            {
                return;
            }

            if (at > start)
            {
                fields[Count++] = (offset + start, at - start);
            }
        }
    }

    private void SplitByColumns(ReadOnlySpan<char> line, int offset)
    {
        foreach (int start in (ReadOnlySpan<int>)[FixedStarts[2], FixedStarts[4]])
        {
            bool isComment =
                start < line.Length && line[start] == '$' && !IsName(line[start..Math.Min(line.Length, start + NameLength)].Trim());
            line = isComment ? line[..start] : line;
        }

        foreach (int gap in FixedGaps)
        {
            if (gap < line.Length && line[gap] != ' ')
            {
                throw Error($"column {gap + 1} must be blank in the fixed format");
            }
        }

        for (int k = 0; k < MostFields && FixedStarts[k] < line.Length; k++)
        {
            var field = line[FixedStarts[k]..Math.Min(line.Length, FixedStarts[k + 1])];
            if (field.Trim().Length is > 0 and int length)
            {
                fields[Count++] = (offset + FixedStarts[k] + field.Length - field.TrimStart().Length, length);
            }
        }
    }
}
