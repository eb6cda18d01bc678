using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Enumeration;

public sealed class EnqpTests
{
    private static readonly SolveOptions Enqp = new() { Method = Method.Enqp };

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void SolvesThePapersProblemsInFewerPivotsAndNodesThanThePaper(int seed)
    {
        var results = (
            from form in Enum.GetValues<KnapsackForm>()
            from fill in new[] { 0.25, 0.5, 0.75 }
            from order in form == KnapsackForm.Form3 ? new[] { 22, 50, 102, 150 } : [22, 52, 102, 152]
            select LcpSolver.Solve(Knapsack.Random(Knapsack.ItemCount(form, order), fill, seed).ToLcp(form), Enqp)).ToList();

        Assert.Equal(48, results.Count(result => result.Status == SolveStatus.Solved));
        Assert.InRange(results.Sum(result => result.Pivots.Value), 48, 10_460);
        Assert.InRange(results.Sum(result => result.Nodes.Value), 48, 1206);
    }

    [Fact]
    public void TakesAnEdgeThatStartsUphillAndEndsLower()
    {
        // The first vertex is z = (1/4, 0), with zᵀw = 3/16. Raising z0 first raises z0(1 − z0), and ends at the solution.
        var result = LcpSolver.Solve(Lcp.FromRows([[-1, 0], [4, 0]], q: [1, -1]), Enqp);

        Assert.Equal((1.0, 1L, 2L), (result.Z[0], result.Nodes, result.Pivots));
    }

    [Theory]
    [InlineData(2, -4, SolveStatus.Solved)]
    [InlineData(-1, 0, SolveStatus.Solved)]
    [InlineData(0, 1, SolveStatus.Solved)]
    [InlineData(0, -1, SolveStatus.Infeasible)]
    [InlineData(-1, -1, SolveStatus.Infeasible)]
    public void OrderOneWorks(double m, double q, SolveStatus expected) =>
        Assert.All([Enqp, new()], options => Assert.Equal(expected, LcpSolver.Solve(Lcp.FromRows([[m]], [q]), options).Status));

    [Fact]
    public void OrderZeroIsSolved() =>
        Assert.All([Enqp, new(), new() { Method = Method.Lemke() }], options => Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Lcp.FromRows([], []), options).Status));

    [Fact]
    public void ALargeSparseProblemTakesTheSparsePath()
    {
        var problem = Knapsack.Random(3000, 0.5, seed: 1).ToLcp(KnapsackForm.Form1Indefinite);
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Enqp).Status);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 3000L * 3000);
    }

    [Fact]
    public void ALongSearchAllocatesPerOpenNodeAndNotPerPivot()
    {
        var problem = StructuredProblems.Constrained(new Random(1), 180);
        (long Bytes, long Nodes) Run(long pivots)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            var result = LcpSolver.Solve(problem, Enqp with { PivotLimit = pivots });
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;

            // A search that ends also sets up an LP to confirm that K has a point, which is no cost per node.
            Assert.Equal(StopReason.PivotLimit, result.Reason);
            return (bytes, result.Nodes.Value);
        }

        // A tableau comes from a pool that other tests draw on, so one run may have to allocate it and the next not.
        (long Bytes, long Nodes) Least(long pivots) => Enumerable.Range(0, 4).Min(_ => Run(pivots));
        var (shorter, fewer) = Least(5000);
        var (longer, more) = Least(25_000);

        Assert.InRange(longer - shorter, long.MinValue, 400 * (more - fewer));
    }
}
