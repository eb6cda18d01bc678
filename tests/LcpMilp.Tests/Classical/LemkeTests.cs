using LcpMilp.Models;
using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Classical;

public sealed class LemkeTests
{
    private static readonly SolveOptions Lemke = new() { Method = Method.Lemke() };

    [Fact]
    public void NeverContradictsBruteForce()
    {
        var problems = RandomProblems.Lcps(seed: 11, count: 2000).Concat<Problem>(RandomProblems.MixedLcps(seed: 12, count: 1000));
        var results = problems.Select(problem => (Found: LcpSolver.Solve(problem, Lemke), Truth: BruteForce.Status(problem))).ToList();

        Assert.All(results, r => Assert.True(r.Found.Status == r.Truth || r.Found.Reason == StopReason.IncompleteMethod, r.Found.Detail));
        Assert.All(results.Where(r => r.Truth == SolveStatus.Infeasible), r => Assert.Equal(SolveStatus.Infeasible, r.Found.Status));
    }

    [Fact]
    public void SettlesEveryDegenerateMonotoneProblemPlainOrMixed()
    {
        var random = new Random(13);
        for (int k = 0; k < 1000; k++)
        {
            var source = RandomProblems.NextMixedLcp(random, 1 + (k % 6));
            var g = source.M.ToMathNet();
            var lcp = Lcp.FromMathNet((k % 3 * g.TransposeAndMultiply(g)) + g - g.Transpose(), source.Q);
            Problem problem = k % 2 == 0 ? lcp : lcp.WithBounds(source.Lower, source.Upper);
            var expected = BruteForce.Status(problem);

            Assert.Equal(expected, LcpSolver.Solve(problem, Lemke).Status);
        }
    }

    [Fact]
    public void SolvesALargeSparseProblemFullOfTies()
    {
        const int n = 1200;
        var entries = Enumerable.Range(0, n).SelectMany(i => new MatrixEntry[] { new(i, i, 3), new(i, (i + 1) % n, -1), new((i + 1) % n, i, -1) });
        var problem = Lcp.FromEntries(entries, Enumerable.Range(0, n).Select(i => i % 3 == 0 ? 1.0 : -1));

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Lemke).Status);
    }

    [Fact]
    public void SolvesASingularDenseProblem() =>
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(StructuredProblems.Monotone(new Random(14), 80, rank: 30), Lemke).Status);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-8, 0)]
    [InlineData(1e-8, 1e-6)]
    [InlineData(0.05, 0)]
    public void SurvivesTheNearTiesOfFriction(double speed, double ridge)
    {
        var random = new Random(16);
        foreach (double noise in new[] { 0, 1e-13, 1e-10, 1e-7 })
        {
            var problem = ContactProblems.Wall(random, width: 1, height: 8, speed, noise, ridge);
            Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Lemke).Status);
        }
    }

    [Fact]
    public void SurvivesThemOnASparseTableau()
    {
        var problem = ContactProblems.Wall(new Random(17), width: 16, height: 3, speed: 1e-8, noise: 1e-10, ridge: 0);

        Assert.False(PivotCost.SuitsDense(PairedSystem.From(problem)));
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Lemke).Status);
    }

    [Fact]
    public void TheCoveringVectorDecidesWhichSolutionIsFound()
    {
        var problem = Lcp.FromRows([[1, 2], [2, 1]], q: [-1, -1]);

        Assert.Equal([1.0, 0], LcpSolver.Solve(problem, new SolveOptions { Method = Method.Lemke([1, 3]) }).Z.ToArray());
        Assert.Equal([0.0, 1], LcpSolver.Solve(problem, new SolveOptions { Method = Method.Lemke([3, 1]) }).Z.ToArray());
    }

    [Fact]
    public void ABadCoveringVectorIsRefused()
    {
        Assert.Contains("covering[1]", Assert.Throws<InvalidProblemException>(() => Method.Lemke([1, 0])).Message);
        Assert.Throws<InvalidProblemException>(() => LcpSolver.Solve(Lcp.FromRows([[1]], q: [-1]), new SolveOptions { Method = Method.Lemke([1, 1]) }));
    }

    [Fact]
    public void LemkeHowsonFindsAnEquilibriumOfDegenerateGames()
    {
        foreach (var game in RandomProblems.Games(seed: 15, count: 1000, maxStrategies: 7))
        {
            var result = LcpSolver.Solve(game);

            Assert.Equal("lemke-howson", result.Method);
            Assert.True(Verifier.CheckEquilibrium(game, result.Equilibrium.X, result.Equilibrium.Y).Holds);
        }
    }
}
