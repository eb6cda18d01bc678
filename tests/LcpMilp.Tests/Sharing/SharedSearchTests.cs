using LcpMilp.Runtime;
using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Sharing;

public sealed class SharedSearchTests : IDisposable
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private readonly ScratchFolder folder = new();

    private string State => folder.PathOf("state");

    private string Proof => folder.PathOf("proof.jsonl");

    [Theory]
    [MemberData(nameof(LongSearches.Kinds), MemberType = typeof(LongSearches))]
    public void RanksAgreeWithOneThread(string kind)
    {
        foreach (var (ranks, threads) in new[] { (2, 2), (5, 1) })
        {
            var problem = LongSearches.Of(kind, ranks);
            var shared = ThreadRanks.Run(ranks, OneThread with { Threads = threads }, options => LcpSolver.Solve(problem, options));

            AssertSame(LcpSolver.Solve(problem, OneThread), shared);
        }
    }

    [Theory]
    [MemberData(nameof(LongSearches.Kinds), MemberType = typeof(LongSearches))]
    public void AStoppedSearchResumesOnAnyNumberOfThreadsAndRanks(string kind)
    {
        var problem = LongSearches.Of(kind, 1);
        var whole = LcpSolver.Solve(problem, OneThread);

        int pieces = 0;
        var (result, _) = InParts(whole.Nodes.Value, options => LcpSolver.Solve(problem, options), part =>
        {
            Assert.False((part as LpccResult)?.Bound > (whole as LpccResult)?.Objective + 1e-6);
            using var checkpoint = Checkpoint.At(State, problem, listsAll: false);
            pieces += checkpoint.Open?.Searches.Sum(search => search.Pieces.Length) ?? 0;
            return part.Status != SolveStatus.Unknown;
        });

        AssertSame(whole, result);
        Assert.True(pieces > 0, $"{whole.Nodes} nodes never left a piece in the checkpoint");
        Assert.Null(result.Detail);
    }

    [Fact]
    public void AProofIsPutTogetherFromThreadsRanksAndRuns()
    {
        var problem = StructuredProblems.Constrained(new Random(3), 105);
        void AssertProven(LcpResult result)
        {
            using var proof = File.OpenText(Proof);
            Assert.Equal((SolveStatus.NoSolution, true, true), (result.Status, result.Proven, Verifier.CheckProof(problem, proof).Holds));
            File.Delete(Proof);
        }

        var threaded = LcpSolver.Solve(problem, new SolveOptions { Threads = 3, ProofPath = Proof });
        AssertProven(threaded);
        var (resumed, runs) = InParts(threaded.Nodes.Value, options => LcpSolver.Solve(problem, options), part => part.Proven, Proof);
        AssertProven(resumed);
        Assert.True(runs > 1);
    }

    [Fact]
    public void EverySolutionIsListedOnceByThreadsRanksAndRuns()
    {
        var problem = LongSearches.ManySolutions(11);
        static (string[] Points, long Nodes, bool IsComplete) Listed(SolutionSet<LcpSolution> set) =>
            ([.. set.Select(solution => string.Join(' ', solution.Z)).Order()], set.Nodes, set.IsComplete);

        var whole = Listed(LcpSolver.SolveAll(problem, OneThread));
        var (resumed, runs) = InParts(whole.Nodes, options => Listed(LcpSolver.SolveAll(problem, options)), part => part.IsComplete);

        Assert.True(whole.Points.Length > 1000 && runs > 1);
        Assert.Equal(whole.Points, Listed(LcpSolver.SolveAll(problem, new SolveOptions { Threads = 3 })).Points);
        Assert.Equal(whole.Points, resumed.Points);
    }

    [Fact]
    public void EveryCheckpointTakenOnTheWayLeadsToTheSameList()
    {
        var problem = LongSearches.ManySolutions(11);
        var states = new Dictionary<string, byte[]>();
        var often = OneThread with { CheckpointPath = State, CheckpointInterval = TimeSpan.FromMilliseconds(5) };
        using (new Timer(_ => Copy(states), null, 0, 5))
        {
            ThreadRanks.Run(3, often, options => LcpSolver.SolveAll(problem, options).Count());
        }

        int count = LcpSolver.SolveAll(problem, OneThread).Count();
        lock (states)
        {
            Assert.All(states.Values.Where((_, k) => k % (1 + (states.Count / 5)) == 0), state =>
            {
                File.WriteAllBytes(State, state);
                string[] points = [.. LcpSolver.SolveAll(problem, OneThread with { CheckpointPath = State }).Select(found => string.Join(' ', found.Z))];
                Assert.Equal((count, count), (points.Length, points.Distinct().Count()));
            });
        }
    }

    [Fact]
    public void AForeignOrDamagedCheckpointIsRefusedAndLeftAsItIs()
    {
        var problem = LongSearches.Of("tree", 1);
        var options = OneThread with { CheckpointPath = State, NodeLimit = 1500 };
        LcpSolver.Solve(problem, options);
        byte[] good = File.ReadAllBytes(State);
        void AssertRefused(byte[] state, Problem asked, string cause)
        {
            File.WriteAllBytes(State, state);
            Assert.Contains(cause, Assert.Throws<IOException>(() => LcpSolver.Solve(asked, options)).Message);
            Assert.Equal(state, File.ReadAllBytes(State));
        }

        AssertRefused(good, LongSearches.Of("tree", 2), "another problem");
        AssertRefused([], problem, "not a checkpoint");
        AssertRefused([.. "lcp-checkpoint/3\n"u8, .. good[17..]], problem, "later format");
        for (int at = 17; at < good.Length; at += 1 + (good.Length / 40))
        {
            AssertRefused(good[..at], problem, "damaged");
            AssertRefused([.. good[..at], (byte)(good[at] ^ 4), .. good[(at + 1)..]], problem, "damaged");
        }
    }

    [Fact]
    public void ASearchThatHasEndedIsNotMadeAgain()
    {
        var (problem, path) = (LongSearches.Of("tree", 1), State);
        var options = new SolveOptions { CheckpointPath = path, TimeLimit = TimeSpan.FromHours(1) };
        var result = LcpSolver.Solve(problem, options);

        var again = LcpSolver.Solve(problem, options);

        Assert.Equal(result.Status, again.Status);
        Assert.True(2 * again.Nodes < result.Nodes);
    }

    [Fact]
    public void OnlyAutoTakesACheckpoint() => Assert.Throws<UnsupportedSolveException>(() =>
        LcpSolver.Solve(LongSearches.ManySolutions(3), new SolveOptions { Method = Method.Enqp, CheckpointPath = State }));

    public void Dispose() => folder.Dispose();

    private static void AssertSame(SolveResult expected, SolveResult actual)
    {
        Assert.Equal(expected.Status, actual.Status);
        Assert.Equal((expected as LpccResult)?.Objective ?? 0, (actual as LpccResult)?.Objective ?? 0, 1e-5);
    }

    private void Copy(Dictionary<string, byte[]> states)
    {
        lock (states)
        {
            if (File.Exists(State) && File.ReadAllBytes(State) is var state)
            {
                states[Convert.ToHexString(state[^8..])] = state;
            }
        }
    }

    /// <summary>Runs of about half the work each, on one, two and three ranks and on one and two threads in turn.</summary>
    private (T Result, int Runs) InParts<T>(long nodes, Func<SolveOptions, T> solve, Func<T, bool> isDone, string proof = null)
    {
        for (int run = 0; run < 30; run++)
        {
            var options = new SolveOptions { Threads = 1 + (run / 2 % 2), NodeLimit = nodes * (4 + run) / 8, CheckpointPath = State, ProofPath = proof };
            if (ThreadRanks.Run(1 + (run % 3), options, solve) is var result && isDone(result))
            {
                return (result, run + 1);
            }
        }

        throw new InvalidOperationException("the search made no progress");
    }
}
