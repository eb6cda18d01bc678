using System.Numerics;
using LcpMilp.Numerics;

namespace LcpMilp.Certify;

/// <summary>A basis held as its kernel: the square matrix of the basic columns in the rows that are not basic.</summary>
internal sealed class ExactBasis
{
    private const long MostFactorEntries = 1 << 24;

    private readonly IntegerRows rows;
    private readonly SolveContext context;
    private readonly List<int> basicColumns = [];
    private readonly List<int> tightRows;
    private readonly LiftingSolver solver;

    /// <summary>Factorises as much of the wanted basis as is nonsingular, and completes it with rows.</summary>
    /// <param name="rows">The system.</param>
    /// <param name="wanted">For each variable, whether it should be basic.</param>
    /// <param name="isFixed">Where there are too many nonbasic rows, the fixed ones stay so.</param>
    /// <param name="context">The limits.</param>
    public ExactBasis(IntegerRows rows, bool[] wanted, Func<int, bool> isFixed, SolveContext context)
    {
        (this.rows, this.context) = (rows, context);
        var system = rows.System;
        long[] ranks = new long[system.Rows];
        for (int i = 0; i < ranks.Length; i++)
        {
            ranks[i] = system.Matrix.ColumnsOf(i).Length + (isFixed(system.Columns + i) ? 0L : int.MaxValue);
        }

        // Short columns first and short pivot rows keep the factors sparse.
        var lu = new ModularLu(ranks);
        var taken = new List<List<(int Row, BigInteger Value)>>();
        foreach (int j in Enumerable.Range(0, system.Columns).Where(j => wanted[j]).OrderBy(j => rows.Transposed.ColumnsOf(j).Length))
        {
            ExactWork.Continue(context, lu.NonzeroCount < MostFactorEntries, (3.0 * lu.NonzeroCount) + (200.0 * rows.Transposed.ColumnsOf(j).Length));
            var column = InNonbasicRows(j, wanted);
            if (lu.TryAdd(column))
            {
                basicColumns.Add(j);
                taken.Add(column);
            }
        }

        lu.Close();
        tightRows = lu.PivotRows;
        solver = new LiftingSolver(lu, context);
        IsBasic = new bool[system.Variables];
        IsBasic.AsSpan(system.Columns).Fill(true);
        for (int step = 0; step < taken.Count; step++)
        {
            (IsBasic[basicColumns[step]], IsBasic[system.Columns + tightRows[step]]) = (true, false);
            foreach (var (row, value) in taken[step].Where(entry => lu.StepOf(entry.Row) >= 0))
            {
                solver.Add(lu.StepOf(row), step, value);
            }
        }
    }

    public bool[] IsBasic { get; }

    /// <summary>All variables, when the nonbasic ones take the given values.</summary>
    public ExactVector Point(double[] resting) => Extend(resting, isDirection: false);

    /// <summary>The change in all variables as one nonbasic variable moves by a step.</summary>
    public ExactVector Edge(int variable, int step)
    {
        double[] change = new double[IsBasic.Length];
        change[variable] = step;
        return Extend(change, isDirection: true);
    }

    /// <summary>
    /// The y for which cost·x − Σ yᵢ(rowᵢ − (Ax)ᵢ) has no basic variable, and the coefficients left on the others.
    /// Each is right up to a positive factor.
    /// </summary>
    public (BigInteger[] Multipliers, BigInteger[] ReducedCosts) Price(ReadOnlySpan<double> cost)
    {
        int columns = rows.System.Columns;
        var costs = ExactVector.Of(cost, rows.Scale.AsWritten).Numerators;
        var (y, denominator) = Cancelling(costs);
        ExactWork.Continue(context, effort: ExactWork.Products(costs.Length + rows.System.Matrix.NonzeroCount, denominator));
        var reduced = new BigInteger[costs.Length];
        for (int v = 0; v < reduced.Length; v++)
        {
            if (!IsBasic[v])
            {
                var own = costs[v] * denominator;
                reduced[v] = v < columns ? rows.Scale.Times(own) + rows.Column(v, y) : rows.Scale.Times(own - y[v - columns]);
            }
        }

        return (y, reduced);
    }

    /// <summary>The y for which cost·x + Σ yᵢ(rowᵢ − (Ax)ᵢ) has no basic variable.</summary>
    public ExactVector Duals(ReadOnlySpan<double> cost)
    {
        var costs = ExactVector.Of(cost, rows.Scale.AsWritten);
        var (y, denominator) = Cancelling(costs.Numerators);
        return new ExactVector(Array.ConvertAll(y, BigInteger.Negate), denominator * costs.Denominator);
    }

    /// <summary>Brings the known entries to the denominator of the solved ones, and puts those in their places.</summary>
    private static void Merge(BigInteger[] known, ExactVector solved, List<int> places)
    {
        for (int i = 0; i < known.Length; i++)
        {
            known[i] *= solved.Denominator;
        }

        for (int step = 0; step < places.Count; step++)
        {
            known[places[step]] = solved.Numerators[step];
        }
    }

    private ExactVector Cancelling(BigInteger[] costs)
    {
        var y = costs[rows.System.Columns..];
        tightRows.ForEach(i => y[i] = BigInteger.Zero);
        var solved = solver.Solve([.. basicColumns.Select(j => -rows.Scale.Times(costs[j]) - rows.Column(j, y))], transposed: true);
        Merge(y, solved, tightRows);
        return new ExactVector(y, solved.Denominator);
    }

    private ExactVector Extend(double[] resting, bool isDirection)
    {
        int columns = rows.System.Columns;
        var given = ExactVector.Of([.. resting.Select((value, v) => IsBasic[v] ? 0 : value)], rows.Scale.AsWritten);
        var x = given.Numerators[..columns];
        var weight = isDirection ? BigInteger.Zero : given.Denominator;
        var solved = solver.Solve([.. tightRows.Select(i => rows.Scale.Times(given.Numerators[columns + i]) - rows.Row(i, x, weight))], transposed: false);
        Merge(x, solved, basicColumns);
        return rows.Complete(new ExactVector(x, given.Denominator * solved.Denominator), isDirection, context);
    }

    private List<(int Row, BigInteger Value)> InNonbasicRows(int column, bool[] wanted)
    {
        var entries = new List<(int, BigInteger)>();
        var matrix = rows.Transposed;
        for (int k = matrix.RowStart[column]; k < matrix.RowStart[column + 1]; k++)
        {
            if (!wanted[rows.System.Columns + matrix.Columns[k]])
            {
                entries.Add((matrix.Columns[k], rows.Integer(matrix.Values[k])));
            }
        }

        return entries;
    }
}
