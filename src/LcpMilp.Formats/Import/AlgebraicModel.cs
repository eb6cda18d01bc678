using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formats.Import;

/// <summary>
/// A model as its file states it: linear rows, bounds, integers, complementarity conditions, SOS1 sets and an objective.
/// That is all in a plain one, and <see cref="Respelling"/> makes any other plain.
/// Bounds may cross, which makes the model infeasible. The arrays are never written to.
/// </summary>
internal sealed record AlgebraicModel(ProblemMatrix Matrix, double[] RowLower, double[] RowUpper, double[] Lower, double[] Upper)
{
    /// <summary>The variables that must be whole, in ascending order.</summary>
    public int[] Integers { get; init; } = [];

    /// <summary>The row of a condition has no bounds of its own.</summary>
    public Condition[] Conditions { get; init; } = [];

    /// <summary>Of each set of distinct variables, at most one is nonzero.</summary>
    public int[][] Sets { get; init; } = [];

    /// <summary>SOS2 sets, each in its order: at most two members are nonzero, and those are neighbours.</summary>
    public int[][] NeighbourSets { get; init; } = [];

    /// <summary>The variables that may be zero as well as within their bounds, in ascending order.</summary>
    public int[] SemiContinuous { get; init; } = [];

    public Indicator[] Indicators { get; init; } = [];

    /// <summary>The quadratic terms of the rows that have any.</summary>
    public Dictionary<int, Product[]> RowProducts { get; init; } = [];

    public bool IsPlain => NeighbourSets.Length + SemiContinuous.Length + Indicators.Length + RowProducts.Count == 0;

    public ModelObjective? Objective { get; init; }

    /// <summary>The values that the file suggests for the variables, or null.</summary>
    public double[]? Initial { get; init; }

    public ModelNames Names { get; init; } = ModelNames.None;

    /// <summary>What the file holds that is not used.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int VariableCount => Lower.Length;

    public int RowCount => RowLower.Length;

    /// <summary>Whether any point will do, as there is no objective or a constant one.</summary>
    public bool SeeksAnyPoint => Objective is null or { IsConstant: true };

    public bool IsEquation(int row) => RowLower[row] == RowUpper[row];

    public bool IsUnbounded(int row) => double.IsInfinity(RowLower[row]) && double.IsInfinity(RowUpper[row]);

    public EditableRow EditableRow(int row) =>
        new(Names.Rows.ElementAtOrDefault(row), [.. LpccDraft.Terms(Matrix, row)], RowLower[row], RowUpper[row])
        {
            Products = RowProducts.GetValueOrDefault(row, []),
        };

    /// <summary>A row plus a constant at a point, and the sum of the sizes of its terms.</summary>
    public (double Value, double Size) RowAt(int row, double constant, ReadOnlySpan<double> x)
    {
        if (!RowProducts.ContainsKey(row))
        {
            return Residuals.Row(Matrix, row, constant, x);
        }

        var (value, size) = EditableRow(row).At(x, isDirection: false);
        return (value + constant, size + Math.Abs(constant));
    }

    /// <summary>The function of a condition at a point, and the sum of the sizes of its terms.</summary>
    public (double Value, double Size) FunctionAt(Condition condition, ReadOnlySpan<double> x) =>
        RowAt(condition.Row, condition.Constant, x);

    /// <summary>The bounds at which a condition lets its function be nonzero; infinite where it names none.</summary>
    public (double Lower, double Upper) AnchorsOf(Condition condition) =>
        (condition.AtLower ? Lower[condition.Variable] : double.NegativeInfinity,
            condition.AtUpper ? Upper[condition.Variable] : double.PositiveInfinity);
}
