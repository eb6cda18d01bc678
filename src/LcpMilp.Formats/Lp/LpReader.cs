using System.Text;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Lp;

/// <summary>Reads the CPLEX LP format, with what Gurobi and Xpress add to it.</summary>
internal sealed class LpReader
{
    private const int ObjectiveRow = -1;

    /// <summary>How far from its end a file is searched for the closing keyword.</summary>
    private const int EndingLength = 4096;

    private readonly ModelDraft draft = new();
    private readonly LpTokens tokens;
    private readonly LpSections sections;
    private readonly LpVariableKinds kinds;

    private LpReader(string text)
    {
        tokens = new LpTokens(text);
        sections = new LpSections(tokens, draft);
        kinds = new LpVariableKinds(tokens, sections, draft);
    }

    private bool AtInfinity => tokens.IsInfinity(tokens.Current) && draft.Find(tokens.TextOf(tokens.Current)) is null;

    /// <summary>Whether a text opens with the sense of an objective and has a line End. A table may well have the title Minimum.</summary>
    public static bool Recognises(string opening, ReadOnlySpan<byte> utf8)
    {
        if (opening.AsSpan().TrimStart() is not ['\\' or 'm' or 'M', ..])
        {
            return false;
        }

        var start = new LpTokens(opening);
        if (LpSections.Named(start.TextOf(start.Current)) is not (LpSection.Minimise or LpSection.Maximise))
        {
            return false;
        }

        string ending = Encoding.UTF8.GetString(utf8[Math.Max(0, utf8.Length - EndingLength)..]);
        return opening.Contains("subject to", StringComparison.OrdinalIgnoreCase)
            || ending.Split('\n').Any(line => LpSections.Named(line.AsSpan().Trim()) == LpSection.End);
    }

    public static AlgebraicModel Read(ReadOnlySpan<byte> utf8) => new LpReader(Encoding.UTF8.GetString(utf8)).Read();

    private static LpKind Mirrored(LpKind relation) => relation switch
    {
        LpKind.AtMost => LpKind.AtLeast,
        LpKind.AtLeast => LpKind.AtMost,
        _ => relation,
    };

    private static void Bound(List<double> lower, List<double> upper, int index, LpKind relation, double value)
    {
        lower[index] = relation == LpKind.AtMost ? lower[index] : value;
        upper[index] = relation == LpKind.AtLeast ? upper[index] : value;
    }

    private AlgebraicModel Read()
    {
        ReadObjective();
        while (ReadSection())
        {
            // Each pass reads one section.
        }

        sections.SkipTrailer();
        kinds.Finish();
        return draft.Build();
    }

    private void ReadObjective()
    {
        if (LpSections.Named(tokens.TextOf(tokens.Current)) is not ((LpSection.Minimise or LpSection.Maximise) and var sense))
        {
            throw tokens.Unexpected("Minimize or Maximize, with which an LP file starts");
        }

        tokens.Take();
        draft.IsMaximised = sense == LpSection.Maximise;
        if (tokens.Current.Kind == LpKind.Colon)
        {
            throw tokens.Error("this is the format of lp_solve; write the model as CPLEX LP or as MPS");
        }

        if (tokens.IsWord(tokens.Current, "multi") && tokens.Next.Kind == LpKind.Minus && !tokens.Current.StartsLine
            && tokens.Next.Start == tokens.Current.Start + tokens.Current.Length)
        {
            throw tokens.Error("the model has several objectives; keep only one");
        }

        tokens.Label();
        sections.ExpectsObjectiveTerm = true;
        draft.Constant = ReadSum(ObjectiveRow, sign: null);
        sections.ExpectsObjectiveTerm = false;
    }

    /// <summary>Returns false at End.</summary>
    private bool ReadSection()
    {
        var keyword = tokens.Current;
        Action? read = sections.TryTake() switch
        {
            LpSection.Rows or LpSection.MoreRows => () => ReadEach(ReadRow),
            LpSection.Bounds => () => ReadEach(ReadBound),
            LpSection.Integers => () => kinds.ReadIntegers(keyword),
            LpSection.Binaries => kinds.ReadBinaries,
            LpSection.Sets => new LpSets(tokens, sections, draft).ReadSection,
            LpSection.SemiContinuous => () => kinds.ReadSemiContinuous(areWhole: false),
            LpSection.SemiIntegers => () => kinds.ReadSemiContinuous(areWhole: true),
            LpSection.PartialIntegers => () => ReadEach(RefusePartialInteger),
            LpSection.GeneralConstraints => () => ReadEach(ReadGeneralConstraint),
            LpSection.NotTaken => () => ReadEach(RefuseOtherConstraint),
            LpSection.End => null,
            null => throw tokens.Unexpected(keyword.Kind == LpKind.End ? "End" : "a sign or a section such as Subject To"),
            _ => throw TextError.At(keyword.Line, "the model has several objectives; keep only one"),
        };
        read?.Invoke();
        return read is not null;
    }

