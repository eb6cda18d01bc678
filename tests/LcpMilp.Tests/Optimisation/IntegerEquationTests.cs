using LcpMilp.Integers;
using LcpMilp.Models;

namespace LcpMilp.Tests.Optimisation;

public sealed class IntegerEquationTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly SolveOptions Short = new() { Threads = 1, NodeLimit = 200_000 };

    /// <summary>
    /// Diagonal equations dᵢyᵢ = bᵢ are solvable just where each dᵢ divides bᵢ or yᵢ is continuous. Adding rows to each other, and whole
    /// multiples of whole columns to others, hides that and keeps it.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void HiddenDivisibilityIsDecided(double denominator)
    {
        var random = new Random(1);
        int[] seen = [0, 0];
        for (int k = 0; k < 400; k++)
        {
            int m = random.Next(1, 5), n = m + random.Next(1, 3);
            bool[] isWhole = [.. Enumerable.Range(0, n).Select(_ => random.Next(5) > 0)];
            long[][] rows = [.. Enumerable.Range(0, m).Select(_ => new long[n + 1])];
            for (int i = 0; i < m; i++)
            {
                rows[i][i] = random.Next(1, 7);
                rows[i][n] = (rows[i][i] * random.Next(-5, 6)) + (random.Next(3) == 0 ? 1 : 0);
            }

            bool isSolvable = Enumerable.Range(0, m).All(i => !isWhole[i] || rows[i][n] % rows[i][i] == 0);
            for (int step = 0; step < 12; step++)
            {
                var (from, to, times) = (random.Next(n), random.Next(n), random.Next(-2, 3));
                bool keepsSolutions = from != to && (isWhole[to] || !isWhole[from]);
                Array.ForEach(keepsSolutions ? rows : [], row => row[to] += times * row[from]);
                (from, to) = (random.Next(m), random.Next(m));
                rows[to] = from == to ? rows[to] : [.. rows[to].Zip(rows[from], (own, other) => own + (times * other))];
            }

            double[] sides = [.. rows.Select(row => row[n] / denominator)];
            var matrix = ProblemMatrix.FromRows([.. rows.Select(row => row[..n].Select(entry => entry / denominator).ToArray())]);
            var model = PairedSystem.From(Lpcc.FromMatrix(matrix, sides, sides, []));

            Assert.Equal(!isSolvable,
                Divisibility.Refutes(WholeEquation.AllOf(model, isWhole), isWhole, Budget.Unlimited, new SolveContext()));
            seen[isSolvable ? 1 : 0]++;
        }

        Assert.All(seen, count => Assert.True(count > 80, $"only {count} cases of one outcome"));
    }

    [Theory]
    [InlineData(2, 2, 1, 1, false)]
    [InlineData(0.3, -0.6, 0.1, 0.2, false)]
    [InlineData(0.3, -0.6, 0.1, 0.3, true)]
    [InlineData(1.0 / 3, 2.0 / 3, 1, 1, true)]
    [InlineData(0.1 + 0.2, 0.6, 0.3, 0.3, true)]
    public void FreeIntegersAreSettledWithAnyObjective(double first, double second, double least, double most, bool isSolvable)
    {
        var matrix = ProblemMatrix.FromRows([[first, second]]);
        Lpcc With(double[] cost) => Lpcc.FromMatrix(matrix, [least], [most], [], cost, [-Infinity, -Infinity]).WithIntegers([0, 1]);

        Assert.All([With(null), With([0, 0]), With([0, 0]).WithQuadratic(ProblemMatrix.FromRows([[1, 0], [0, 1]]))], problem =>
        {
            var result = LcpSolver.Solve(problem, Short);
            Assert.NotEqual(SolveStatus.Unknown, result.Status);
            Assert.Equal(isSolvable, result.Status != SolveStatus.NoSolution);
        });
    }

    [Fact]
    public void TheLatticeFormAgreesWithTryingEveryPoint()
    {
        var random = new Random(2);
        int[] seen = [0, 0];
        for (int k = 0; k < 60; k++)
        {
            const int n = 6, values = 4;
            double[] Numbers(int from, int to) => [.. Enumerable.Range(0, n).Select(_ => (double)random.Next(from, to))];
            static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
            double[][] rows = [.. Enumerable.Range(0, 1 + (k % 2)).Select(_ => Numbers(3, k % 2 == 0 ? 500 : 40))];
            var (cost, planted, isQuadratic) = (Numbers(-9, 10), Numbers(0, values), k % 5 == 0);
            double[] sides = [.. rows.Select(row => Dot(row, planted) + (k % 3 == 0 ? 0 : random.Next(9)))];
            double Objective(double[] x) => Dot(cost, x) + (isQuadratic ? Dot(x, x) / 2 : 0);
            double? least = Enumerable.Range(0, 1 << (2 * n)).Select(code =>
                Enumerable.Range(0, n).Select(j => (double)(code >> (2 * j) & 3)).ToArray())
                .Where(x => rows.Select(row => Dot(row, x)).SequenceEqual(sides)).Min(x => (double?)Objective(x));
            var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows(rows), sides, sides, [], cost, upper: cost.Select(_ => values - 1.0));
            var identity = ProblemMatrix.FromEntries(n, n, Enumerable.Range(0, n).Select(j => new MatrixEntry(j, j, 1)));
            var model = PairedSystem.From((isQuadratic ? problem.WithQuadratic(identity) : problem).WithIntegers(Enumerable.Range(0, n)));
            bool[] isWhole = [.. cost.Select(_ => true)];
            var form = LatticeForm.Of(model, WholeEquation.AllOf(model, isWhole), isWhole);

            var result = form?.Restated(new SolveContext()) is { } restated ? LcpSolver.Solve(LpccDraft.ProblemOf(restated), Short) : null;

            Assert.NotEqual(SolveStatus.Unknown, result?.Status);
            Assert.Equal(least, result?.Status == SolveStatus.Optimal ? Objective(form.Undone([.. result.X])) : null);
            seen[least is null ? 0 : 1]++;
        }

        Assert.All(seen, count => Assert.True(count > 15, $"only {count} cases of one outcome"));
    }

    /// <summary>
    /// With a and b coprime, ab − a − b is the largest number that is no sum of them (Sylvester). Their sums as weights change nothing.
    /// </summary>
    [Theory]
    [InlineData(0, SolveStatus.NoSolution)]
    [InlineData(1, SolveStatus.Solved)]
    public void TheLargestSumThatCannotBeMadeIsFound(int above, SolveStatus status)
    {
        const double a = 10_007, b = 10_009;
        double[] side = [(a * b) - a - b + above];
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[a, b, a + b, (2 * a) + b, a + (3 * b)]]), side, side, []);

        Assert.Equal(status, LcpSolver.Solve(problem.WithIntegers(Enumerable.Range(0, 5)), Short).Status);
    }
}
