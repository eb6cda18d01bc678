using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Sharing;

/// <summary>
/// Checkpoints of each format, stopped part of the way through their searches. Every later release must go on from them, so they are never
/// made again. A change to the first recipes or to a codec that fails here needs a migration.
/// </summary>
public sealed class StoredCheckpointTests : IDisposable
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private readonly ScratchFolder folder = new();

    [Theory]
    [MemberData(nameof(LongSearches.Kinds), MemberType = typeof(LongSearches))]
    [InlineData("lifted-root")]
    public void ASearchGoesOn(string name)
    {
        var problem = LongSearches.Of(name.Split('-')[0], 1);
        var fresh = LcpSolver.Solve(problem, OneThread with { CheckpointPath = folder.PathOf("fresh") });

        var resumed = LcpSolver.Solve(problem, From(name));

        Assert.Equal((fresh.Status, null), (resumed.Status, resumed.Detail));
        Assert.Equal((fresh as LpccResult)?.Objective ?? 0, (resumed as LpccResult)?.Objective ?? 0, 1e-5);
        long work = name.StartsWith("lifted", StringComparison.Ordinal) ? WorkAsWritten(problem) : fresh.Pivots.Value + fresh.Nodes.Value;
        Assert.InRange(resumed.Pivots.Value + resumed.Nodes.Value, 1, 0.8 * work);
    }

    [Theory]
    [InlineData("rows", "rows", 1500)]
    [InlineData("blocks", "blocks", 800)]
    [InlineData("reported", "reported", 4000)]
    [InlineData("tree-2", "tree", 700)]
    [InlineData("blocks-2", "long blocks", 2000)]
    [InlineData("reported-2", "reported", 3000)]
    public void ARestatedSearchGoesOnWithItsOpenWork(string name, string kind, int mostNodes)
    {
        var problem = LongSearches.Of(kind, 1);

        var resumed = LcpSolver.Solve(problem, From(name));

        AssertAsFresh(problem, resumed);
        Assert.InRange(resumed.Nodes.Value, 1, mostNodes);
    }

    /// <summary>The file that is written then holds systems that today's transforms would not give.</summary>
    [Theory]
    [MemberData(nameof(LongSearches.Restated), MemberType = typeof(LongSearches))]
    public void TheSecondFormatKeepsASearchThatPresolveWouldNowStateOtherwise(string kind)
    {
        var (problem, options) = (LongSearches.Of(kind, 1), From(kind));
        var stopped = ThreadRanks.Run(2, options with { NodeLimit = 100 }, each => LcpSolver.Solve(problem, each));
        Assert.Equal((StopReason.NodeLimit, null), (stopped.Reason, stopped.Detail));
        Assert.StartsWith("lcp-checkpoint/2\n", File.ReadAllText(options.CheckpointPath), StringComparison.Ordinal);

        AssertAsFresh(problem, ThreadRanks.Run(2, options, each => LcpSolver.Solve(problem, each)));
    }

    [Fact]
    public void AListGoesOn()
    {
        var problem = LongSearches.ManySolutions(6);

        var (resumed, fresh) = (LcpSolver.SolveAll(problem, From("all")), LcpSolver.SolveAll(problem, OneThread));

        Assert.Equal(fresh.Select(found => string.Join(' ', found.Z)).Order(), resumed.Select(found => string.Join(' ', found.Z)).Order());
        Assert.InRange(resumed.Nodes, 1, 0.7 * fresh.Nodes);
    }

    [Fact]
    public void AProofGoesOn()
    {
        var (problem, path) = (StructuredProblems.Constrained(new Random(3), 45), folder.PathOf("proof.jsonl"));
        var fresh = LcpSolver.Solve(problem, OneThread with { ProofPath = folder.PathOf("fresh.jsonl") });

        var resumed = LcpSolver.Solve(problem, From("proof") with { ProofPath = path });

        using var proof = File.OpenText(path);
        Assert.Equal((true, null, true), (resumed.Proven, resumed.Detail, Verifier.CheckProof(problem, proof).Holds));
        Assert.InRange(resumed.Nodes.Value, 1, 0.9 * fresh.Nodes.Value);
    }

    public void Dispose() => folder.Dispose();

    /// <summary>A search that had to begin anew would say so in its detail.</summary>
    private static void AssertAsFresh(Problem problem, SolveResult resumed)
    {
        var fresh = LcpSolver.Solve(problem, OneThread);
        Assert.Equal((fresh.Status, null), (resumed.Status, resumed.Detail));
        Assert.Equal((fresh as LpccResult)?.Objective ?? 0, (resumed as LpccResult)?.Objective ?? 0, 1e-5);
    }

    /// <summary>The files hold the search of a box QP's conditions, which a fresh solve leaves for that of the QP.</summary>
    private static long WorkAsWritten(Problem conditions)
    {
        var context = OneThread.Begin(default);
        Planning.Plan.SolveDerived(conditions, context);
        return context.Pivots + context.Nodes;
    }

    private SolveOptions From(string name)
    {
        string copy = folder.PathOf("state");
        File.Copy(Path.Combine(Repository.Root, "tests", "LcpMilp.Tests", "Sharing", "Stored", $"{name}.checkpoint"), copy);
        return OneThread with { CheckpointPath = copy };
    }
}
