namespace LcpMilp.Tests.Exact;

public class BruteForceTests
{
    [Fact]
    public void KnowsTheWorkedExamples()
    {
        Assert.Equal(SolveStatus.NoSolution, BruteForce.Status(Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], [1, 1, -1])));
        Assert.Equal(SolveStatus.NoSolution, BruteForce.Status(Lcp.FromRows([[-1, 0, 1], [2, 0, 0], [3, 3, -1]], [0, -3, -1])));
        Assert.Equal(SolveStatus.Infeasible, BruteForce.Status(Lcp.FromRows([[-1]], [-1e-300])));
        Assert.Equal(SolveStatus.Solved, BruteForce.Status(Lcp.FromRows([], [])));
        var cube = Lcp.FromRows([[-1, 0, 0], [0, -1, 0], [0, 0, -1]], [1, 1, 1]);
        Assert.Equal((8, true, true), (BruteForce.VertexSolutions(cube).Count, BruteForce.IsBounded(cube), BruteForce.HasFiniteSolutionSet(cube)));
        var ray = Lcp.FromRows([[0]], [0]);
        Assert.Equal((1, false, false), (BruteForce.VertexSolutions(ray).Count, BruteForce.IsBounded(ray), BruteForce.HasFiniteSolutionSet(ray)));
        Assert.Equal([[-1], [2], [0.5]], BruteForce.VertexSolutions(Lcp.FromRows([[-2]], [1]).WithBounds([-1], [2])));
        Assert.Equal(3, BruteForce.Equilibria(BimatrixGame.FromRows([[2, 0], [0, 1]], [[1, 0], [0, 2]])).Count);
    }

    [Fact]
    public void RandomProblemsShowEveryOutcome()
    {
        static void AssertMix<T>(IEnumerable<T> outcomes, int kinds)
        {
            var counts = outcomes.CountBy(outcome => outcome).ToList();
            Assert.True(counts.Count == kinds && counts.All(count => count.Value >= 40), string.Join(' ', counts));
        }

        AssertMix(RandomProblems.Lcps(1, 1000).Select(BruteForce.Status), 3);
        AssertMix(RandomProblems.Lcps(1, 1000).Where(p => BruteForce.Status(p) != SolveStatus.Infeasible).Select(BruteForce.IsBounded), 2);
        AssertMix(RandomProblems.MixedLcps(1, 1000).Select(BruteForce.Status), 3);
        AssertMix(RandomProblems.Lpccs(1, 1000).Select(BruteForce.Status), 5);
    }
}
