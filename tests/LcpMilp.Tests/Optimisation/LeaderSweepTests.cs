using LcpMilp.BranchAndCut;
using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Optimisation;

public sealed class LeaderSweepTests
{
    [Theory]
    [InlineData(1, 5, 5, false)]
    [InlineData(0.1, 8, 3, true)]
    [InlineData(1, 18, 12, true)]
    [InlineData(1 / 7.0, 18, 7, true)]
    public void ASweepThatEndsFindsWhatTheTreeFinds(double unit, int order, int rank, bool isPlanted)
    {
        int ended = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            var problem = StructuredLpccs.LedMonotone(new Random(seed), unit, order, rank, leaders: 1 + (seed % 2), isPlanted);
            if (Sweep(problem) is (double bound, var best))
            {
                // The trial settles problems this small, before any sweep.
                var expected = OneTree.Solve(problem, new SolveContext(), new SearchSettings());
                double optimum = expected.Point is null ? double.PositiveInfinity : PairedSystem.From(problem).ObjectiveAt(expected.Point);
                Assert.True(optimum == best || Math.Abs(optimum - best) < 1e-6, $"seed {seed}: {best}, not {optimum}");
                Assert.True(bound >= best - 1e-6, $"seed {seed}");
                ended++;
            }
        }

        Assert.InRange(ended, 15, 100);
    }

    [Fact]
    public void ItIsGivenUpWhereTheFollowerHasAChoice()
    {
        // w = y₀ + y₁ − x twice over: the follower may split x as it likes, and only one end of that is best.
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[1, 1, -1, -1, 0], [1, 1, -1, 0, -1]]), [0, 0], [0, 0], [new(0, 3), new(1, 4)],
            [-1, -2, 1, 0, 0], [0, 0, 1, 0, 0], [9, 9, 2, double.PositiveInfinity, double.PositiveInfinity]);
        var model = SlackColumns.Of(PairedSystem.From(problem)).Result;
        using var follower = FollowerLcp.Of(SearchOf(model), mostLeaders: 1);
        Assert.True(follower.SolveAt([1], 0, long.MaxValue));
        Assert.Null(follower.OnlySolutionAt([1]));
    }

    [Fact]
    public void AFollowerThatIsNotMonotoneIsLeftToTheTree()
    {
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[1, 3, -1, -1, 0], [3, 1, -1, 0, -1]]), [0, 0], [0, 0], [new(0, 3), new(1, 4)], [-1, -2, 1, 0, 0]);
        Assert.Null(FollowerLcp.Of(SearchOf(SlackColumns.Of(PairedSystem.From(problem)).Result), mostLeaders: 1));
    }

    private static SearchSystem SearchOf(PairedSystem model)
    {
        var context = new SolveContext();
        var incumbent = new Incumbent(model, new TransformStack(model, context).Whole(), 1e-9, new AnswerCheck(model, context), context);
        return new SearchSystem(Scaling.Of(model), incumbent, context, new SearchSettings());
    }

    private static (double? Bound, double Best) Sweep(Lpcc problem)
    {
        var search = SearchOf(SlackColumns.Of(PairedSystem.From(problem)).Result);
        using var root = new NodeLp(search, Relaxation.Of(search.System), stream: 0);
        return (root.Solve().Kind == NodeKind.Violated ? LeaderSweep.Close(root) : null, search.Incumbent.Value);
    }
}
