namespace LcpMilp.Tests.Solving;

public sealed class LimitTests
{
    private static readonly Lcp Hard = StructuredProblems.Constrained(new Random(1), 240);

    public static TheoryData<string, int> Runs => new() { { "auto", 1 }, { "auto", 3 }, { "enqp", 1 } };

    [Theory]
    [MemberData(nameof(Runs))]
    public void CountsStayWithinTheirLimits(string method, int threads)
    {
        var byPivots = LcpSolver.Solve(Hard, Options(method, threads) with { PivotLimit = 5000 });
        var byNodes = LcpSolver.Solve(Hard, Options(method, threads) with { NodeLimit = 100 });

        Assert.Equal((SolveStatus.Unknown, StopReason.PivotLimit, 5000L), (byPivots.Status, byPivots.Reason, byPivots.Pivots));
        Assert.Equal((SolveStatus.Unknown, StopReason.NodeLimit, 100L), (byNodes.Status, byNodes.Reason, byNodes.Nodes));
        Assert.Empty(byNodes.Z);
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void CancellingFromAProgressReportGivesUnknownWithTheCountsSoFar(string method, int threads)
    {
        using var source = new CancellationTokenSource();
        var progress = new CancelOnceWorking(source);

        var result = LcpSolver.Solve(Hard, Options(method, threads) with { Progress = progress }, source.Token);

        Assert.Equal((SolveStatus.Unknown, StopReason.Cancelled), (result.Status, result.Reason));
        Assert.InRange(progress.Pivots, 1, result.Pivots.Value);
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void TheTimeLimitIsNamed(string method, int threads) =>
        Assert.Equal(StopReason.TimeLimit, LcpSolver.Solve(Hard, Options(method, threads) with { TimeLimit = TimeSpan.FromMilliseconds(80) }).Reason);

    [Fact]
    public void SettingsOutOfRangeAreRefused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Threads = 0 });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { Tolerance = double.NaN });
        Assert.Throws<ArgumentOutOfRangeException>(() => new SolveOptions { TimeLimit = TimeSpan.FromSeconds(-1) });
        Assert.Throws<InvalidProblemException>(() => LcpSolver.Solve(Hard, new SolveOptions { Start = [1, 2] }));
        Assert.Throws<UnsupportedSolveException>(() => LcpSolver.Solve(Hard, new SolveOptions { Method = Method.Enqp, Start = Hard.Q }));
    }

    private static SolveOptions Options(string method, int threads) => new() { Method = method == "auto" ? Method.Auto : Method.Enqp, Threads = threads };

    private sealed class CancelOnceWorking(CancellationTokenSource source) : IProgress<SolveProgress>
    {
        public long Pivots { get; private set; }

        public void Report(SolveProgress value)
        {
            if ((Pivots = value.Pivots) > 0)
            {
                source.Cancel();
            }
        }
    }
}
