using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>The ROWS, RHS and RANGES sections, which together give the bounds of the rows.</summary>
internal sealed class MpsRows(MpsLines lines, ModelDraft draft)
{
    /// <summary>Stands for the objective among the indices of rows.</summary>
    public const int Objective = -1;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indices =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<char> senses = [];
    private readonly Dictionary<int, double> rightSides = [];
    private readonly Dictionary<int, double> ranges = [];
    private readonly MpsSetName rightSideSet = new(lines, "RHS");
    private readonly MpsSetName rangeSet = new(lines, "RANGES");
    private bool hasObjective;

    /// <summary>The row that OBJNAME names. Without one, the first N row is the objective, and any other restricts nothing.</summary>
    public string? ObjectiveName { get; set; }

    public bool Has(ReadOnlySpan<char> name) => indices.ContainsKey(name);

    public int Find(int field) => indices.TryGetValue(lines[field], out int row)
        ? row
        : throw lines.Error($"there is no row {TextError.Quote(lines[field])} in ROWS");

    public void ReadRow()
    {
        if (lines.Count == 6 && lines.Is(0, "N") && NumberText.TryParse(lines[2], out _))
        {
            throw lines.Error("the model has several objectives; keep only one");
        }

        char sense = lines.Count == 2 && lines[0] is [var letter] ? char.ToUpperInvariant(letter) : default;
        if (sense is not ('N' or 'E' or 'L' or 'G'))
        {
            throw lines.Error("a row must be N, E, L or G, and then its name");
        }

        string name = lines[1].ToString();
        bool isObjective = sense == 'N' && !hasObjective && (ObjectiveName ?? name) == name;
        if (!indices.Dictionary.TryAdd(name, isObjective ? Objective : senses.Count))
        {
            throw lines.Error($"row {TextError.Quote(name)} is declared twice");
        }

        hasObjective |= isObjective;
        if (!isObjective)
        {
            draft.AddRow(name);
            senses.Add(sense);
        }
    }

    public void ReadRightSides() => ReadValues(rightSides, rightSideSet);

    public void ReadRanges() => ReadValues(ranges, rangeSet);

    public void Finish()
    {
        if (ObjectiveName is { } name && !hasObjective)
        {
            throw lines.Error($"OBJNAME is {TextError.Quote(name)}, but ROWS has no such N row after it");
        }

        draft.Constant = 0 - rightSides.GetValueOrDefault(Objective);
        foreach (var (row, sense) in senses.Index())
        {
            double side = rightSides.GetValueOrDefault(row);
            double range = ranges.GetValueOrDefault(row, sense == 'E' ? 0 : double.PositiveInfinity);
            double Beyond(double sign) => double.IsInfinity(range) ? sign * double.PositiveInfinity : side + (sign * Math.Abs(range));
            (draft.RowLower[row], draft.RowUpper[row]) = (sense, range) switch
            {
                ('N', _) => (double.NegativeInfinity, double.PositiveInfinity),
                ('L', _) or ('E', < 0) => (Beyond(-1), side),
                _ => (side, Beyond(1)),
            };
        }
    }

    /// <summary>A line has the name of its set, which may be left out, and one or two rows with their values.</summary>
    private void ReadValues(Dictionary<int, double> values, MpsSetName set)
    {
        if (lines.Count is < 2 or > 5)
        {
            throw lines.Error("expected a name, and one or two rows with their values");
        }

        int first = lines.Count % 2;
        set.Require(first == 0 ? [] : lines[0]);
        for (int field = first; field < lines.Count; field += 2)
        {
            int row = Find(field);
            if (!values.TryAdd(row, row == Objective ? lines.Number(field + 1) : lines.Bound(field + 1)))
            {
                throw lines.Error($"row {TextError.Quote(lines[field])} is given a second value");
            }
        }
    }
}
