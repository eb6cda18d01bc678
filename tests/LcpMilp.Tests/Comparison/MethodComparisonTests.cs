namespace LcpMilp.Tests.Comparison;

public class MethodComparisonTests
{
    private static readonly Lcp Solvable = Lcp.FromRows([[2, 1], [1, 2]], [-1, -1]);

    [Fact]
    public void TheExampleOfTheManual()
    {
        var knapsack = Knapsack.Random(itemCount: 20, fill: 0.5, seed: 1).ToLcp(KnapsackForm.Form2);
        var comparison = MethodComparison.Run(
            [new ComparisonProblem("knapsack", knapsack)],
            [("enqp", Method.Enqp), ("interior", Method.Interior)],
            new ComparisonOptions { Repeats = 3 });
        var fastest = comparison.Runs.Where(run => run.IsSettled).MinBy(run => run.Result!.Elapsed);

        Assert.Equal(("enqp", 22), (fastest.Method, fastest.Size));
        Assert.Equal((true, 2, 0), (comparison.IsComplete, comparison.Runs.Length, comparison.Contradictions.Length));
    }

    [Fact]
    public void AFailureARefusalAndAnUnreadableProblemLoseNothingElse()
    {
        var comparison = MethodComparison.Run(
            [new("broken", () => throw new IOException("no disk")), new("glcp", Lpcc.FromMatrix(Solvable.M, null, null, [new(0, 1)])), new("lcp", Solvable)],
            [("throws", new Scripted(() => throw new InvalidOperationException("a bug"))), ("interior", Method.Interior)]);
        Assert.Equal(
            [RunState.Unreadable, RunState.Unreadable, RunState.Failed, RunState.Refused, RunState.Failed, RunState.Finished],
            comparison.Runs.Select(run => run.State));
        Assert.Equal(("no disk", "a bug", true), (comparison.Runs[0].Detail, comparison.Runs[2].Detail, comparison.Runs[^1].IsSettled));
    }

    [Fact]
    public void FlagsAMethodThatDeniesASolutionButNotOneThatGivesUp()
    {
        var comparison = MethodComparison.Run(
            [new("lcp", Solvable), new("none", Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], [1, 1, -1]))],
            [("interior", Method.Interior), ("denies", new Scripted(() => Outcome.NoSolution))]);
        var (first, second) = Assert.Single(comparison.Contradictions);
        Assert.Equal(("lcp", "interior", "denies"), (first.Problem.Name, first.Method, second.Method));
    }

    [Theory]
    [InlineData(1.0, 0)]
    [InlineData(0.5, 1)]
    public void FlagsAnOptimumThatAnotherMethodsPointBeats(double reached, int contradictions)
    {
        var lpcc = Lpcc.FromMatrix(Solvable.M, null, null, [new(0, 1)], objective: [1, 1]);
        var comparison = MethodComparison.Run(
            [new("lpcc", lpcc)],
            [
                ("optimal", new Scripted(() => new Outcome(SolveStatus.Optimal) { Point = [1, 0] })),
                ("stopped", new Scripted(() => Outcome.Unknown(StopReason.NodeLimit) with { Point = [0, reached] })),
            ]);
        Assert.Equal(contradictions, comparison.Contradictions.Length);
    }

    [Fact]
    public void ATimeoutSkipsTheRestOfItsSeriesOnly()
    {
        var comparison = MethodComparison.Run(
            [new("a1", Solvable) { Series = "a" }, new("a2", Solvable) { Series = "a" }, new("b1", Solvable) { Series = "b" }, new("c", Solvable), new("d", Solvable)],
            [("slow", new Scripted(() => Outcome.Unknown(StopReason.TimeLimit))), ("enqp", Method.Enqp)]);
        var skipped = Assert.Single(comparison.Runs, run => run.State == RunState.Skipped);
        Assert.Equal(("a2", "slow"), (skipped.Problem.Name, skipped.Method));
    }

    [Theory]
    [InlineData(3600, 6)]
    [InlineData(0, 2)]
    public void WarmsUpAndRepeatsOnlyQuickRuns(int quickSeconds, int expectedSolves)
    {
        int solves = 0;
        var counted = new Scripted(() => Outcome.Unknown(StopReason.IncompleteMethod, $"solve {++solves}"));
        MethodComparison.Run([new("lcp", Solvable)], [("counted", counted)], new ComparisonOptions { Repeats = 4, RepeatBelow = TimeSpan.FromSeconds(quickSeconds) });
        Assert.Equal(expectedSolves, solves);
    }

    [Fact]
    public void CancellationKeepsWhatIsFinished()
    {
        using var source = new CancellationTokenSource();
        Problem Interrupt()
        {
            source.Cancel();
            return Solvable;
        }

        var comparison = MethodComparison.Run([new("first", Solvable), new("second", Interrupt), new("third", Solvable)], [("enqp", Method.Enqp)], null, source.Token);
        Assert.Equal((false, "first"), (comparison.IsComplete, Assert.Single(comparison.Runs).Problem.Name));
    }

    [Fact]
    public void RefusesTwoMethodsOfOneName() =>
        Assert.Throws<ArgumentException>(() => MethodComparison.Run([], [("same", Method.Enqp), ("same", Method.Interior)]));

    private sealed class Scripted(Func<Outcome> answer) : Method("scripted")
    {
        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context) => answer();
    }
}
