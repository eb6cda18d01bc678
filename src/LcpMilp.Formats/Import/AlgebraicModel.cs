namespace LcpMilp.Formats.Import;

/// <summary>
/// A model as its file states it: linear rows, bounds, integers, complementarity conditions, SOS1 sets and an objective.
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

    public ModelObjective? Objective { get; init; }

    public ModelNames Names { get; init; } = ModelNames.None;

    /// <summary>What the file holds that is not used.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int VariableCount => Lower.Length;

    public int RowCount => RowLower.Length;

    /// <summary>Whether any point will do, as there is no objective or a constant one.</summary>
    public bool SeeksAnyPoint => Objective is null or { IsConstant: true };

    public bool IsEquation(int row) => RowLower[row] == RowUpper[row];

    public bool IsUnbounded(int row) => double.IsInfinity(RowLower[row]) && double.IsInfinity(RowUpper[row]);

    /// <summary>The function of a condition at a point, and the sum of the sizes of its terms.</summary>
    public (double Value, double Size) FunctionAt(Condition condition, ReadOnlySpan<double> x) =>
        Residuals.Row(Matrix, condition.Row, condition.Constant, x);

    /// <summary>The bounds at which a condition lets its function be nonzero; infinite where it names none.</summary>
    public (double Lower, double Upper) AnchorsOf(Condition condition) =>
        (condition.AtLower ? Lower[condition.Variable] : double.NegativeInfinity,
            condition.AtUpper ? Upper[condition.Variable] : double.PositiveInfinity);
}
