using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Import;

/// <summary>
/// A model that grows as an LP or MPS file is read. Variables are numbered as they first appear, and start out nonnegative.
/// </summary>
internal sealed class ModelDraft
{
    /// <summary>In both formats, a bound of this size means none.</summary>
    private const double Endless = 1e20;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indices =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<string> variableNames = [];
    private readonly List<string?> rowNames = [];
    private readonly List<MatrixEntry> entries = [];
    private readonly QuadraticTerms products = new();
    private readonly Dictionary<int, QuadraticTerms> rowProducts = [];

    public List<double> Cost { get; } = [];

    public List<double> Lower { get; } = [];

    public List<double> Upper { get; } = [];

    public List<double> RowLower { get; } = [];

    public List<double> RowUpper { get; } = [];

    public HashSet<int> Integers { get; } = [];

    public HashSet<int> SemiContinuous { get; } = [];

    public List<OrderedSet> Sets { get; } = [];

    public List<Indicator> Indicators { get; } = [];

    public List<string> Warnings { get; } = [];

    public double Constant { get; set; }

    public bool IsMaximised { get; set; }

    public string DescribeVariable(int index) => $"variable {TextError.Quote(variableNames[index])}";

    public string DescribeRow(int index) => ModelNames.Describe("row", rowNames[index], index);

    public int? Find(ReadOnlySpan<char> name) => indices.TryGetValue(name, out int index) ? index : null;

    /// <summary>The variable of this name, which is added if it is new.</summary>
    public int Variable(ReadOnlySpan<char> name)
    {
        if (Find(name) is { } known)
        {
            return known;
        }

        int index = ReadLimits.RequireOrder(variableNames.Count + 1, "the model") - 1;
        variableNames.Add(name.ToString());
        indices.Dictionary.Add(variableNames[index], index);
        Cost.Add(0);
        Lower.Add(0);
        Upper.Add(double.PositiveInfinity);
        return index;
    }

    /// <summary>Adds a row without bounds.</summary>
    public int AddRow(string? name)
    {
        rowNames.Add(name);
        RowLower.Add(double.NegativeInfinity);
        RowUpper.Add(double.PositiveInfinity);
        return ReadLimits.RequireOrder(rowNames.Count, "the model") - 1;
    }

    public void AddEntry(int row, int variable, double value)
    {
        entries.Add(new MatrixEntry(row, variable, value));
        ReadLimits.RequireEntries(entries.Count, "the model");
    }

    /// <summary>The quadratic terms of a row, or for a negative index those of the objective.</summary>
    public QuadraticTerms ProductsOf(int row) =>
        row < 0 ? products : rowProducts.GetValueOrDefault(row) ?? (rowProducts[row] = new QuadraticTerms());

    public OrderedSet AddSet(string? name, bool allowsNeighbours)
    {
        Sets.Add(new OrderedSet(ModelNames.Describe("set", name, Sets.Count), allowsNeighbours));
        return Sets[^1];
    }

    /// <summary>Takes back the last row, which has turned out to be something else, and gives its name and terms.</summary>
    public (string? Name, List<MatrixEntry> Terms) RemoveLastRow()
    {
        int row = rowNames.Count - 1, start = entries.FindLastIndex(entry => entry.Row != row) + 1;
        if (rowProducts.ContainsKey(row))
        {
            throw new InvalidProblemException($"{DescribeRow(row)} cannot hold a product of variables");
        }

        var removed = (rowNames[row], entries[start..]);
        entries.RemoveRange(start, entries.Count - start);
        rowNames.RemoveAt(row);
        RowLower.RemoveAt(row);
        RowUpper.RemoveAt(row);
        return removed;
    }

    public AlgebraicModel Build()
    {
        RequireBinaryIndicators();
        foreach (int j in SemiContinuous.Where(j => Lower[j] == 0).Order().Take(1))
        {
            Warnings.Add($"{DescribeVariable(j)} is semi-continuous, but its lower bound is 0, so that changes nothing");
        }

        int count = variableNames.Count;
        var matrix = ProblemMatrix.FromEntries(rowNames.Count, count, entries);
        double[] rowLower = Bounds(RowLower, -1, DescribeRow), rowUpper = Bounds(RowUpper, 1, DescribeRow);
        return new AlgebraicModel(matrix, rowLower, rowUpper, Bounds(Lower, -1, DescribeVariable), Bounds(Upper, 1, DescribeVariable))
        {
            Integers = [.. Integers.Order()],
            Sets = OrderedSet.OfTypeOne(Sets),
            NeighbourSets = OrderedSet.OfTypeTwo(Sets),
            SemiContinuous = [.. SemiContinuous.Order()],
            Indicators = [.. Indicators],
            RowProducts = QuadraticTerms.OfRows(rowProducts),
            Warnings = Warnings,
            Objective = new ModelObjective([.. Cost], products.ToMatrix(count), Constant, IsMaximised),
            Names = new ModelNames([.. variableNames], [.. rowNames]),
        };
    }

    private void RequireBinaryIndicators()
    {
        foreach (var (row, j, _) in Indicators)
        {
            if (!Integers.Contains(j) || Lower[j] < 0 || Upper[j] > 1)
            {
                throw new InvalidProblemException($"{DescribeVariable(j)} is the indicator of {DescribeRow(row)}, so it must be binary");
            }
        }
    }

    private static double[] Bounds(List<double> given, double side, Func<int, string> describe)
    {
        double[] bounds = [.. given];
        for (int i = 0; i < bounds.Length; i++)
        {
            if (double.IsNaN(bounds[i]) || side * bounds[i] == double.NegativeInfinity)
            {
                throw new InvalidProblemException($"{describe(i)} has an infinite bound on the wrong side");
            }

            bounds[i] = side * bounds[i] >= Endless ? side * double.PositiveInfinity : bounds[i];
        }

        return bounds;
    }
}
