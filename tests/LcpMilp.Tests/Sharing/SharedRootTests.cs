using LcpMilp.BranchAndCut;
using LcpMilp.Runtime;
using LcpMilp.Tests.Optimisation;

namespace LcpMilp.Tests.Sharing;

/// <summary>Roots, cuts and bases that pass between ranks and runs, against brute force on whole and decimal data.</summary>
public sealed class SharedRootTests : IDisposable
{
    private static readonly SearchSettings Forced = new() { ForcesCuts = true, HasTrial = false };

    /// <summary>Without a trial, any root that the thorough steps change supersedes the first tree.</summary>
    private static readonly SearchSettings Untried = new() { HasTrial = false, AloneFor = TimeSpan.Zero };

    private readonly ScratchFolder folder = new();

    private string State => folder.PathOf("state");

    [Theory]
    [MemberData(nameof(StructuredLpccs.Families), MemberType = typeof(StructuredLpccs))]
    public void ASearchThatIsStoppedAnywhereEndsAtTheOptimum(string family)
    {
        var random = new Random(1);
        int stops = 0;
        foreach (var whole in StructuredLpccs.Many(family, seed: 7, count: 16))
        {
            foreach (var (problem, settings) in new[] { (whole, Forced), (StructuredLpccs.InDecimals(whole, random), Untried) })
            {
                File.Delete(State);
                var (expected, outcome) = (BruteForce.Optimum(whole), Outcome.Unknown(StopReason.PivotLimit));
                for (int pivots = 1; outcome.Reason == StopReason.PivotLimit; pivots += 1 + random.Next(pivots))
                {
                    var options = new SolveOptions { Threads = random.Next(1, 3), PivotLimit = pivots, CheckpointPath = State };
                    outcome = ThreadRanks.Run(random.Next(1, 4), options, own => Solve(problem, own, settings));
                    stops += outcome.IsSettled ? 0 : 1;
                    Assert.False(outcome.Bound > expected.Objective + 1e-7, $"the bound {outcome.Bound} is above {expected}");
                }

                AssertIs(expected, problem, outcome);
            }
        }

        Assert.NotEqual(0, stops);
    }

    [Fact]
    public void AStrongerRootSupersedesATreeThatOthersWorkOn()
    {
        int superseded = 0;
        foreach (var problem in StructuredLpccs.Many("slacks", seed: 8, count: 20).Concat(StructuredLpccs.Many("bilevel", seed: 9, count: 20)))
        {
            File.Delete(State);
            var (expected, stored) = (BruteForce.Optimum(problem), new SolveOptions { Threads = 1, CheckpointPath = State });
            AssertIs(expected, problem, Solve(problem, new SolveOptions { Threads = 3 }, Untried));
            AssertIs(expected, problem, ThreadRanks.Run(3, stored, own => Solve(problem, own, Untried)));
            AssertIs(expected, problem, ThreadRanks.Run(2, stored, own => Solve(problem, own, Untried)));

            using var checkpoint = Checkpoint.At(State, problem, listsAll: false);
            superseded += checkpoint.Ended.Values.Count(Stage.IsSuperseded);
        }

        Assert.True(superseded > 0);
    }

    [Fact]
    public void OnlyTheLeaderWorksOutTheRoot()
    {
        var (problem, options) = (LongSearches.Of("tilted", 1), new SolveOptions { Threads = 1 });

        var shared = ThreadRanks.Run(6, options, own => LcpSolver.Solve(problem, own));

        Assert.InRange(shared.Pivots.Value, 1, 2 * LcpSolver.Solve(problem, options).Pivots.Value);
    }

    [Theory]
    [InlineData("tilted")]
    [InlineData("lpcc")]
    [InlineData("quadratic")]
    public void StoppingAtEachQuarterCostsLittle(string kind)
    {
        var (problem, options) = (LongSearches.Of(kind, 1), new SolveOptions { Threads = 1, CheckpointPath = State });
        long whole = LcpSolver.Solve(problem, options with { CheckpointPath = null }).Pivots.Value;

        long?[] limits = [whole / 4, whole / 4, whole / 4, null];
        long parts = limits.Sum(limit => LcpSolver.Solve(problem, options with { PivotLimit = limit }).Pivots.Value);

        Assert.InRange(parts, 1, 1.3 * whole);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void PiecesAreTakenOnlyWithThePointThatTheyRestOn(bool passesCheck)
    {
        var problem = LongSearches.ManySolutions(2);
        using (var written = Checkpoint.At(State, problem, listsAll: false))
        {
            written.Write(new OpenStage(7, [WorkState.Empty], [1.0]), null, 0);
        }

        using var keeper = new CheckpointKeeper(Checkpoint.At(State, problem, listsAll: false), TimeSpan.MaxValue);

        Assert.Equal(passesCheck, keeper.Recall(7, new FixedVerdict(passesCheck)) is not null);
    }

    public void Dispose() => folder.Dispose();

    private static Outcome Solve(Lpcc problem, SolveOptions options, SearchSettings settings)
    {
        var context = options.Begin(default);
        using var shared = options.Share(problem, listsAll: false, context);
        var outcome = OneTree.Solve(problem, context, settings);
        Assert.Null(shared?.Remark);
        return outcome;
    }

    private static void AssertIs((SolveStatus Status, double? Objective) expected, Lpcc problem, Outcome outcome)
    {
        Assert.Equal((expected.Status, null), (outcome.Status, outcome.Reason));
        Assert.Equal(expected.Objective ?? 0, outcome.Status == SolveStatus.Optimal ? problem.ObjectiveAt(outcome.Point) : 0, 1e-7);
    }

    private sealed class FixedVerdict(bool passes) : IBestPoint
    {
        public double[] Point => null;

        public double Value => double.PositiveInfinity;

        public bool Adopt(double[] candidate) => passes;
    }
}
