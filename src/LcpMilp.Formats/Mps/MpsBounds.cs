using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Mps;

/// <summary>The BOUNDS section, and the defaults that depend on what it leaves out.</summary>
internal sealed class MpsBounds(MpsLines lines, ModelDraft draft)
{
    private readonly MpsSetName set = new(lines, "BOUNDS");
    private readonly HashSet<int> withLower = [];
    private readonly HashSet<int> withUpper = [];

    /// <summary>The line of each variable that COLUMNS does not have.</summary>
    private readonly Dictionary<int, int> undeclared = [];

    public void Read()
    {
        string kind = lines[0].ToString().ToUpperInvariant();
        bool needsValue = kind is not ("FR" or "MI" or "PL" or "BV" or "SC" or "SI");
        if (lines.Count < (needsValue ? 3 : 2) || lines.Count > 4)
        {
            throw lines.Error("a bound must be its kind, a name, the variable and, for most kinds, a value");
        }

        int field = FieldOfVariable(needsValue);
        set.Require(field == 2 ? lines[1] : []);
        if (draft.Find(lines[field]) is null)
        {
            undeclared[draft.Variable(lines[field])] = lines.Line;
        }

        int variable = draft.Variable(lines[field]);
        (double? Lower, double? Upper) given = kind switch
        {
            "LO" or "LI" => (lines.Bound(field + 1), null),
            "UP" or "UI" => (null, lines.Bound(field + 1)),
            "FX" => (lines.Number(field + 1), lines.Number(field + 1)),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            "MI" => (double.NegativeInfinity, null),
            "PL" => (null, double.PositiveInfinity),
            "BV" => (0, 1),
            "SC" or "SI" => (null, SemiContinuousBound(variable, field + 1)),
            _ => throw lines.Error($"{TextError.Quote(lines[0])} is no kind of bound"),
        };
        if (given.Upper is { } upper && withUpper.Contains(variable) && upper != draft.Upper[variable]
            && draft.SemiContinuous.Contains(variable))
        {
            throw lines.Error($"{draft.DescribeVariable(variable)} is semi-continuous and has two upper bounds; LO gives its threshold");
        }

        Set(draft.Lower, withLower, variable, given.Lower);
        Set(draft.Upper, withUpper, variable, given.Upper);
        if (kind is "LI" or "UI" or "BV" or "SI")
        {
            draft.Integers.Add(variable);
        }
    }

    /// <summary>A variable that has nothing but a bound is a slip of the pen.</summary>
    public void RequireDeclared(HashSet<int> inProducts)
    {
        foreach (var (variable, line) in undeclared.Where(entry => !inProducts.Contains(entry.Key)))
        {
            throw TextError.At(line, $"there is no {draft.DescribeVariable(variable)} in COLUMNS");
        }
    }

    public void Finish()
    {
        foreach (int variable in draft.Integers.Where(variable => !withLower.Contains(variable) && !withUpper.Contains(variable)))
        {
            draft.Upper[variable] = 1;
        }

        foreach (int variable in withUpper.Where(variable => draft.Upper[variable] < 0 && !withLower.Contains(variable)))
        {
            throw new InvalidProblemException(
                $"{draft.DescribeVariable(variable)} has a negative upper bound and no lower one, "
                + "which readers take for 0 or for none; add LO or MI");
        }
    }

    private double SemiContinuousBound(int variable, int field)
    {
        draft.SemiContinuous.Add(variable);
        double bound = field < lines.Count ? lines.Bound(field) : draft.Upper[variable];
        return bound != 0
            ? bound
            : throw lines.Error(
                $"{draft.DescribeVariable(variable)} has the bound 0 in SC, which readers take for 0 or for none; write 1e30");
    }

    /// <summary>The name of the set may be left out, and a kind that needs no value may have one, so three fields can be either.</summary>
    private int FieldOfVariable(bool needsValue) => lines.Count switch
    {
        4 => 2,
        3 when !needsValue && (draft.Find(lines[2]) is not null || draft.Find(lines[1]) is null) => 2,
        _ => 1,
    };

    private static void Set(List<double> bounds, HashSet<int> given, int variable, double? value)
    {
        if (value is { } bound)
        {
            bounds[variable] = bound;
            given.Add(variable);
        }
    }
}
