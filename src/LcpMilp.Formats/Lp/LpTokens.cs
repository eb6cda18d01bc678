using System.Buffers;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Lp;

internal enum LpKind
{
    End,
    Name,
    Number,
    Plus,
    Minus,
    AtMost,
    AtLeast,
    Equal,
    Colon,
    Times,
    Caret,
    Slash,
    Open,
    Close,
    Implies,
    Equivalent,
}

/// <summary>A token by its place in the text.</summary>
internal readonly record struct LpToken(LpKind Kind, int Start, int Length, int Line, bool StartsLine)
{
    public bool IsSign => Kind is LpKind.Plus or LpKind.Minus;

    public bool IsRelation => Kind is LpKind.AtMost or LpKind.AtLeast or LpKind.Equal;
}

/// <summary>Splits an LP file into tokens, with a look at the next one. A backslash starts a comment.</summary>
internal sealed class LpTokens
{
    private static readonly SearchValues<char> NameEnds = SearchValues.Create(" \t\n\f\v\u00A0\\+-\u2212*^<>=:[]");
    private static readonly SearchValues<char> SubscriptEnds = SearchValues.Create(" \t\n[]");

    private readonly string text;
    private int position;
    private int line = 1;

    public LpTokens(string text)
    {
        this.text = text;
        Current = Scan(previousLine: 0);
        Next = Scan(Current.Line);
    }

    public LpToken Current { get; private set; }

    public LpToken Next { get; private set; }

    public bool AtLabel => Current.Kind is LpKind.Name or LpKind.Number && Next.Kind == LpKind.Colon;

    public bool IsIndented => Current.Start > 0 && text[Current.Start - 1] != '\n';

    /// <summary>The text from the current token on.</summary>
    public ReadOnlySpan<char> Rest => text.AsSpan(Current.Start);

    /// <summary>The current token and what follows it on its line, without a comment.</summary>
    public ReadOnlySpan<char> RestOfLine => (Rest.IndexOfAny('\n', '\\') is >= 0 and int end ? Rest[..end] : Rest).TrimEnd();

    public ReadOnlySpan<char> TextOf(LpToken token) => text.AsSpan(token.Start, token.Length);

    public bool IsWord(LpToken token, string word) => TextOf(token).Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>Returns the current token and moves on.</summary>
    public LpToken Take()
    {
        var taken = Current;
        (Current, Next) = (Next, Scan(Next.Line));
        return taken;
    }

    public bool TryTake(LpKind kind)
    {
        bool isThere = Current.Kind == kind;
        if (isThere)
        {
            Take();
        }

        return isThere;
    }

    public ReadOnlySpan<char> Require(LpKind kind, string what) => Current.Kind == kind ? TextOf(Take()) : throw Unexpected(what);

    /// <summary>Takes a name with a colon after it, if one stands here.</summary>
    public string? Label()
    {
        if (!AtLabel)
        {
            return null;
        }

        string name = TextOf(Take()).ToString();
        Take();
        return name;
    }

    /// <summary>Takes any signs, and returns their product.</summary>
    public double Sign()
    {
        double sign = 1;
        while (Current.IsSign)
        {
            sign *= Take().Kind == LpKind.Minus ? -1 : 1;
        }

        return sign;
    }

    public bool IsInfinity(LpToken token) => IsWord(token, "inf") || IsWord(token, "infinity");

    /// <summary>A finite number without a sign.</summary>
    public double Number(string what)
    {
        if (Current.Kind != LpKind.Number || !NumberText.TryParse(TextOf(Current), out double value) || !double.IsFinite(value))
        {
            throw Unexpected(what);
        }

        Take();
        return value;
    }

    /// <summary>A number with any signs, which may be infinite.</summary>
    public double Bound(string what)
    {
        double sign = Sign();
        if (!IsInfinity(Current))
        {
            return sign * Number(what);
        }

        Take();
        return sign * double.PositiveInfinity;
    }

    public InvalidProblemException Error(string cause) => TextError.At(Current.Line, cause);

    public InvalidProblemException Unexpected(string what) =>
        Error(Current.Kind == LpKind.End
            ? $"the file ends early, without {what}"
            : $"expected {what}, not {TextError.Quote(TextOf(Current))}");

    private static int NumberLength(ReadOnlySpan<char> rest)
    {
        int length = 0;
        while (length < rest.Length
            && (char.IsAsciiDigit(rest[length]) || rest[length] == '.' || rest[length..] is [',', >= '0' and <= '9', ..]))
        {
            // A decimal comma stays in the number, to be refused there. It could otherwise pass for the start of a name.
            length++;
        }

        int digits = rest[length..] switch
        {
            ['e' or 'E', >= '0' and <= '9', ..] => length + 1,
            ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => length + 2,
            _ => 0,
        };
        return digits == 0 ? length : rest[digits..].IndexOfAnyExceptInRange('0', '9') is >= 0 and int more ? digits + more : rest.Length;
    }

    /// <summary>A name may hold subscripts such as [1,a-b], as Gurobi writes them.</summary>
    private static int NameLength(ReadOnlySpan<char> rest)
    {
        int length = 1;
        while (true)
        {
            int more = rest[length..].IndexOfAny(NameEnds);
            length = more < 0 ? rest.Length : length + more;
            int inside = rest[length..] is ['[', ..] ? rest[(length + 1)..].IndexOfAny(SubscriptEnds) : -1;
            if (inside < 0 || rest[length + 1 + inside] != ']')
            {
                return length;
            }

            length += inside + 2;
        }
    }

    private LpToken Scan(int previousLine)
    {
        SkipBlanks();
        var rest = text.AsSpan(position);
        var (kind, length) = rest switch
        {
            [] => (LpKind.End, 0),
            ['-', '>', ..] => (LpKind.Implies, 2),
            ['<', '-', '>', ..] => (LpKind.Equivalent, 3),
            ['<', '=', ..] or ['=', '<', ..] => (LpKind.AtMost, 2),
            ['>', '=', ..] or ['=', '>', ..] => (LpKind.AtLeast, 2),
            ['=', '=', ..] => (LpKind.Equal, 2),
            ['<' or '≤', ..] => (LpKind.AtMost, 1),
            ['>' or '≥', ..] => (LpKind.AtLeast, 1),
            ['=', ..] => (LpKind.Equal, 1),
            ['+', ..] => (LpKind.Plus, 1),
            ['-' or '\u2212' or '\u2013', ..] => (LpKind.Minus, 1),
            [':', ..] => (LpKind.Colon, 1),
            ['*', ..] => (LpKind.Times, 1),
            ['^', ..] => (LpKind.Caret, 1),
            ['/', ..] => (LpKind.Slash, 1),
            ['[', ..] => (LpKind.Open, 1),
            [']', ..] => (LpKind.Close, 1),
            [(>= '0' and <= '9') or '.', ..] => (LpKind.Number, NumberLength(rest)),
            _ => (LpKind.Name, NameLength(rest)),
        };
        position += length;
        return new LpToken(kind, position - length, length, kind == LpKind.End ? Math.Max(1, previousLine) : line, line > previousLine);
    }

    private void SkipBlanks()
    {
        while (position < text.Length)
        {
            if (text[position] == '\\')
            {
                position = text.IndexOf('\n', position) is >= 0 and int end ? end : text.Length;
            }
            else if (char.IsWhiteSpace(text[position]))
            {
                line += text[position++] == '\n' ? 1 : 0;
            }
            else
            {
                return;
            }
        }
    }
}
