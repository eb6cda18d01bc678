using LcpMilp.Certify;
using LcpMilp.Engines;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Classical;

public class BlockPivotingTests
{
    private const int Patience = 5;

    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    public void SolvesDensePositiveDefiniteProblemsOfEveryOrder(int skew)
    {
        var random = new Random(skew);
        for (int order = 0; order <= 45; order++)
        {
            var m = Gram(random, order, order, ridge: 100, skew);
            AssertSolves(WithRandomQ(random, m).AsMixed());
            AssertSolves(AroundASolution(random, m, mixed: true));
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void SolvesSparseProblems(double drift)
    {
        var random = new Random(1);
        AssertSolves(WithRandomQ(random, Grid(40, drift)).AsMixed());
        AssertSolves(AroundASolution(random, Grid(40, drift), mixed: true));
    }

    [Fact]
    public void SolvesFreeVariablesThatNeedColumnExchanges()
    {
        var random = new Random(2);
        for (int order = 1; order <= 30; order++)
        {
            double[][] rows = [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, order).Select(_ => random.NextDouble() - 0.5).ToArray())];
            AssertSolves(WithRandomQ(random, ProblemMatrix.FromRows(rows)).WithBounds(Enumerable.Repeat(double.NegativeInfinity, order), null));
        }
    }

    [Fact]
    public void AWarmStartNeedsAtMostAFifthOfThePivots()
    {
        var random = new Random(3);
        var problem = WithRandomQ(random, Gram(random, 200, 200, ridge: 1));
        var nearby = problem.WithQ(problem.Q.Select(q => q * (1 + (0.01 * ((2 * random.NextDouble()) - 1))))).AsMixed();
        SolveContext cold = new(), warm = new() { Start = Run(problem.AsMixed(), new SolveContext()).Point };
        AssertComplementary(nearby, Run(nearby, cold).Point);
        AssertComplementary(nearby, Run(nearby, warm).Point);
        Assert.InRange(warm.Pivots, 0, cold.Pivots / 5);
    }

    [Fact]
    public void OnAnyProblemItSolvesOrGivesUp()
    {
        int solved = 0;
        foreach (var problem in RandomProblems.MixedLcps(seed: 4, count: 2000))
        {
            var outcome = Run(problem, new SolveContext());
            if (outcome.Status == SolveStatus.Solved)
            {
                AssertComplementary(problem, outcome.Point);
                solved++;
            }
            else
            {
                Assert.Equal((SolveStatus.Unknown, StopReason.IncompleteMethod), (outcome.Status, outcome.Reason));
            }
        }

        Assert.InRange(solved, 200, 1900);
    }

    [Fact]
    public void TurnsDownAGameWithoutAPivot()
    {
        var context = new SolveContext();
        Assert.Equal(StopReason.IncompleteMethod, Run(Lcp.FromRows([[0, 1], [2, 0]], [-1, -1]).AsMixed(), context).Reason);
        Assert.Equal(0, context.Pivots);
    }

    [Fact]
    public void DeclinesASparseProblemWhoseFactorWouldBeDense()
    {
        const int Order = 30_000;
        var random = new Random(5);
        var entries = Enumerable.Range(0, 4 * Order).Select(k => new MatrixEntry(k / 4, k % 4 == 0 ? k / 4 : random.Next(Order), k % 4 == 0 ? 10 : -1));
        var outcome = Run(Lcp.FromEntries(entries, Enumerable.Repeat(-1.0, Order)).AsMixed(), new SolveContext());
        Assert.Contains("too large", outcome.Detail, StringComparison.Ordinal);
    }

    [Fact]
    public void StopsAtItsLimits()
    {
        var problem = WithRandomQ(new Random(6), Grid(20)).AsMixed();
        Assert.Equal(StopReason.PivotLimit, Run(problem, new SolveContext { PivotLimit = 10 }).Reason);
        Assert.Equal(StopReason.Cancelled, Run(problem, new SolveContext { Cancellation = new CancellationToken(canceled: true) }).Reason);
    }

    private static Outcome Run(MixedLcp problem, SolveContext context) => BlockPivoting.Run(problem, new AnswerCheck(problem, context), context, Patience, context.Start);

    private static void AssertSolves(MixedLcp problem)
    {
        var outcome = Run(problem, new SolveContext());
        Assert.True(outcome.Status == SolveStatus.Solved, $"order {problem.Order}: {outcome.Detail}");
        AssertComplementary(problem, outcome.Point);
    }
}
