using LcpMilp.Numerics;

namespace LcpMilp.Tests.Pivoting;

public class BasisFactorTests
{
    private const double Tolerance = 1e-8;

    [Theory]
    [InlineData(1, 1, 50)]
    [InlineData(6, 2, 300)]
    [InlineData(40, 3, 40)]
    [InlineData(64, 64, 3)]
    [InlineData(300, 4, 4)]
    public void SolvesStayAccurateThroughRepairsAndUpdates(int order, int perColumn, int trials)
    {
        var random = new Random(order);
        int updates = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            var columns = RandomColumns(random, 2 * order, order, perColumn);
            int[] variables = [.. Enumerable.Range(0, 3 * order)];
            random.Shuffle(variables);
            int[] basic = variables[..order], asked = variables[..order];
            var factor = new BasisFactor(columns);
            int replaced = factor.Factorize(basic);
            Assert.InRange(basic.Zip(asked).Count(pair => pair.First != pair.Second), 0, replaced);
            Assert.Equal(order, basic.Distinct().Count());
            for (int step = 0; step < Math.Min(150, 3 * order); step++)
            {
                AssertSolves(factor, columns, basic, random);
                updates += Exchange(factor, columns, basic, random.Next(3 * order)) ? 1 : 0;
            }
        }

        Assert.True(updates > trials * order / 4, $"only {updates} updates");
    }

    [Fact]
    public void ReplacesExactlyTheDependentColumns()
    {
        var columns = ProblemMatrix.FromRows([[1, 2, 3, 0], [0.1, 0.7, 0.3, 0], [1.1, 2.7, 3.3, 0], [0, 0, 0, 0]]);
        int[] basic = [0, 1, 2, 3];
        var factor = new BasisFactor(columns);
        Assert.Equal(2, factor.Factorize(basic));
        Assert.Equal(2, basic.Count(variable => variable < 3));
        AssertSolves(factor, columns, basic, new Random(1));
    }

    [Fact]
    public void RefusesAnUpdateWithTheWrongPivotAndKeepsItsFactors()
    {
        var columns = ProblemMatrix.FromRows([[2, 1], [1, 3], [1, 1]]);
        int[] basic = [0, 1];
        var factor = new BasisFactor(columns);
        factor.Factorize(basic);
        var column = Column(columns, 2);
        factor.Solve(column, keepForUpdate: true);
        Assert.False(factor.Update(0, 1.01 * column.Values[0]));
        AssertSolves(factor, columns, basic, new Random(1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void TakesALargeBandWithDenseRowsAndColumns(int subdiagonal)
    {
        const int Order = 100_000;
        var random = new Random(3);
        var entries = new List<MatrixEntry>();
        for (int i = 0; i < Order; i++)
        {
            entries.AddRange([new(i, i, -4), new(i, Math.Max(0, i - 1), subdiagonal), new(i, 7, random.Next(1, 500)), new(i, 9, random.NextDouble())]);
            entries.AddRange([new(Order - 1, i, random.NextDouble()), new(5, i, -1)]);
        }

        var columns = ProblemMatrix.FromEntries(Order, Order, entries);
        int[] basic = [.. Enumerable.Range(0, Order)];
        var factor = new BasisFactor(columns);
        Assert.Equal(0, factor.Factorize(basic));
        AssertSolves(factor, columns, basic, random);
        Assert.True(Exchange(factor, columns, basic, Order + 7));
        AssertSolves(factor, columns, basic, random);
    }

    private static ProblemMatrix RandomColumns(Random random, int count, int order, int perColumn) => ProblemMatrix.FromEntries(
        count,
        order,
        Enumerable.Range(0, count).SelectMany(j => Enumerable.Range(0, j % 50 == 49 ? order : perColumn)
            .Select(_ => new MatrixEntry(j, random.Next(order), random.Next(-3, 4)))));

    private static IndexedVector Column(ProblemMatrix columns, int variable)
    {
        var column = new IndexedVector(columns.ColumnCount);
        foreach (var (row, value) in EntriesOf(columns, variable))
        {
            column.Append(row, value);
        }

        return column;
    }

    private static IEnumerable<(int Row, double Value)> EntriesOf(ProblemMatrix columns, int variable) => variable < columns.RowCount
        ? columns.ColumnsOf(variable).ToArray().Zip(columns.ValuesOf(variable).ToArray())
        : [(variable - columns.RowCount, -1)];

    /// <summary>Brings a variable in on its largest pivot, and says whether that took an update.</summary>
    private static bool Exchange(BasisFactor factor, ProblemMatrix columns, int[] basic, int entering)
    {
        var column = Column(columns, entering);
        factor.Solve(column, keepForUpdate: true);
        if (column.Count == 0)
        {
            return false;
        }

        int position = column.Places.ToArray().MaxBy(place => Math.Abs(column.Values[place]));
        basic[position] = entering;
        Assert.True(factor.Update(position, column.Values[position]));
        if (factor.IsWorn)
        {
            Assert.Equal(0, factor.Factorize(basic));
        }

        return true;
    }

    private static void AssertSolves(BasisFactor factor, ProblemMatrix columns, int[] basic, Random random)
    {
        int order = basic.Length, place = random.Next(order);
        IndexedVector x = new(order), y = new(order);
        x.Append(place, 1);
        y.Append(place, 1);
        factor.Solve(x);
        factor.SolveTransposed(y);
        Assert.Equal(x.Count, x.Values.Count(value => value != 0));
        Assert.Equal(y.Count, y.Values.Count(value => value != 0));

        double[] byRow = new double[order], byPosition = new double[order];
        byRow[place] = byPosition[place] = -1;
        for (int position = 0; position < order; position++)
        {
            foreach (var (row, value) in EntriesOf(columns, basic[position]))
            {
                byRow[row] += value * x.Values[position];
                byPosition[position] += value * y.Values[row];
            }
        }

        Assert.InRange(byRow.Max(Math.Abs), 0, Tolerance * (1 + x.Values.Max(Math.Abs)));
        Assert.InRange(byPosition.Max(Math.Abs), 0, Tolerance * (1 + y.Values.Max(Math.Abs)));
    }
}
