using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Sharing;

/// <summary>
/// Checkpoints in the first format, each stopped part of the way through its search. Every later release must go on from them, so they are
/// never made again. A change to presolve, scaling or a codec that fails here needs a migration.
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
        Assert.InRange(resumed.Pivots.Value + resumed.Nodes.Value, 1, 0.8 * (fresh.Pivots.Value + fresh.Nodes.Value));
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

    private SolveOptions From(string name)
    {
        string copy = folder.PathOf("state");
        File.Copy(Path.Combine(Repository.Root, "tests", "LcpMilp.Tests", "Sharing", "Stored", $"{name}.checkpoint"), copy);
        return OneThread with { CheckpointPath = copy };
    }
}
