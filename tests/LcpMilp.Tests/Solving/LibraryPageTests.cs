namespace LcpMilp.Tests.Solving;

/// <summary>The examples of docs/library.md.</summary>
public sealed class LibraryPageTests
{
    [Fact]
    public void ProblemsAreMadeAndSolved()
    {
        var dense = Lcp.FromRows([[2, 1], [1, 2]], q: [-5, -6]);
        var sparse = Lcp.FromEntries([new(0, 0, 2), new(0, 1, 1), new(1, 0, 1), new(1, 1, 2)], q: [-5, -6]);
        var mixed = dense.WithBounds(lower: [double.NegativeInfinity, 0], upper: [double.PositiveInfinity, 1]);
        var game = BimatrixGame.FromRows([[1, -1], [-1, 1]], [[-1, 1], [1, -1]]);

        var options = new SolveOptions
        {
            Method = Method.Enqp,
            TimeLimit = TimeSpan.FromSeconds(10),
            Progress = new Progress<SolveProgress>(p => Console.WriteLine($"{p.Nodes} nodes")),
        };
        var result = LcpSolver.Solve(dense, options, CancellationToken.None);

        var next = LcpSolver.Solve(dense.WithQ([-5.1, -6]), new SolveOptions { Start = result.Z });

        Assert.Equal(dense.M.Entries, sparse.M.Entries);
        Assert.Equal(4.0 / 3, result.Z[0], 1e-12);
        Assert.Equal(1.4, next.Z[0], 1e-12);
        Assert.Equal(0, next.Pivots);
        Assert.Equal(2, LcpSolver.Solve(mixed).Z[0], 1e-12);
        Assert.Equal(0.5, LcpSolver.Solve(game).Equilibrium.X[0], 1e-12);
    }

    [Fact]
    public void AKnapsackSolutionMapsBackToItems()
    {
        var knapsack = Knapsack.FromWeights([3, 5, 7], target: 12);
        var answer = LcpSolver.Solve(knapsack.ToLcp(KnapsackForm.Form2));
        var items = knapsack.ChosenItems(KnapsackForm.Form2, answer.Z); // 1 and 2

        Assert.Equal([1, 2], items.ToArray());
    }
}
