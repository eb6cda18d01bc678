using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Runtime;

namespace LcpMilp.Tests.Sharing;

/// <summary>Searches over integers without bounds, whose depth has no end. Their data are noisy, or divisibility would refute them.</summary>
public sealed class MemoryLimitTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Theory]
    [InlineData(1.0 / 3, 1.0 / 3, 1)]
    [InlineData(1.0 / 3, 2.0 / 3, 1)]
    [InlineData(1.0 / 3, 2.0 / 3, 2)]
    public void AnEndlessDiveEndsAtTheLimitWithItsBound(double least, double most, int threads)
    {
        var options = new SolveOptions { Threads = threads, MemoryLimit = 1 << 20, NodeLimit = 2_000_000 };

        var result = LcpSolver.Solve(NoWholeDifference(least, most), options);

        Assert.Equal((SolveStatus.Unknown, StopReason.IncompleteMethod), (result.Status, result.Reason));
        Assert.Contains("memory limit", result.Detail, StringComparison.Ordinal);
        Assert.Equal(least * least / 2, result.Bound.Value, 1e-6);
    }

    [Fact]
    public void TheCheckpointKeepsTheOpenWork()
    {
        var problem = NoWholeDifference(1.0 / 3, 2.0 / 3);
        var options = new SolveOptions { Threads = 1, MemoryLimit = 0, NodeLimit = 2_000_000, CheckpointPath = folder.PathOf("state") };

        var first = LcpSolver.Solve(problem, options);
        var resumed = LcpSolver.Solve(problem, options with { NodeLimit = 5000 });

        Assert.Equal((StopReason.IncompleteMethod, StopReason.NodeLimit), (first.Reason, resumed.Reason));
        Assert.Equal(first.Bound, resumed.Bound);
        using var checkpoint = Checkpoint.At(options.CheckpointPath, problem, listsAll: false);
        Assert.Empty(checkpoint.Ended);
    }

    [Fact]
    public void AShortenedPathKeepsTheTightestBounds()
    {
        Decisions decisions = null;
        for (int k = 1; k <= 100; k++)
        {
            decisions = new Decisions(new Decisions(decisions, new BoundChange(Side.Lower(0), k)), new BoundChange(Side.Upper(0), 300 - k));
        }

        var linear = decisions.Shortened(variables: 1);

        Assert.Equal(2, linear.CountNew(census: 1));
        Assert.Equal((new BoundChange(Side.Lower(0), 100), new BoundChange(Side.Upper(0), 200)), (linear.Change, linear.Earlier.Change));
    }

    public void Dispose() => folder.Dispose();

    /// <summary>Minimise ½(x − y + z)² over whole numbers for which x − y + z must lie in this range. Both children of a node have points.</summary>
    private static Lpcc NoWholeDifference(double least, double most) =>
        Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, -1, 1]]), [least], [most], [])
            .WithIntegers([0, 1, 2])
            .WithQuadratic(ProblemMatrix.FromRows([[1, -1, 1], [-1, 1, -1], [1, -1, 1]]));
}
