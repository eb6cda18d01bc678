namespace LcpMilp.Tests.Solving;

public sealed class AutoTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void AnyNumberOfThreadsReachesTheSameStatus(int threads)
    {
        var options = new SolveOptions { Threads = threads };

        Assert.Equal(SolveStatus.NoSolution, LcpSolver.Solve(StructuredProblems.Constrained(new Random(2), 90), options).Status);
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(StructuredProblems.Planted(new Random(2), 90), options).Status);
    }

    [Fact]
    public void SixtyFourSolvesAtOnceMatchOneByOne()
    {
        var random = new Random(16);
        Lcp[] problems = [.. Enumerable.Range(0, 64).Select(k => (k % 4) switch
        {
            0 => StructuredProblems.Planted(random, 40),
            1 => StructuredProblems.Constrained(random, 40),
            2 => StructuredProblems.Monotone(random, 60, rank: 10 + k),
            _ => Knapsack.Random(30, 0.5, k).ToLcp(KnapsackForm.Form3),
        })];
        string Solve(int k)
        {
            var result = LcpSolver.Solve(problems[k], OneThread with { Method = k % 8 < 4 ? Method.Auto : Method.Enqp });
            return $"{result.Status} {result.Pivots} {result.Nodes} {string.Join(' ', result.Z)}";
        }

        string[] oneByOne = [.. Enumerable.Range(0, 64).Select(Solve)], atOnce = new string[64];
        using var together = new Barrier(64);
        var threads = Enumerable.Range(0, 64).Select(k => new Thread(() =>
        {
            together.SignalAndWait();
            atOnce[k] = Solve(k);
        })).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        Assert.Equal(oneByOne, atOnce);
        Assert.DoesNotContain(oneByOne, answer => answer.StartsWith("Unknown", StringComparison.Ordinal));
    }

    [Fact]
    public void AWarmStartNeedsAtMostAFifthOfThePivots()
    {
        var random = new Random(17);
        var problem = StructuredProblems.Monotone(random, 200, rank: 220).WithQ(Enumerable.Range(0, 200).Select(_ => (double)random.Next(-1000, 1000)));
        var nearby = problem.WithQ(problem.Q.Select(value => value * (0.99 + (0.02 * random.NextDouble()))));

        var warm = LcpSolver.Solve(nearby, new SolveOptions { Start = LcpSolver.Solve(problem).Z });

        Assert.Equal(SolveStatus.Solved, warm.Status);
        Assert.True(5 * warm.Pivots <= LcpSolver.Solve(nearby).Pivots);
    }

    [Fact]
    public void IndependentBlocksAreSolvedApart()
    {
        var random = new Random(18);
        Lcp[] parts = [StructuredProblems.Monotone(random, 150, rank: 170), .. Enumerable.Range(0, 30).Select(_ => StructuredProblems.Planted(random, 20))];
        var none = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], q: [1, 1, -1]);
        var limited = OneThread with { NodeLimit = 20_000 };

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(StructuredProblems.Permuted(StructuredProblems.SideBySide(parts), random), limited).Status);
        Assert.Equal(SolveStatus.NoSolution, LcpSolver.Solve(StructuredProblems.SideBySide([.. parts, none]), limited).Status);
    }

    [Fact]
    public void PresolveComesBeforeTheInteriorPointMethod()
    {
        // Skew-symmetric, so monotone; the last row reads −1 − z ≥ 0.
        const int order = 2000;
        var entries = Enumerable.Range(1, order - 1).SelectMany(i => new MatrixEntry[] { new(i, i - 1, -1), new(i - 1, i, 1) });

        var result = LcpSolver.Solve(Lcp.FromEntries(entries, Enumerable.Repeat(-1.0, order)), OneThread);

        Assert.Equal((SolveStatus.Infeasible, "presolve", 0), (result.Status, result.Method, result.Pivots));
    }

    [Theory]
    [InlineData(300, 1, 1e6, SolveStatus.Solved, "interior")]
    [InlineData(300, 1, 50, SolveStatus.Infeasible, "interior")]
    [InlineData(1500, 1, 1e6, SolveStatus.Solved, "simplex")]
    [InlineData(1500, 1, 100, SolveStatus.Infeasible, "simplex")]
    [InlineData(300, -1, 1e6, SolveStatus.Infeasible, "interior")]
    public void ALinearProgramGoesToTheSimplexMethodIfItsFactorsFillIn(int rows, double last, double budget, SolveStatus status, string method)
    {
        // Minimise cᵀx with Ax ≥ 3 and Σx ≤ budget. Two more columns can rise together, for ever, at the cost of the last.
        int columns = 3 * rows / 2, first = columns + 2;
        var random = new Random(19);
        List<MatrixEntry> a =
        [
            .. Enumerable.Range(0, 6 * rows).Select(k => new MatrixEntry(first + (k / 6), random.Next(columns), 0.1 + random.NextDouble())),
            .. Enumerable.Range(0, columns).Select(j => new MatrixEntry(first + rows, j, -1)),
            new(first, columns, 1), new(first, columns + 1, -1), new(first + 1, columns, -1), new(first + 1, columns + 1, 1),
        ];
        double[] q = [.. Enumerable.Range(0, columns).Select(_ => random.NextDouble()), 0.5, last, .. Enumerable.Repeat(-3.0, rows), budget];

        var result = LcpSolver.Solve(Lcp.FromEntries([.. a, .. a.Select(e => new MatrixEntry(e.Column, e.Row, -e.Value))], q), OneThread);

        Assert.Equal((status, method), (result.Status, result.Method));
    }

    [Fact]
    public void ALargeKnapsackNeedsNoDenseMatrix()
    {
        var problem = Knapsack.Random(50_000, 0.25, seed: 1).ToLcp(KnapsackForm.Form2);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, OneThread).Status);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }
}