    private void ReadEach(Action readItem)
    {
        while (!sections.AtEnd)
        {
            readItem();
        }
    }

    private void RefusePartialInteger() =>
        throw TextError.At(tokens.Current.Line, $"{draft.DescribeVariable(Variable())} is a partial integer, which is not taken");

    private void ReadGeneralConstraint()
    {
        if (!tokens.RestOfLine.Contains("->", StringComparison.Ordinal))
        {
            RefuseOtherConstraint();
        }

        ReadRow();
    }

    private void RefuseOtherConstraint() => throw tokens.Error(
        $"{TextError.Quote(tokens.TextOf(tokens.Current))} is a general constraint, piecewise-linear term or scenario, which is not taken");

    private int Variable() => draft.Variable(tokens.Require(LpKind.Name, "a variable"));

    private LpKind Relation(string owner) =>
        tokens.Current.IsRelation ? tokens.Take().Kind : throw tokens.Unexpected($"<=, >= or = in {owner}");

    /// <summary>Reads the terms of a row or the objective, and returns the sum of the constants among them.</summary>
    /// <param name="row">The row.</param>
    /// <param name="sign">The sign of the first term, if that was taken already.</param>
    private double ReadSum(int row, double? sign)
    {
        if (sign is null && (sections.AtEnd || tokens.Current.IsRelation))
        {
            return 0;
        }

        double constant = ReadTerm(row, sign ?? tokens.Sign());
        while (tokens.Current.IsSign || tokens.Current.Kind == LpKind.Open)
        {
            constant += ReadTerm(row, tokens.Sign());
        }

        return double.IsFinite(constant) ? constant : throw tokens.Error("the constants add up to a number that is too large");
    }

    /// <summary>Returns the term if it is a constant, and else zero.</summary>
    private double ReadTerm(int row, double coefficient)
    {
        if (tokens.Current.Kind == LpKind.Open)
        {
            ReadProducts(row, coefficient);
            return 0;
        }

        if (tokens.Current.Kind == LpKind.Number)
        {
            coefficient *= tokens.Number("a number");
            if (tokens.Current.Kind == LpKind.Open)
            {
                throw tokens.Error("a number before [ could be a factor or a constant; put it inside, or a sign after it");
            }

            if (!tokens.TryTake(LpKind.Times) && (tokens.Current.Kind != LpKind.Name || sections.AtEnd))
            {
                return coefficient;
            }
        }

        int variable = Variable();
        if (tokens.Current.Kind is LpKind.Times or LpKind.Caret)
        {
            draft.ProductsOf(row).Add(variable, SecondFactor(variable), coefficient);
        }
        else if (row == ObjectiveRow)
        {
            draft.Cost[variable] += coefficient;
        }
        else
        {
            draft.AddEntry(row, variable, coefficient);
        }

        return 0;
    }

    /// <summary>The brackets of the objective are halved, and must say so. Those of a row are only if they say so.</summary>
    private void ReadProducts(int row, double sign)
    {
        List<(int First, int Second, double Weight)> terms = [];
        tokens.Take();
        while (!tokens.TryTake(LpKind.Close))
        {
            double weight = terms.Count == 0 || tokens.Current.IsSign ? sign * tokens.Sign() : throw tokens.Unexpected("a sign or ]");
            if (tokens.Current.Kind == LpKind.Number)
            {
                weight *= tokens.Number("a number");
                tokens.TryTake(LpKind.Times);
            }

            int first = Variable();
            terms.Add((first, SecondFactor(first), weight));
        }

        bool isHalved = row == ObjectiveRow || tokens.Current.Kind == LpKind.Slash;
        if (isHalved)
        {
            const string Halving = "/ 2 after the products";
            tokens.Require(LpKind.Slash, Halving);
            RequireTwo(Halving);
        }

        terms.ForEach(term => draft.ProductsOf(row).Add(term.First, term.Second, isHalved ? term.Weight / 2 : term.Weight));
    }

    private int SecondFactor(int first)
    {
        if (tokens.TryTake(LpKind.Times))
        {
            return Variable();
        }

        tokens.Require(LpKind.Caret, "* or ^ 2 after a variable in [ ]");
        RequireTwo("the exponent 2");
        return first;
    }

    private void RequireTwo(string what)
    {
        if (!NumberText.TryParse(tokens.TextOf(tokens.Current), out double value) || value != 2)
        {
            throw tokens.Unexpected(what);
        }

        tokens.Take();
    }

