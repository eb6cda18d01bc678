using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A transform in the making: it changes a model's numbers, drops columns and rows, appends columns, and notes the way back.</summary>
internal sealed class ModelEdit(PairedSystem source, double[] lowerBounds, double[] upperBounds)
{
    private readonly List<Column> appended = [];

    public ModelEdit(PairedSystem source)
        : this(source, [.. source.Lower], [.. source.Upper])
    {
    }

    public PairedSystem Source => source;

    /// <summary>It keeps the source's shape.</summary>
    public ProblemMatrix Matrix { get; set; } = source.Matrix;

    public double[] Lower => lowerBounds;

    public double[] Upper => upperBounds;

    public double[] Constant { get; } = [.. source.Constant];

    public double[]? Cost { get; set; } = source.Cost is null ? null : [.. source.Cost];

    public Pair[] Pairs { get; set; } = source.Pairs;

    public int[] Integers { get; set; } = source.Integers;

    /// <summary>Null has the result's own numbers read.</summary>
    public Rounding? Rounding { get; set; } = source.Rounding;

    /// <summary>By variable. No pair and no quadratic term may name one that is dropped.</summary>
    public bool[] IsDropped { get; } = new bool[source.Variables];

    /// <summary>By column: the value of a dropped one, before any step moves it.</summary>
    public double[] Rest { get; } = new double[source.Columns];

    public RecoveryBuilder Steps { get; } = new();

    public List<Derivation> Derivations { get; init; } = [];

    public List<RowAddition> Additions { get; } = [];

    /// <summary>Appends a column with the entries of another, or with none for −1. Steps know it by the number that is returned.</summary>
    public int Append(int like, double lower, double upper, double cost)
    {
        appended.Add(new Column(like, lower, upper, cost));
        return source.Columns + appended.Count - 1;
    }

    /// <summary>Adds a constant to the cost, as a column that is fixed at one.</summary>
    public void AddToCost(double constant)
    {
        if (constant != 0)
        {
            Append(-1, 1, 1, constant);
        }
    }

    /// <summary>The step that gives a column the value at which one of the source's rows has this one.</summary>
    public RecoveryStep Solving(int row, int column, double rowValue) =>
        new(column, source.Matrix[row, column], source.Constant[row] - rowValue);

    /// <summary>Drops a column, which gets the value within its bounds at which a row has this one.</summary>
    public void Define(int column, int row, double rowValue)
    {
        IsDropped[column] = true;
        Steps.Add(Solving(row, column, rowValue) with { Lower = source.Lower[column], Upper = source.Upper[column] }, source.Matrix, row);
    }

    /// <summary>Notes that the row takes up all of a column's weight, as that has no bounds.</summary>
    public void DeriveBothSides(int column, int row) =>
        Derivations.AddRange(new Derivation(Side.Lower(column), row), new Derivation(Side.Upper(column), row));

    public Transform Build()
    {
        int[] image = new int[source.Variables];
        int[] columns = Kept(0, source.Columns, image, 0), rows = Kept(source.Columns, source.Variables, image, columns.Length + appended.Count);
        int width = columns.Length + appended.Count;
        double[] lower = new double[width + rows.Length], upper = new double[lower.Length], constant = new double[rows.Length];
        double[] cost = new double[Cost is null ? 0 : width];
        for (int v = 0; v < image.Length; v++)
        {
            if (image[v] is >= 0 and int place)
            {
                (lower[place], upper[place]) = (Lower[v], Upper[v]);
                if (v >= source.Columns)
                {
                    constant[place - width] = Constant[v - source.Columns];
                }
                else if (Cost is not null)
                {
                    cost[place] = Cost[v];
                }
            }
        }

        int[] places = appended.Count == 0 ? columns : [.. columns, .. Enumerable.Range(source.Columns, appended.Count)];
        for (int k = 0, place = columns.Length; k < appended.Count; k++, place++)
        {
            (_, lower[place], upper[place], cost[place]) = appended[k];
        }

        var result = new PairedSystem(BuildMatrix(rows, image, width), constant, lower, upper, Pair.Renamed(Pairs, image))
        {
            Cost = Cost is null ? null : cost,
            Quadratic = source.Quadratic?.Principal(columns, image, width),
            Integers = Integers.Length == 0 ? [] : [.. Integers.Where(j => !IsDropped[j]).Select(j => image[j])],
        };
        var byColumns = Steps.Build(source.Columns, appended.Count == 0 ? Rest : [.. Rest, .. new double[appended.Count]], places);
        var undo = new Undo(byColumns, () => Derivation.Recover(source, Derivations, rows, additions: Additions));
        return new Transform(Rounding is null ? result : result with { Rounding = Rounding }, undo);
    }

    /// <summary>Numbers the variables of a range that stay, and returns their old places within the range.</summary>
    private int[] Kept(int from, int to, int[] image, int firstPlace)
    {
        int[] kept = new int[IsDropped.AsSpan(from..to).Count(false)];
        for (int v = from, count = 0; v < to; v++)
        {
            image[v] = IsDropped[v] ? -1 : firstPlace + count;
            if (!IsDropped[v])
            {
                kept[count++] = v - from;
            }
        }

        return kept;
    }

    private ProblemMatrix BuildMatrix(int[] rows, int[] image, int width)
    {
        if (appended.Count == 0 && rows.Length == source.Rows && width == source.Columns)
        {
            return Matrix;
        }

        if (!appended.Exists(column => column.Like >= 0))
        {
            return Matrix.Part(rows, image, width);
        }

        var copies = appended.Index().Where(entry => entry.Item.Like >= 0)
            .ToDictionary(entry => entry.Item.Like, entry => width - appended.Count + entry.Index);
        List<MatrixEntry> entries = [.. Matrix.Part(rows, image, width).Entries];
        int[] copyOf = [.. Enumerable.Range(0, source.Columns).Select(j => copies.GetValueOrDefault(j, -1))];
        entries.AddRange(Matrix.Part(rows, copyOf, width).Entries);
        return ProblemMatrix.FromEntries(rows.Length, width, entries);
    }

    private sealed record Column(int Like, double Lower, double Upper, double Cost);
}
