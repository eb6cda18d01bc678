using System.Collections.Immutable;

namespace LcpMilp.Modelling;

/// <summary>
/// An immutable optimisation model that knows no solver: minimise cᵀv + products, over bounds on the variables v and on
/// linear rows, with integrality and SOS1 sets. A missing bound is an infinity. Every row has at least one finite bound.
/// </summary>
public sealed class Model
{
    private string[]? variableNames;
    private string[]? rowNames;

    internal Model(string name, ProblemMatrix matrix)
    {
        Name = name;
        Matrix = matrix;
    }

    /// <summary>The name of the formulation that made the model.</summary>
    public string Name { get; }

    /// <summary>The number of variables.</summary>
    public int VariableCount => Matrix.ColumnCount;

    /// <summary>The number of linear rows.</summary>
    public int RowCount => Matrix.RowCount;

    /// <summary>The lower bound of each variable.</summary>
    public ImmutableArray<double> Lower { get; internal init; }

    /// <summary>The upper bound of each variable.</summary>
    public ImmutableArray<double> Upper { get; internal init; }

    /// <summary>Whether each variable must be a whole number.</summary>
    public ImmutableArray<bool> IsInteger { get; internal init; }

    /// <summary>The linear cost of each variable.</summary>
    public ImmutableArray<double> Cost { get; internal init; }

    /// <summary>The products in the objective.</summary>
    public ImmutableArray<Product> Products { get; internal init; }

    /// <summary>A value that the objective cannot go below, known from the formulation; otherwise minus infinity.</summary>
    public double ObjectiveFloor { get; internal init; }

    /// <summary>The lower bound of each row.</summary>
    public ImmutableArray<double> RowLower { get; internal init; }

    /// <summary>The upper bound of each row.</summary>
    public ImmutableArray<double> RowUpper { get; internal init; }

    /// <summary>The SOS1 sets. Each has two different nonnegative variables, of which at most one is positive.</summary>
    public ImmutableArray<ComplementaryPair> Sos1Sets { get; internal init; }

    /// <summary>Compressed rows: row i has the entries from <c>RowStarts[i]</c> up to <c>RowStarts[i + 1]</c>.</summary>
    public ReadOnlySpan<int> RowStarts => Matrix.RowStart;

    /// <summary>The variable of each entry, ascending within a row.</summary>
    public ReadOnlySpan<int> EntryVariables => Matrix.Columns.AsSpan(0, Matrix.NonzeroCount);

    /// <summary>The coefficient of each entry, never zero.</summary>
    public ReadOnlySpan<double> EntryValues => Matrix.Values.AsSpan(0, Matrix.NonzeroCount);

    /// <summary>What a back end must be able to take.</summary>
    public ModelFeatures Features { get; internal init; }

    internal ProblemMatrix Matrix { get; }

    internal Label[] VariableLabels { get; init; } = [];

    internal Label[] RowLabels { get; init; } = [];

    /// <summary>The variables of one row, ascending.</summary>
    public ReadOnlySpan<int> VariablesOf(int row) => Matrix.ColumnsOf(row);

    /// <summary>The coefficients of one row, in the order of <see cref="VariablesOf"/>.</summary>
    public ReadOnlySpan<double> CoefficientsOf(int row) => Matrix.ValuesOf(row);

    /// <summary>The name of a variable: unique, and valid in LP and MPS files. It is the user's own as far as that allows.</summary>
    public string VariableName(int variable) => (variableNames ??= PortableNames.Of(VariableLabels))[variable];

    /// <summary>The name of a row, by the same rules.</summary>
    public string RowName(int row) => (rowNames ??= PortableNames.Of(RowLabels))[row];

    /// <summary>The objective at a point.</summary>
    public double ObjectiveAt(IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double sum = Products.Sum(product => product.Coefficient * values[product.First] * values[product.Second]);
        for (int j = 0; j < VariableCount; j++)
        {
            sum += Cost[j] * values[j];
        }

        return sum;
    }
}
