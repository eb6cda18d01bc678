using System.Text.RegularExpressions;
using LcpMilp.Formats.Import;

namespace LcpMilp.Formats.Lp;

internal enum LpSection
{
    Minimise,
    Maximise,
    Rows,
    MoreRows,
    GeneralConstraints,
    Bounds,
    Integers,
    Binaries,
    SemiContinuous,
    SemiIntegers,
    PartialIntegers,
    Sets,
    NotTaken,
    End,
}

/// <summary>Tells the keyword of a section from a name that is spelt like one.</summary>
internal sealed partial class LpSections(LpTokens tokens, ModelDraft draft)
{
    private const int LongestKeyword = 15;

    /// <summary>Whether the file indents even its first keyword, so that indenting tells nothing.</summary>
    private readonly bool indentsKeywords = tokens.IsIndented;
    private bool hasRows;

    /// <summary>
    /// Whether the objective is being read, where a word that is spelt like a keyword is a variable if Subject To is yet to come.
    /// </summary>
    public bool ExpectsObjectiveTerm { get; set; }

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

        hasRows |= section == LpSection.Rows;
        if (section == LpSection.SemiContinuous && tokens.Current.Kind == LpKind.Minus && KindOfSemi(tokens.Next) is { } kind)
        {
            tokens.Take();
            tokens.Take();
            return kind;
        }

        // Gurobi follows Lazy Constraints with their level, and Xpress allows a colon.
        bool hasLevel = section == LpSection.MoreRows && int.TryParse(tokens.RestOfLine, out _);
        while (!tokens.Current.StartsLine && tokens.Current.Kind != LpKind.End && (hasLevel || tokens.Current.Kind == LpKind.Colon))
        {
            tokens.Take();
        }

        return section;
    }

    /// <summary>
    /// Ignores what follows End, unless it holds a section: End may then have been a variable, or two files have been joined.
    /// </summary>
    public void SkipTrailer()
    {
        if (tokens.Current.Kind == LpKind.End)
        {
            return;
        }

        foreach (var line in tokens.Rest.EnumerateLines())
        {
            if (Named(line.Trim()) is not null || RowsHeading().IsMatch(line))
            {
                throw tokens.Unexpected("nothing after End");
            }
        }

        draft.Warnings.Add($"line {tokens.Current.Line}: the text after End is not read");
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
        bool isVariable = draft.Find(text) is not null;
        var named = Named(text) ?? (next.StartsLine && !isVariable ? NamedByXpress(text) : null);
        if (named is not { } section || (tokens.IsIndented && isVariable))
        {
            return null;
        }

        return StartsSum(section, isVariable) || (ExpectsObjectiveTerm && IsObjectiveTerm(section)) ? null : (section, 1);
    }

    /// <summary>These are names to other programs, so they open a section only alone on a line, and never if a variable has one.</summary>
    private static LpSection? NamedByXpress(ReadOnlySpan<char> word) => word.ToString().ToLowerInvariant() switch
    {
        "subjectto" or "suchthat" or "subject" or "such" => LpSection.Rows,
        "gens" or "ints" => LpSection.Integers,
        "bins" => LpSection.Binaries,
        "s.c." or "semicontinuous" => LpSection.SemiContinuous,
        "s.i." => LpSection.SemiIntegers,
        "p.i." => LpSection.PartialIntegers,
        "gencons" or "g.c." => LpSection.GeneralConstraints,
        _ => null,
    };

    [GeneratedRegex(@"^([ \t]*(subject[ \t]+to|such[ \t]+that)\b|(st\.?|s\.t\.)[ \t]*$)", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex RowsHeading();

    /// <summary>Only rows and bounds can start with a sign, and the rows start once.</summary>
    private bool StartsSum(LpSection section, bool isVariable) => tokens.Next.IsSign && section switch
    {
        LpSection.Rows => hasRows && !tokens.Next.StartsLine,
        LpSection.Bounds => !tokens.Next.StartsLine && (isVariable || (tokens.IsIndented && !indentsKeywords)),
        LpSection.End => !tokens.Next.StartsLine,
        LpSection.SemiContinuous => !SemiHeading().IsMatch(tokens.RestOfLine),
        _ => true,
    };

    [GeneratedRegex(@"^semis?\s*-\s*(continuous|integers?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SemiHeading();

    private bool IsObjectiveTerm(LpSection section)
    {
        var after = tokens.Rest[tokens.Current.Length..];
        bool standsOut = tokens.IsIndented && !indentsKeywords;
        var following = tokens.Next.StartsLine ? Named(tokens.TextOf(tokens.Next)) : null;
        bool isBeforeRows = following == LpSection.Rows || tokens.IsWord(tokens.Next, "subject") || tokens.IsWord(tokens.Next, "such");
        if (section == LpSection.Rows)
        {
            return standsOut && RowsHeading().IsMatch(after);
        }

        return isBeforeRows || (standsOut && (following is not null || RowsHeading().IsMatch(after)));
    }

    private LpSection? KindOfSemi(LpToken word) => tokens.TextOf(word).ToString().ToLowerInvariant() switch
    {
        "continuous" => LpSection.SemiContinuous,
        "integer" or "integers" => LpSection.SemiIntegers,
        _ => null,
    };

    private LpSection? OfTwoWords()
    {
        bool Is(string first, string second) => tokens.IsWord(tokens.Current, first) && tokens.IsWord(tokens.Next, second);
        if (Is("subject", "to") || Is("such", "that"))
        {
            return LpSection.Rows;
        }

        if (Is("lazy", "constraints") || Is("user", "cuts") || Is("delayed", "rows") || Is("model", "cuts"))
        {
            return LpSection.MoreRows;
        }

        if (Is("general", "constraints") || Is("general", "constraint"))
        {
            return LpSection.GeneralConstraints;
        }

        if (Is("partial", "integer") || Is("partial", "integers"))
        {
            return LpSection.PartialIntegers;
        }

        return tokens.IsWord(tokens.Current, "semi") ? KindOfSemi(tokens.Next) : null;
    }
}
