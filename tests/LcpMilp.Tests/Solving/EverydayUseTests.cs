using System.Text.Json;

namespace LcpMilp.Tests.Solving;

/// <summary>What a program does without a second thought: chain starts, pass an infinite time, print a result.</summary>
public sealed class EverydayUseTests
{
    private static readonly Lcp Small = Lcp.FromRows([[2, 1], [1, 2]], q: [-5, -6]);
    private static readonly Lcp Empty = Lcp.FromRows([[-1]], q: [-1]);

    [Fact]
    public void AMixedLcpKeepsItsBoundsUnderAnotherQ()
    {
        var mixed = Small.WithBounds(null, [1, 10]);

        Assert.Equal([1, 3.5], LcpSolver.Solve(mixed.WithQ([-9, -8])).Z.ToArray());
        Assert.Contains("q has 1 entry", Assert.Throws<InvalidProblemException>(() => mixed.WithQ([1])).Message);
    }

    [Fact]
    public void TheZOfASolveWithoutAPointIsNoStart()
    {
        var options = new SolveOptions { Start = LcpSolver.Solve(Empty).Z };

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Small, options).Status);
        Assert.Single(LcpSolver.SolveAll(Small, options));
    }

    [Fact]
    public void AnInfiniteTimeSpanIsNoLimit()
    {
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Small, new SolveOptions { TimeLimit = Timeout.InfiniteTimeSpan }).Status);
        Assert.True(ProblemInspection.Of(Small, Timeout.InfiniteTimeSpan).IsP);
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { TimeLimit = TimeSpan.FromSeconds(-1) });
    }

    [Fact]
    public void ProblemsAndResultsPrintWhatTheyHold()
    {
        var game = BimatrixGame.FromRows([[1, -1], [-1, 1]], [[-1, 1], [1, -1]]);
        var lpcc = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1]]), [1], null, [new(0, 1)], objective: [2, 3]);
        var identity = Lcp.FromEntries(Enumerable.Range(0, 11).Select(i => new MatrixEntry(i, i, 1)), Enumerable.Repeat(-1.0, 11));

        Assert.Equal("an LCP of order 2 with 4 nonzeros", Small.ToString());
        Assert.Equal("a game of 2 by 2 strategies", game.ToString());
        Assert.Equal("an LPCC with 2 variables, 1 row and 1 pair", lpcc.ToString());
        Assert.Equal("solved: z = (1.33333, 2.33333)", LcpSolver.Solve(Small).ToString());
        Assert.Equal("solved: z = (1, 1, 1, 1, 1, 1, 1, 1, and 3 more)", LcpSolver.Solve(identity).ToString());
        Assert.Equal("infeasible", LcpSolver.Solve(Empty).ToString());
        Assert.StartsWith("unknown (pivot-limit)", LcpSolver.Solve(Small, new SolveOptions { PivotLimit = 0 }).ToString());
        Assert.Equal("solved: x = (0.5, 0.5), y = (0.5, 0.5), payoffs (0, 0)", LcpSolver.Solve(game).ToString());
        Assert.Equal("optimal: objective 2 at x = (1, 0)", LcpSolver.Solve(lpcc).ToString());
        Assert.Equal("unknown: 0 found so far", LcpSolver.SolveAll(Small).ToString());
    }

    [Fact]
    public void ABuilderResultPrintsTheObjectiveAsItWasStated()
    {
        var builder = new ProblemBuilder();
        builder.Maximize(builder.AddVariable("price", upper: 3) + 1);

        Assert.Equal("optimal: objective 4 at price = 3", builder.Solve().ToString());
    }

    [Fact]
    public void EveryReasonHasItsWord() => Assert.All(
        Enum.GetValues<StopReason>(),
        reason => Assert.Equal(JsonNamingPolicy.KebabCaseLower.ConvertName(reason.ToString()), Names.Of(reason)));
}
