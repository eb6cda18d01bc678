using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>
/// What a formulation is written over. The gap of a side is its variable's distance from that bound, so a side holds where its gap
/// is zero. In an LCP the gaps of pair i are zᵢ and wᵢ.
/// </summary>
/// <param name="Name">The name of the model.</param>
/// <param name="System">The problem.</param>
/// <param name="ColumnStem">The letter that the problem's variables go by.</param>
/// <param name="Context">Says when to stop.</param>
internal sealed record ModelSource(string Name, PairedSystem System, string ColumnStem, SolveContext Context)
{
    /// <summary>Bounds on the gaps, where the model needs them.</summary>
    public GapLimits? Limits { get; init; }

    /// <summary>The problem, if it has integers or a quadratic objective, which the system does not hold.</summary>
    public Lpcc? Extended { get; init; }

    public ProblemNames Names { get; init; } = ProblemNames.None;

    /// <summary>The bound to try on a gap whose proven one is larger.</summary>
    public double TrialLimit { get; init; } = double.PositiveInfinity;

    /// <summary>The same source with proven bounds on its gaps.</summary>
    public ModelSource WithProvenLimits()
    {
        // A column may be capped where lowering it costs nothing. That does not hold for an integer or a column of Q, so these get a cost.
        double[]? costs = Extended is not { } problem ? System.Cost : [.. Enumerable.Range(0, System.Columns).Select(j =>
            problem.Quadratic?.ColumnsOf(j).Length > 0 || problem.Integers.AsSpan().BinarySearch(j) >= 0 ? -1 : System.Cost?[j] ?? 0)];
        return this with { Limits = GapLimits.Prove(System with { Cost = costs }, Context) };
    }

    /// <summary>Each finite bound as a side. A variable that is fixed gives its lower one only.</summary>
    public IEnumerable<Side> Faces()
    {
        for (int v = 0; v < System.Variables; v++)
        {
            if (double.IsFinite(System.Lower[v]))
            {
                yield return Side.Lower(v);
            }

            if (double.IsFinite(System.Upper[v]) && System.Lower[v] != System.Upper[v])
            {
                yield return Side.Upper(v);
            }
        }
    }

    public bool IsFixed(Side side) => System.Lower[side.Variable] == System.Upper[side.Variable];

    /// <summary>Whether the side says no more than the sign of a column.</summary>
    public bool IsSignOfColumn(Side side) => side.Variable < System.Columns && System.Anchor(side) == 0;

    /// <summary>Such as z3 for the lower side of column 3, or w3max for the upper side of row 3, unless the user has named it.</summary>
    public string NameOf(Side side)
    {
        if (GivenName(side) is { } name)
        {
            return side.IsUpper ? $"{name}_max" : name;
        }

        return (side.Variable < System.Columns ? $"{ColumnStem}{side.Variable}" : $"w{side.Variable - System.Columns}")
            + (side.IsUpper ? "max" : "");
    }

    public string? GivenName(Side side) =>
        side.Variable < System.Columns ? Names.Variable(side.Variable) : Names.Row(side.Variable - System.Columns);

    /// <summary>What a message calls the gap of a side.</summary>
    public string Describe(Side side)
    {
        string name = GivenName(side) is { } given ? $"'{given}'" : NameOf(Side.Lower(side.Variable));
        return System.Anchor(side) == 0 && !side.IsUpper
            ? name
            : $"the distance of {name} from its {(side.IsUpper ? "upper" : "lower")} bound";
    }

    /// <summary>What a message calls a pair.</summary>
    public string DescribePair(int index) => (GivenName(System.Pairs[index].First) ?? GivenName(System.Pairs[index].Second)) is null
        ? $"pair {index}"
        : $"the pair of {Describe(System.Pairs[index].First)} and {Describe(System.Pairs[index].Second)}";

    /// <summary>Adds the columns times a factor between 0 and 1, which keeps only their signs, and returns the index of the first.</summary>
    public int AddShrunkColumns(ModelBuilder builder, Func<int, Label> label)
    {
        int first = builder.Lower.Count;
        for (int j = 0; j < System.Columns; j++)
        {
            builder.AddVariable(label(j), System.Lower[j] >= 0 ? 0 : double.NegativeInfinity, System.Upper[j] <= 0 ? 0 : double.PositiveInfinity);
        }

        return first;
    }

    /// <summary>Adds the columns with their bounds and costs, as the model's first variables.</summary>
    public void AddColumns(ModelBuilder builder)
    {
        for (int j = 0; j < System.Columns; j++)
        {
            var label = Names.Variable(j) is { } name ? new Label(name) : new Label(ColumnStem, j);
            builder.Cost[builder.AddVariable(label, System.Lower[j], System.Upper[j])] = System.Cost?[j] ?? 0;
        }

        foreach (int j in Extended?.Integers ?? [])
        {
            builder.IsInteger[j] = true;
        }

        foreach (var (row, column, value) in Extended?.Quadratic?.Entries.Where(entry => entry.Row <= entry.Column) ?? [])
        {
            builder.Products.Add(new Product(row, column, row == column ? value / 2 : value));
        }
    }

    /// <summary>Adds a row of the system, with its bounds, over the model's first variables.</summary>
    public void AddRow(ModelBuilder builder, int row)
    {
        int v = System.Columns + row;
        GatherGap(builder, Side.Lower(v));
        var label = Names.Row(row) is { } name ? new Label(name) : new Label("row", row);
        builder.EndRow(label, System.Lower[v] - System.Constant[row], System.Upper[v] - System.Constant[row]);
    }

    /// <summary>Gathers the linear part of a gap, times a factor, over a copy of the columns that starts at an offset.</summary>
    public ModelBuilder GatherGap(ModelBuilder builder, Side side, int offset = 0, double factor = 1)
    {
        int row = side.Variable - System.Columns;
        if (row < 0)
        {
            return builder.Term(offset + side.Variable, factor * side.Sign);
        }

        var columns = System.Matrix.ColumnsOf(row);
        var values = System.Matrix.ValuesOf(row);
        for (int k = 0; k < columns.Length; k++)
        {
            builder.Term(offset + columns[k], factor * side.Sign * values[k]);
        }

        return builder;
    }

    /// <summary>The constant part of a gap.</summary>
    public double GapConstant(Side side) =>
        side.Sign * ((side.Variable < System.Columns ? 0 : System.Constant[side.Variable - System.Columns]) - System.Anchor(side));
}
