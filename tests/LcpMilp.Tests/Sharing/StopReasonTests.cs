using LcpMilp.Search;

namespace LcpMilp.Tests.Sharing;

/// <summary>A search that is halted from outside reports what halted it, whichever of the two comes first.</summary>
public sealed class StopReasonTests
{
    [Theory]
    [InlineData(StopReason.TimeLimit)]
    [InlineData(StopReason.PivotLimit)]
    [InlineData(StopReason.Cancelled)]
    public void ATreeThatWasHaltedFirstReportsTheCause(StopReason cause)
    {
        var tree = new BestFirstTree<IBoundedNode>(long.MaxValue, 1, _ => { });
        var stage = tree.AsStage(codec: null, threads: 1, _ => { }, () => tree.Ending);

        stage.Halt();

        Assert.NotEqual(StopReason.Cancelled, stage.Work().Reason);
        Assert.Equal(cause, stage.Conclude(Outcome.Unknown(cause)).Reason);
    }

    [Fact]
    public void OnlyTheCallersTokenCancels()
    {
        var set = new CancellationToken(canceled: true);
        static Outcome HaltedFork(SolveContext context, CancellationToken halt)
        {
            var fork = context.Fork(halt);
            Assert.True(fork.ShouldStop());
            return fork.Stopped;
        }

        Assert.True(HaltedFork(new SolveContext(), set).IsHalted);
        Assert.Equal(StopReason.Cancelled, HaltedFork(new SolveContext { Cancellation = set }, set).Reason);
        Assert.Equal(StopReason.TimeLimit, new SolveContext(TimeSpan.Zero).Stopped.Reason);
        Assert.NotEqual(StopReason.Cancelled, new SolveContext().Stopped.Reason);
    }
}