    private void ReadRow()
    {
        string? name = tokens.Label();
        int row = draft.AddRow(name);
        ReadRelations(row);
        if (tokens.TryTake(LpKind.Implies))
        {
            ReadIndicated(row, ModelNames.Describe("row", name, row));
        }

        RequireEndOfRow(name, row);
    }

    /// <summary>What was read as the row is the condition of an indicator constraint, and the row follows.</summary>
    private void ReadIndicated(int row, string owner)
    {
        double value = row < draft.RowLower.Count && draft.RowLower[row] == draft.RowUpper[row] ? draft.RowLower[row] : double.NaN;
        if (value is not (0 or 1) || draft.RemoveLastRow() is not (var name, [{ Value: 1, Column: int variable }]))
        {
            throw tokens.Error($"the indicator of {owner} must be a binary variable = 0 or = 1");
        }

        draft.Indicators.Add(new Indicator(draft.AddRow(name), variable, HoldsAtOne: value == 1));
        ReadRelations(row);
        if (row == draft.RowLower.Count)
        {
            throw tokens.Error($"{owner} is a set, which cannot have an indicator");
        }
    }

    private void ReadRelations(int row)
    {
        double? sign = tokens.Current.IsSign ? tokens.Sign() : null;
        (LpKind Relation, double Value)? left = null;
        if ((tokens.Current.Kind == LpKind.Number || AtInfinity) && tokens.Next.IsRelation)
        {
            double value = (sign ?? 1) * tokens.Bound("a number");
            left = (Mirrored(tokens.Take().Kind), value);
            sign = tokens.Sign();
        }

        // In "0 >= -1" the right side has only a constant, so what follows it may be the next row.
        double constant = left is not null && tokens.Current.Kind == LpKind.Number && tokens.Next.StartsLine
            ? sign!.Value * tokens.Number("a number")
            : ReadSum(row, sign);
        if (left is var (relation, bound))
        {
            Bound(draft.RowLower, draft.RowUpper, row, relation, bound - constant);
        }

        if (left is null || tokens.Current.IsRelation)
        {
            ReadRightSide(row, left?.Relation, constant);
        }
    }

    private void ReadRightSide(int row, LpKind? left, double constant)
    {
        var relation = tokens.Current.IsRelation ? tokens.Take().Kind : Relation(draft.DescribeRow(row));
        if (left is { } other && (other == LpKind.Equal || relation != Mirrored(other)))
        {
            throw tokens.Error($"the two relations of {draft.DescribeRow(row)} must both be <= or both be >=");
        }

        // Xpress writes a set as a row, with the weights for coefficients.
        if (relation == LpKind.Equal && LpSets.IsOfTypeTwo(tokens.TextOf(tokens.Current)) is { } isOfTypeTwo
            && draft.Find(tokens.TextOf(tokens.Current)) is null)
        {
            tokens.Take();
            var (name, terms) = draft.RemoveLastRow();
            draft.AddSet(name, isOfTypeTwo).Members.AddRange(terms.Select(term => (term.Column, term.Value)));
            return;
        }

        Bound(draft.RowLower, draft.RowUpper, row, relation, tokens.Bound("a number on the right side") - constant);
    }

    /// <summary>Terms after the right side would otherwise be taken for the start of the next row.</summary>
    private void RequireEndOfRow(string? name, int row)
    {
        string Owner() => ModelNames.Describe("row", name, row);
        if (tokens.Current.Kind == LpKind.Equivalent || tokens.Rest.StartsWith("<-"))
        {
            throw tokens.Error($"{Owner()} makes its indicator follow from the row, which needs a strict inequality; only -> is taken");
        }

        if (!tokens.Current.StartsLine && tokens.Current.Kind != LpKind.End && tokens.Next.Kind != LpKind.Colon)
        {
            throw tokens.Unexpected($"a new line after the right side of {Owner()}, which must be one number");
        }
    }

    private void ReadBound()
    {
        if (tokens.Current.Kind != LpKind.Name || AtInfinity)
        {
            double value = tokens.Bound("a bound");
            var relation = Mirrored(Relation("a bound"));
            int bounded = Variable();
            Bound(draft.Lower, draft.Upper, bounded, relation, value);
            if (tokens.Current.IsRelation)
            {
                Bound(draft.Lower, draft.Upper, bounded, tokens.Take().Kind, tokens.Bound("a bound"));
            }

            return;
        }

        int variable = Variable();
        if (tokens.IsWord(tokens.Current, "free"))
        {
            tokens.Take();
            (draft.Lower[variable], draft.Upper[variable]) = (double.NegativeInfinity, double.PositiveInfinity);
        }
        else
        {
            Bound(draft.Lower, draft.Upper, variable, Relation("a bound"), tokens.Bound("a bound"));
        }
    }
}
