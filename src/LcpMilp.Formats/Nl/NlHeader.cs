namespace LcpMilp.Formats.Nl;

/// <summary>The ten lines of text that open an .nl file of either form.</summary>
internal sealed class NlHeader
{
    /// <summary>The code of the arithmetic that puts the high byte first.</summary>
    private const int BigEndianIeee = 2;

    private readonly int[] nonlinear;
    private readonly int[] discrete;

    public NlHeader(NlText text)
    {
        IsBinary = text.TryKey() switch
        {
            'g' => false,
            'b' => true,
            _ => throw text.Error("this is no .nl file: that starts with g, or with b in the binary form"),
        };
        List<string> words = [];
        while (!text.AtEndOfLine)
        {
            words.Add(text.Name("an option"));
        }

        Options = [.. words];
        text.SkipLine();
        int[] sizes = Line(text, "the numbers of variables, rows and objectives", 3, 6);
        Variables = ReadLimits.RequireOrder(sizes[0], "the header");
        Rows = ReadLimits.RequireOrder(sizes[1], "the header");
        Objectives = ReadLimits.RequireOrder(sizes[2], "the header");
        LogicalRows = sizes[5];
        Line(text, "the numbers of nonlinear rows and objectives", 2, 2);
        Line(text, "the numbers of network rows", 2, 2);
        nonlinear = Line(text, "the numbers of nonlinear variables", 2, 3);
        IsBigEndian = Line(text, "the numbers of network variables and functions", 2, 3)[2] == BigEndianIeee;
        discrete = Line(text, "the numbers of integer variables", 2, 5);
        int[] nonzeros = Line(text, "the numbers of nonzeros", 2, 2);
        RowEntries = ReadLimits.RequireEntries(nonzeros[0], "the header");
        ObjectiveEntries = ReadLimits.RequireEntries(nonzeros[1], "the header");
        Line(text, "the lengths of the names", 2, 2);
        long defined = Line(text, "the numbers of named expressions", 3, 5).Sum(count => (long)count);
        DefinedVariables = ReadLimits.RequireOrder(defined, "the header");
        if ((long)Variables + Rows + Objectives + DefinedVariables + RowEntries > text.Remaining)
        {
            throw text.Error($"the file ends early: it is too short for {Variables} variables, {Rows} rows and {RowEntries} nonzeros");
        }
    }

    public bool IsBinary { get; }

    /// <summary>The words after the first letter: a count, so many options of the writer, and perhaps a tolerance.</summary>
    public string[] Options { get; }

    public bool IsBigEndian { get; }

    public int Variables { get; }

    public int Rows { get; }

    public int Objectives { get; }

    public int LogicalRows { get; }

    public int DefinedVariables { get; }

    public int RowEntries { get; }

    public int ObjectiveEntries { get; }

    /// <summary>
    /// The columns come in groups: nonlinear in both rows and objectives, in rows only, in objectives only, and linear.
    /// Each group ends with its integers.
    /// </summary>
    public int[] Integers()
    {
        var (inRows, inObjectives, inBoth) = (nonlinear[0], nonlinear[1], nonlinear[2]);
        int[] ends = [inBoth, inRows, Math.Max(inRows, inObjectives), Variables];
        long[] counts = [discrete[2], discrete[3], discrete[4], (long)discrete[0] + discrete[1]];
        List<int> integers = [];
        for (int group = 0; group < ends.Length; group++)
        {
            if (counts[group] == 0)
            {
                continue;
            }

            long first = ends[group] - counts[group];
            if (ends[group] > Variables || first < 0 || (integers.Count > 0 && first <= integers[^1]))
            {
                throw new InvalidProblemException(
                    $"the header's numbers of integer and nonlinear variables do not fit its {Variables} variables");
            }

            integers.AddRange(Enumerable.Range((int)first, (int)counts[group]));
        }

        return [.. integers];
    }

    /// <summary>Older writers leave out the last numbers of a line, which are then zero. Later ones may add more.</summary>
    private static int[] Line(NlText text, string what, int required, int length)
    {
        int[] numbers = new int[length];
        for (int k = 0; k < length && (k < required || !text.AtEndOfLine); k++)
        {
            numbers[k] = text.Integer($"one of {what}") is >= 0 and int count ? count : throw text.Error($"one of {what} is negative");
        }

        text.SkipLine();
        return numbers;
    }
}
