using System.Text;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>Reads MPS, free or fixed, with the sections that CPLEX added for the sense, SOS sets and a quadratic objective.</summary>
internal sealed class MpsReader
{
    private readonly ModelDraft draft = new();
    private readonly MpsLines lines;
    private readonly MpsRows rows;
    private readonly MpsBounds bounds;
    private readonly HashSet<(int, int)> triangle = [];
    private Action? readLine;
    private bool? isMaximised;
    private bool inIntegers;
    private bool hasEnded;

    private MpsReader(string text, bool isFixed)
    {
        lines = new MpsLines(text, isFixed);
        rows = new MpsRows(lines, draft);
        bounds = new MpsBounds(lines, draft);
    }

    /// <summary>Whether one of the first lines is ROWS, and the next declares a row.</summary>
    public static bool Recognises(ReadOnlySpan<byte> utf8)
    {
        const int OpeningLength = 1 << 16, MostLines = 8;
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
        while (!hasEnded && lines.MoveNext())
        {
            if (!TryBeginSection())
            {
                (readLine ?? throw lines.Error($"expected a section such as ROWS, not {TextError.Quote(lines[0])}"))();
            }
        }

        if (!hasEnded)
        {
            throw lines.Error("the file ends early, without ENDATA");
        }

        // Some writers put the quadratic objective into a second block, which must not be lost.
        if (lines.MoveNext())
        {
            throw lines.Error($"expected nothing after ENDATA, not {TextError.Quote(lines[0])}");
        }

        draft.IsMaximised = isMaximised ?? lines.SaysMaximise;
        rows.Finish();
        bounds.Finish();
        return draft.Build();
    }

    /// <summary>A keyword is alone on its line, or starts in the first column with a word or two after it.</summary>
    private bool TryBeginSection()
    {
        if (lines.Count > 1 && lines.IsIndented && readLine is not null)
        {
            return false;
        }

        string keyword = lines[0].ToString().ToUpperInvariant();
        if (keyword == "NAME" && readLine is null)
        {
            return true;
        }

        if (keyword == "ENDATA" && lines.Count == 1)
        {
            return hasEnded = true;
        }

        Action? section = (keyword, lines.Count) switch
        {
            ("OBJSENSE" or "OBJSENS", <= 2) => () => ReadSense(lines.Count - 1),
            ("OBJNAME", <= 2) => () => rows.ObjectiveName = lines[lines.Count - 1].ToString(),
            ("ROWS" or "LAZYCONS" or "USERCUTS", 1) => rows.ReadRow,
            ("COLUMNS", 1) => ReadColumn,
            ("RHS", 1) => rows.ReadRightSides,
            ("RANGES", 1) => rows.ReadRanges,
            ("BOUNDS", 1) => bounds.Read,
            ("SOS" or "SETS", 1) => ReadSet,
            ("QUADOBJ" or "QSECTION", 1) => () => ReadProduct(isTriangle: true),
            ("QMATRIX", 1) => () => ReadProduct(isTriangle: false),
            ("QSECTION", 2) when rows.Find(1) == MpsRows.Objective => () => ReadProduct(isTriangle: true),
            ("QSECTION" or "QCMATRIX", 2) =>
                throw lines.Error($"row {TextError.Quote(lines[1])} holds a product of variables, and only linear rows are taken"),
            ("INDICATORS", 1) => () => throw lines.Error($"row {TextError.Quote(lines[1])} is an indicator constraint, which is not taken"),
            ("CSECTION", _) => throw lines.Error($"{TextError.Quote(lines[1])} is a cone, and only linear rows are taken"),
            ("GENCONS" or "PWLOBJ" or "PWLNAM" or "PWLCON" or "SCENARIOS", 1) => throw lines.Error($"the section {keyword} is not taken"),
            _ => null,
        };
        if (section is null)
        {
            return false;
        }

        readLine = section;
        if (keyword.StartsWith("OBJ", StringComparison.Ordinal) && lines.Count == 2)
        {
            section();
        }

        return true;
    }

    private void ReadSense(int field) => isMaximised = lines[field].ToString().ToUpperInvariant() switch
    {
        "MAX" or "MAXIMIZE" or "MAXIMISE" => true,
        "MIN" or "MINIMIZE" or "MINIMISE" => false,
        _ => throw lines.Error($"OBJSENSE must be MIN or MAX, not {TextError.Quote(lines[field])}"),
    };

    private int Variable(ReadOnlySpan<char> name) =>
        draft.Find(name) ?? throw lines.Error($"there is no variable {TextError.Quote(name)} in COLUMNS");

    private void ReadColumn()
    {
        if (lines.Count >= 3 && lines.Is(lines.Count - 2, "'MARKER'"))
        {
            inIntegers = lines.Is(lines.Count - 1, "'INTORG'");
            if (!inIntegers && !lines.Is(lines.Count - 1, "'INTEND'"))
            {
                throw lines.Error($"the marker {lines[lines.Count - 1]} is not taken; sets belong in an SOS section");
            }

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
            if (rows.Find(field) is not MpsRows.Objective and int row)
            {
                draft.AddEntry(row, variable, lines.Number(field + 1));
            }
            else
            {
                draft.Cost[variable] += lines.Number(field + 1);
            }
        }
    }

    /// <summary>A set opens with its type. A member is "x 1", "x:1" or "x", which the set's name may precede.</summary>
    private void ReadSet()
    {
        bool hasWeight = lines.Count > 1 && NumberText.TryParse(lines[lines.Count - 1], out _);
        bool isMember = lines.Count == 2 && hasWeight && draft.Find(lines[0]) is not null;
        if (lines.Is(0, "S2") && !isMember)
        {
            string? name = lines.Count > 1 ? lines[lines.Count > 2 && lines.Is(1, "SOS") ? 2 : 1].ToString() : null;
            throw lines.Error($"{ModelNames.Describe("set", name, draft.Sets.Count)} is an SOS2 set, and only SOS1 sets are taken");
        }

        if (lines.Is(0, "S1") && !isMember && !(lines.Count == 3 && hasWeight && draft.Find(lines[1]) is not null))
        {
            draft.Sets.Add([]);
            return;
        }

        if (draft.Sets.Count == 0 || lines.Count > 3)
        {
            throw lines.Error("expected S1 to open a set, or a variable and its weight");
        }

        var member = lines[lines.Count - (hasWeight ? 2 : 1)];
        draft.Sets[^1].Add(draft.Find(member) ?? Variable(member.LastIndexOf(':') is > 0 and int colon ? member[..colon] : member));
    }

    /// <summary>An entry of Q. In a triangle it stands for its mirror image too.</summary>
    private void ReadProduct(bool isTriangle)
    {
        if (lines.Count is not (3 or 5))
        {
            throw lines.Error("expected two variables and a value");
        }

        int first = Variable(lines[0]);
        for (int field = 1; field < lines.Count; field += 2)
        {
            int second = Variable(lines[field]);
            bool isMirrored = isTriangle && first != second;
            if (isMirrored && triangle.Add((first, second)) && triangle.Contains((second, first)))
            {
                throw lines.Error($"{draft.DescribeVariable(first)} has an entry in both triangles; give one, or call the section QMATRIX");
            }

            draft.Products.Add(first, second, lines.Number(field + 1) / (isMirrored ? 1 : 2));
        }
    }
}
