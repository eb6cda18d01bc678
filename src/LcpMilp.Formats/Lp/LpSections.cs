using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Lp;

internal enum LpSection
{
    Minimise,
    Maximise,
    Rows,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    Sets,
    NotTaken,
    End,
}

/// <summary>Tells the keyword of a section from a name that is spelt like one.</summary>
internal sealed class LpSections(LpTokens tokens, ModelDraft draft)
{
    private const int LongestKeyword = 15;

    /// <summary>Whether the section that is being read has ended.</summary>
    public bool AtEnd => tokens.Current.Kind == LpKind.End || Peek() is not null;

    /// <summary>The section that one word opens, or null.</summary>
    public static LpSection? Named(ReadOnlySpan<char> word)
    {
        Span<char> lowered = stackalloc char[LongestKeyword];
        return lowered[..Math.Max(0, word.ToLowerInvariant(lowered))] switch
        {
            "min" or "minimize" or "minimise" or "minimum" => LpSection.Minimise,
            "max" or "maximize" or "maximise" or "maximum" => LpSection.Maximise,
            "st" or "s.t." or "st." => LpSection.Rows,
            "bound" or "bounds" => LpSection.Bounds,
            "gen" or "general" or "generals" or "int" or "integer" or "integers" => LpSection.Integers,
            "bin" or "binary" or "binaries" => LpSection.Binaries,
            "semi" or "semis" => LpSection.SemiContinuous,
            "sos" => LpSection.Sets,
            "pwl" or "pwlobj" or "scenario" => LpSection.NotTaken,
            "end" => LpSection.End,
            _ => null,
        };
    }

    /// <summary>Takes the keyword that stands here, or gives null.</summary>
    public LpSection? TryTake()
    {
        if (Peek() is not var (section, words))
        {
            return null;
        }

        for (int k = 0; k < words; k++)
        {
            tokens.Take();
        }

        if (section == LpSection.SemiContinuous && tokens.Current.Kind == LpKind.Minus && tokens.IsWord(tokens.Next, "continuous"))
        {
            tokens.Take();
            tokens.Take();
        }

        return section;
    }

    /// <summary>Reads a list of variables. Where they are not indented, a keyword that is also a variable could be either.</summary>
    public void ReadList(Action<int> take)
    {
        bool isIndented = false;
        while (!AtEnd)
        {
            isIndented = tokens.IsIndented;
            take(draft.Variable(tokens.Require(LpKind.Name, "a variable")));
        }

        if (!isIndented && draft.Find(tokens.TextOf(tokens.Current)) is { } variable && tokens.Next.Kind != LpKind.End)
        {
            throw tokens.Error($"this could be {draft.DescribeVariable(variable)} or a section; indent the variables of a list");
        }
    }

    /// <summary>
    /// A keyword starts its line. It is a name all the same if it labels or bounds something, or is an indented variable.
    /// </summary>
    private (LpSection Section, int Words)? Peek()
    {
        var (word, next) = (tokens.Current, tokens.Next);
        if (word is not { Kind: LpKind.Name, StartsLine: true } || next.Kind == LpKind.Colon)
        {
            return null;
        }

        if (!next.StartsLine && (next.IsRelation || tokens.IsWord(next, "free")))
        {
            return null;
        }

        if (next is { Kind: LpKind.Name, StartsLine: false } && OfTwoWords() is { } phrase)
        {
            return (phrase, 2);
        }

        var text = tokens.TextOf(word);
        if (Named(text) is not { } section || (tokens.IsIndented && draft.Find(text) is not null))
        {
            return null;
        }

        bool startsSum = next is { IsSign: true, StartsLine: false }
            && section is LpSection.Integers or LpSection.Binaries or LpSection.End;
        return startsSum ? null : (section, 1);
    }

    private LpSection? OfTwoWords()
    {
        bool Is(string first, string second) => tokens.IsWord(tokens.Current, first) && tokens.IsWord(tokens.Next, second);
        if (Is("subject", "to") || Is("such", "that") || Is("lazy", "constraints") || Is("user", "cuts"))
        {
            return LpSection.Rows;
        }

        return Is("general", "constraints") ? LpSection.NotTaken : null;
    }
}
