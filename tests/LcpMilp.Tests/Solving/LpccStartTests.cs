using LcpMilp.Models;
using LcpMilp.Tests.Transforms;

namespace LcpMilp.Tests.Solving;

public sealed class LpccStartTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static TheoryData<string> Rewrites => [.. Rewrite.Harmless.Keys];

    [Fact]
    public void NoStartChangesTheAnswer()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var drawn = RandomProblems.NextLpcc(random, random.Next(1, 5));
            var problem = (seed % 4) switch
            {
                0 => drawn.WithLinearObjective(null),
                1 => new Rewrite(drawn).WithBigM(8).WithRow([(0, 2), (1, 0.3)], 0, 7).Build(),
                2 => new Rewrite(drawn).Append(RandomProblems.NextLpcc(random, 3)).WithDistance(random).Build(),
                _ => LeaderProblems.Next(random, Follower.Curved, goods: 3, isNoisy: true),
            };
            double[] start =
                [.. problem.Lower.Select(_ => random.Next(2) * (random.NextDouble() - 0.2) * Math.Pow(10, random.Next(seed % 13)))];
            LpccResult cold = LcpSolver.Solve(problem, OneThread), warm = LcpSolver.Solve(problem, OneThread with { Start = start });

            Assert.True(cold.Status == warm.Status, $"seed {seed}: {warm.Status}");
            Assert.Equal(cold.Objective ?? 0, warm.Objective ?? 0, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Rewrites))]
    public void AStartThatHoldsReachesTheSearchOfEveryBlock(string name)
    {
        var random = new Random(1);
        var both = new Rewrite(Planted(random, 0)).Append(Planted(random, 0));
        var problem = Rewrite.Harmless[name](both, random).WithSplitFreeVariables().Build();
        var best = LcpSolver.Solve(problem, OneThread);
        using var log = new StringWriter();
        var stopped = LcpSolver.Solve(problem, OneThread with { Start = best.X, PivotLimit = 0 });
        LcpSolver.Solve(problem, OneThread with { Start = best.X, Log = log });

        Assert.Equal(best.Objective.Value, stopped.Objective.Value, 1e-9);
        Assert.DoesNotContain("near it", log.ToString(), StringComparison.Ordinal);
        Assert.InRange(log.ToString().Split("start: it is the first point to beat").Length - 1, 2, int.MaxValue);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    public void TheAnswerToANearbyProblemIsRepaired(double shift)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            var nearby = LcpSolver.Solve(Planted(new Random(seed), 0), OneThread);
            using var log = new StringWriter();
            var result = LcpSolver.Solve(Planted(new Random(seed), shift), OneThread with { Start = nearby.X, Log = log });

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Contains("start: a point near it is the first to beat", log.ToString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AStartThatHoldsSolvesAGlcp()
    {
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, -1]]), [-2], [3], [new(0, 1)]);
        var result = LcpSolver.Solve(problem, new SolveOptions { Start = [0, 1.5] });

        Assert.Equal((SolveStatus.Solved, "start", 1.5), (result.Status, result.Method, result.X[1]));
        Assert.Throws<InvalidProblemException>(() => LcpSolver.Solve(problem, new SolveOptions { Start = [0, 1, 2] }));
        Assert.Throws<UnsupportedSolveException>(() => LcpSolver.Solve(problem, new SolveOptions { Start = [0, 1], Method = Method.Enqp }));
    }

    /// <summary>Two bounded leaders move the constants of an LCP with a dominant diagonal, so each choice of theirs has a point.</summary>
    private static Lpcc Planted(Random random, double shift)
    {
        const int n = 20;
        var draft = new LpccDraft();
        for (int j = 0; j < n + 2; j++)
        {
            draft.AddVariable(0, j < n ? double.PositiveInfinity : 5, random.Next(-5, 6));
        }

        for (int i = 0; i < n; i++)
        {
            var terms = Enumerable.Range(0, n + 2).Select(j => (j, j == i ? 2.0 * n : random.Next(-2, 3)));
            draft.Pairs.Add(new ComplementaryPair(i, draft.AddGap([.. terms], random.Next(-9, 9) + (shift * random.Next(-3, 4)))));
        }

        return draft.Build();
    }
}
