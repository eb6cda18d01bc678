using System.Collections.Immutable;

namespace LcpMilp;

/// <summary>
/// A linear program with complementarity constraints: minimise cᵀx over bounds on x and on the rows of Ax, and complementary pairs.
/// Without an objective it is a general LCP (GLCP), where any such point is a solution.
/// <see cref="WithIntegers"/> makes variables whole, and <see cref="WithQuadratic"/> adds ½xᵀQx to the objective.
/// </summary>
public sealed class Lpcc : Problem
{
    private Lpcc(ProblemMatrix constraints) => Constraints = constraints;

    private Lpcc(Lpcc other)
    {
        (Constraints, RowLower, RowUpper) = (other.Constraints, other.RowLower, other.RowUpper);
        (Lower, Upper, Pairs, Integers) = (other.Lower, other.Upper, other.Pairs, other.Integers);
        (Objective, Quadratic) = (other.Objective, other.Quadratic);
    }

    /// <summary>The costs c, or null for a GLCP.</summary>
    public ImmutableArray<double>? Objective { get; private init; }

    /// <summary>The symmetric matrix Q, which adds ½xᵀQx to the objective; null if the objective is linear or there is none.</summary>
    public ProblemMatrix? Quadratic { get; private init; }

    /// <summary>The variables that must be whole numbers, in ascending order.</summary>
    public ImmutableArray<int> Integers { get; private init; } = [];

    /// <summary>The matrix A, with one column per variable.</summary>
    public ProblemMatrix Constraints { get; }

    /// <summary>The lower bounds on Ax; minus infinity where there is none.</summary>
    public ImmutableArray<double> RowLower { get; private init; }

    /// <summary>The upper bounds on Ax; plus infinity where there is none.</summary>
    public ImmutableArray<double> RowUpper { get; private init; }

    /// <summary>The lower bounds on x. A member of a pair is nonnegative whatever stands here.</summary>
    public ImmutableArray<double> Lower { get; private init; }

    /// <summary>The upper bounds on x.</summary>
    public ImmutableArray<double> Upper { get; private init; }

    /// <summary>The complementary pairs. A variable may be in several.</summary>
    public ImmutableArray<ComplementaryPair> Pairs { get; private init; }

    /// <summary>The number of variables.</summary>
    public int VariableCount => Constraints.ColumnCount;

    /// <summary>Whether it has integers or a quadratic objective.</summary>
    internal bool IsExtended => Quadratic is not null || !Integers.IsEmpty;

    internal override string Kind => Objective is null ? "a GLCP" : "an LPCC";

    private protected override string Size =>
        $"with {Counted.Of(VariableCount, "variable")}, {Counted.Of(Constraints.RowCount, "row")} and {Counted.Of(Pairs.Length, "pair")}";

    /// <summary>Makes a problem from its matrix and vectors, which are copied. Bounds may be infinite.</summary>
    /// <param name="constraints">The matrix A.</param>
    /// <param name="rowLower">The lower bounds on Ax, or null for none.</param>
    /// <param name="rowUpper">The upper bounds on Ax, or null for none.</param>
    /// <param name="pairs">The complementary pairs.</param>
    /// <param name="objective">The costs to minimise, or null for a GLCP.</param>
    /// <param name="lower">The lower bounds on x, or null for zeros.</param>
    /// <param name="upper">The upper bounds on x, or null for none.</param>
    /// <exception cref="InvalidProblemException">A size, index or number is wrong.</exception>
    public static Lpcc FromMatrix(
        ProblemMatrix constraints,
        IEnumerable<double>? rowLower,
        IEnumerable<double>? rowUpper,
        IEnumerable<ComplementaryPair> pairs,
        IEnumerable<double>? objective = null,
        IEnumerable<double>? lower = null,
        IEnumerable<double>? upper = null)
    {
        ArgumentNullException.ThrowIfNull(constraints);
        ArgumentNullException.ThrowIfNull(pairs);
        int count = constraints.ColumnCount;
        ImmutableArray<double>? costs = objective is null ? null : ProblemData.Finite(objective, nameof(objective));
        ProblemData.RequireLength(costs?.Length ?? count, count, nameof(objective));
        var rows = ProblemData.Bounds(rowLower, rowUpper, constraints.RowCount, double.NegativeInfinity, nameof(rowLower), nameof(rowUpper));
        var columns = ProblemData.Bounds(lower, upper, count, 0, nameof(lower), nameof(upper));
        ImmutableArray<ComplementaryPair> copy = [.. pairs];
        for (int k = 0; k < copy.Length; k++)
        {
            if ((uint)copy[k].First >= (uint)count || (uint)copy[k].Second >= (uint)count)
            {
                throw new InvalidProblemException($"pairs[{k}] is [{copy[k].First}, {copy[k].Second}], but the problem has {Counted.Of(count, "variable")} (indices start at 0)");
            }
        }

        return new Lpcc(constraints)
        {
            Objective = costs,
            RowLower = rows.Lower,
            RowUpper = rows.Upper,
            Lower = columns.Lower,
            Upper = columns.Upper,
            Pairs = copy,
        };
    }

