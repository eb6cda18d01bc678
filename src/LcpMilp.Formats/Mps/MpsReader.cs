using System.Text;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>
/// Reads MPS, free or fixed, with the sections that CPLEX, Gurobi and Xpress add for the sense, sets, indicators and products.
/// </summary>
internal sealed class MpsReader
{
    private readonly ModelDraft draft = new();
    private readonly MpsLines lines;
    private readonly MpsRows rows;
    private readonly MpsBounds bounds;
    private readonly MpsSets sets;
    private readonly MpsProducts products;
    private readonly HashSet<int> indicated = [];
    private Action? readLine;
    private bool? isMaximised;
    private bool inIntegers;
    private bool hasRows;
    private bool hasEnded;

    private MpsReader(string text, bool isFixed)
    {
        lines = new MpsLines(text, isFixed);
        rows = new MpsRows(lines, draft);
        bounds = new MpsBounds(lines, draft);
        sets = new MpsSets(lines, draft);
        products = new MpsProducts(lines, draft);
        lines.IsName = word => rows.Has(word) || draft.Find(word) is not null;
    }

    /// <summary>Whether one of the first lines is ROWS, and the next declares a row.</summary>
    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        const int OpeningLength = 1 << 16, MostLines = 10;
        if (utf8.TrimStart(" \t\n"u8) is not [(byte)'*' or (byte)'N' or (byte)'n' or (byte)'O' or (byte)'o' or (byte)'R' or (byte)'r', ..])
        {
            return false;
        }