    /// <summary>The same problem in which these variables, and no others, must be whole numbers.</summary>
    /// <exception cref="InvalidProblemException">An index is out of range.</exception>
    public Lpcc WithIntegers(IEnumerable<int> variables)
    {
        ArgumentNullException.ThrowIfNull(variables);
        int[] given = [.. variables];
        int wrong = Array.FindIndex(given, variable => (uint)variable >= (uint)VariableCount);
        if (wrong >= 0)
        {
            throw new InvalidProblemException(
                $"integers[{wrong}] is {given[wrong]}, but the problem has {Counted.Of(VariableCount, "variable")} (indices start at 0)");
        }

        return new Lpcc(this) { Integers = [.. given.Distinct().Order()] };
    }

    /// <summary>The same problem with the objective cᵀx + ½xᵀQx. A GLCP gets c = 0.</summary>
    /// <param name="quadratic">The matrix Q, which need not be convex. It is stored as (Q + Qᵀ) / 2, which gives the same objective.</param>
    /// <exception cref="InvalidProblemException">The matrix does not have one row and one column per variable.</exception>
    public Lpcc WithQuadratic(ProblemMatrix quadratic)
    {
        ArgumentNullException.ThrowIfNull(quadratic);
        if (quadratic.RowCount != VariableCount || quadratic.ColumnCount != VariableCount)
        {
            throw new InvalidProblemException(
                $"quadratic is {quadratic.RowCount} by {quadratic.ColumnCount}, but the problem has {Counted.Of(VariableCount, "variable")}");
        }

        var symmetric = SymmetricPart(quadratic);
        return new Lpcc(this)
        {
            Objective = Objective ?? ProblemData.Freeze(new double[VariableCount]),
            Quadratic = symmetric.NonzeroCount == 0 ? null : symmetric,
        };
    }

    /// <summary>The same constraints with a linear objective, or with none.</summary>
    internal Lpcc WithLinearObjective(ImmutableArray<double>? costs) => new(this) { Objective = costs, Quadratic = null };

    internal double ObjectiveAt(ReadOnlySpan<double> x) => Residuals.Objective(Objective?.Raw() ?? [], Quadratic, x);

    private static ProblemMatrix SymmetricPart(ProblemMatrix matrix)
    {
        // A solve derives problems whose Q is symmetric already, and sorting a dense one anew would overrun a time limit.
        var mirrored = matrix.Transpose();
        bool IsOwnMirror(int row) => matrix.ColumnsOf(row).SequenceEqual(mirrored.ColumnsOf(row))
            && matrix.ValuesOf(row).SequenceEqual(mirrored.ValuesOf(row)) && !matrix.ValuesOf(row).Contains(0);
        if (Enumerable.Range(0, matrix.RowCount).All(IsOwnMirror))
        {
            return mirrored;
        }

        List<MatrixEntry> halves = new(2 * matrix.NonzeroCount);
        foreach (var (row, column, value) in matrix.Entries)
        {
            halves.Add(new MatrixEntry(row, column, value / 2));
            halves.Add(new MatrixEntry(column, row, value / 2));
        }

        return ProblemMatrix.FromEntries(matrix.RowCount, matrix.RowCount, halves);
    }
}