        var lines = new MpsLines(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, OpeningLength)]), isFixed: false);
        for (int k = 0; k < MostLines && lines.MoveNext(); k++)
        {
            if (lines.Count == 1 && lines.Is(0, "ROWS"))
            {
                return lines.MoveNext() && lines.Count > 1 && lines[0] is [var sense] && "NELGnelg".Contains(sense);
            }
        }

        return false;
    }

    /// <summary>A fixed file reads as a free one unless a name holds a blank. If both fail, the one that got further says why.</summary>
    public static AlgebraicModel Read(ReadOnlySpan<byte> utf8)
    {
        string text = Encoding.UTF8.GetString(utf8);
        var free = new MpsReader(text, isFixed: false);
        try
        {
            return free.Read();
        }
        catch (InvalidProblemException asFree) when (!free.hasEnded)
        {
            var byColumns = new MpsReader(text, isFixed: true);
            try
            {
                return byColumns.Read();
            }
            catch (InvalidProblemException) when (byColumns.lines.Line <= free.lines.Line)
            {
                throw asFree;
            }
        }
    }

    private AlgebraicModel Read()
    {
        do
        {
            ReadBlock();
        }
        while (TryBeginQuadraticBlock());

        bounds.RequireDeclared(products.Variables);
        hasEnded = true;
        if (sets.IsInMarkers || (sets.ReferenceRow is { } reference && !rows.Has(reference)))
        {
            throw new InvalidProblemException(sets.IsInMarkers ? "a marker 'SOSORG' has no 'SOSEND'" : "REFROW names no row of ROWS");
        }

        if (lines.IndentedComment is { } line)
        {
            draft.Warnings.Add($"line {line} is taken for a comment, though its * is not in the first column");
        }

        draft.IsMaximised = isMaximised ?? lines.SaysMaximise;
        rows.Finish();
        bounds.Finish();
        products.Finish();
        return draft.Build();
    }

    private void ReadBlock()
    {
        while (lines.MoveNext())
        {
            if (lines.Count == 1 && lines.Is(0, "ENDATA"))
            {
                return;
            }

            if (!TryBeginSection())
            {
                (readLine ?? throw lines.Error($"expected a section such as ROWS, not {TextError.Quote(lines[0])}"))();
            }
        }

        throw lines.Error("the file ends early, without ENDATA");
    }

    /// <summary>
    /// Some writers put the quadratic objective into a second block. Prose after ENDATA is skipped, and any other section refused.
    /// </summary>
    private bool TryBeginQuadraticBlock()
    {
        (int Line, string Word)? first = null;
        bool isNamed = false;
        for (int count = 0; lines.MoveNext(); count++)
        {
            string word = lines[0].ToString();
            first ??= (lines.Line, word);
            if (word is "QUADOBJ" or "QMATRIX" or "QSECTION" && count == (isNamed ? 1 : 0) && TryBeginSection())
            {
                return true;
            }

            isNamed |= word == "NAME" && !lines.IsIndented;
            if (lines.Count == 1 && (lines.Is(0, "ENDATA") || SectionOf(word) is not null))
            {
                throw lines.Error($"expected nothing after ENDATA, not {TextError.Quote(word)}");
            }
        }

        if (first is var (line, opening))
        {
            draft.Warnings.Add(isNamed
                ? throw TextError.At(line, $"expected nothing after ENDATA, not {TextError.Quote(opening)}")
                : $"line {line}: the text after ENDATA is not read");
        }

        return false;
    }

    /// <summary>A keyword is alone on its line, or starts in the first column with a word or two after it.</summary>
    private bool TryBeginSection()
    {
        if (lines.Count > 1 && lines.IsIndented && hasRows)
        {
            return false;
        }

        string keyword = lines[0].ToString().ToUpperInvariant();
        if (keyword == "NAME" && !hasRows)
        {
            return true;
        }

        if (SectionOf(keyword) is not { } section)
        {
            return false;
        }

        readLine = section;
        hasRows |= keyword == "ROWS";
        if (lines.Count == 2 && (keyword == "REFROW" || keyword.StartsWith("OBJ", StringComparison.Ordinal)))
        {
            section();
        }

        return true;
    }

    /// <summary>What reads a line of the section that this line opens, or null.</summary>
    private Action? SectionOf(string keyword) => (keyword, lines.Count) switch
    {
        ("OBJSENSE" or "OBJSENS" or "OBJSEN", <= 2) => () => ReadSense(lines.Count - 1),
        ("OBJNAME", <= 2) => () => rows.ObjectiveName = lines[lines.Count - 1].ToString(),
        ("REFROW", <= 2) when !hasRows => () => sets.ReferenceRow = lines[lines.Count - 1].ToString(),
        ("ROWS" or "LAZYCONS" or "USERCUTS" or "DELAYEDROWS" or "MODELCUTS", 1) => rows.ReadRow,
        ("COLUMNS", 1) => ReadColumn,
        ("RHS", 1) => rows.ReadRightSides,
        ("RANGES", 1) => rows.ReadRanges,
        ("BOUNDS", 1) => bounds.Read,
        ("SOS" or "SETS", 1) => sets.ReadLine,
        ("QUADOBJ" or "QSECTION", 1) => Products(MpsRows.Objective, isTriangle: true, factor: 0.5),
        ("QMATRIX", 1) => Products(MpsRows.Objective, isTriangle: false, factor: 0.5),
        ("QSECTION", 2) => Products(rows.Find(1), isTriangle: true, factor: 0.5),
        ("QCMATRIX", 2) => Products(rows.Find(1), isTriangle: false, factor: 1),
        ("INDICATORS", 1) => ReadIndicator,
        ("CSECTION", _) => throw lines.Error($"{TextError.Quote(lines[1])} is a cone, and only linear rows are taken"),
        ("GENCONS" or "PWLOBJ" or "PWLNAM" or "PWLCON" or "SCENARIOS", 1) => () => throw lines.Error($"the section {keyword} is not taken"),
        _ => null,
    };

    private Action Products(int row, bool isTriangle, double factor) => () => products.ReadLine(row, isTriangle, factor);

    private void ReadSense(int field) => isMaximised = lines[field].ToString().ToUpperInvariant() switch
    {
        "MAX" or "MAXIMIZE" or "MAXIMISE" or "MAXIMUM" => true,
        "MIN" or "MINIMIZE" or "MINIMISE" or "MINIMUM" => false,
        _ => throw lines.Error($"OBJSENSE must be MIN or MAX, not {TextError.Quote(lines[field])}"),
    };

    private void ReadIndicator()
    {
        if (lines.Count != 4 || !lines.Is(0, "IF") || lines.Number(3) is not (0 or 1))
        {
            throw lines.Error("an indicator must be IF, a row, a binary variable, and 0 or 1");
        }

        int row = rows.Find(1);
        if (row == MpsRows.Objective || !indicated.Add(row))
        {
            throw lines.Error($"row {TextError.Quote(lines[1])} is the objective, or has an indicator already");
        }

        int variable = draft.Find(lines[2]) ?? throw lines.Error($"there is no variable {TextError.Quote(lines[2])} in COLUMNS");
        draft.Indicators.Add(new Indicator(row, variable, HoldsAtOne: lines.Number(3) == 1));
    }

    private void ReadMarker()
    {
        switch (lines[lines.Count - 1].Trim("'\"").ToString().ToUpperInvariant())
        {
            case "INTORG":
                inIntegers = true;
                break;
            case "INTEND":
                inIntegers = false;
                break;
            case "SOSORG" when !sets.IsInMarkers:
                sets.OpenMarkers();
                break;
            case "SOSEND" when sets.IsInMarkers:
                sets.CloseMarkers();
                break;
            default:
                throw lines.Error($"the marker {VisibleText.Of(lines[lines.Count - 1].ToString())} is not taken here");
        }
    }

    private void ReadColumn()
    {
        var marker = lines.Count >= 3 ? lines[lines.Count - 2] : [];
        if (marker.Trim("'\"").Equals("MARKER", StringComparison.OrdinalIgnoreCase) && !rows.Has(marker))
        {
            ReadMarker();
            return;
        }

        if (lines.Count is not (3 or 5))
        {
            throw lines.Error($"expected a section, or a variable and one or two rows with their values, at {TextError.Quote(lines[0])}");
        }

        int variable = draft.Variable(lines[0]);
        if (inIntegers)
        {
            draft.Integers.Add(variable);
        }

        for (int field = 1; field < lines.Count; field += 2)
        {
            var (row, value) = (rows.Find(field), lines.Number(field + 1));
            sets.Notice(variable, lines[field], value);
            if (row != MpsRows.Objective)
            {
                draft.AddEntry(row, variable, value);
            }
            else
            {
                draft.Cost[variable] += value;
            }
        }
    }
}
