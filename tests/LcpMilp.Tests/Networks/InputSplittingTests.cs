using System.Globalization;
using LcpMilp.Certify;
using LcpMilp.Formats;
using LcpMilp.Models;
using LcpMilp.Networks;
using LcpMilp.Runtime;
using LcpMilp.Tests.Sharing;
using LcpMilp.Tests.Transforms;
using static LcpMilp.Tests.Networks.RandomNetwork;

namespace LcpMilp.Tests.Networks;

public sealed class InputSplittingTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(2)]
    [InlineData(100)]
    public void SmallNetworksAgreeWithBruteForce(double grid)
    {
        var random = new Random(1);
        int[] seen = [0, 0];
        int unread = 0;
        for (int k = 0; k < 120; k++)
        {
            var network = new RandomNetwork(random, random.Next(1, 4), [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => 2)], grid);
            double least = random.Next(2) == 0 ? double.NegativeInfinity : random.Next(-4, 5) / 4.0;
            double most = new[] { double.PositiveInfinity, Math.Max(least, random.Next(-4, 5) / 4.0) }[random.Next(2)];
            var (status, optimum) = BruteForce.AsTyped(network.AsLpcc(Writing.Parts, hasCost: true, least, most));
            var problem = network.AsLpcc((Writing)(k % 4), hasCost: k % 3 > 0, least, most);

            // Which row fixes the output is a guess, and in so narrow a network it may be wrong.
            var outcome = Search(problem);
            if (outcome is null && least == most)
            {
                unread++;
                continue;
            }

            Assert.True(outcome.IsSettled, $"case {k}: {outcome.Reason}");
            Assert.Equal(status == SolveStatus.Optimal, outcome.Point is not null);
            if (optimum is { } value && problem.Objective is not null)
            {
                Assert.Equal(value, outcome.Point[^1], 1e-8);
                Assert.InRange(outcome.Bound.Value, value - 1e-8, value + 1e-12);
            }

            seen[outcome.Point is null ? 0 : 1]++;
        }

        Assert.All(seen, count => Assert.True(count > 20, $"only {count} cases of one outcome"));
        Assert.InRange(unread, 0, 4);
    }

    /// <summary>ENBLP gives the minimum. A limit just below it leaves no point, and one just above leaves very few.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    [InlineData(Math.PI * 1e9)]
    public void ALimitNextToTheMinimumIsToldApartFromIt(double grid)
    {
        var random = new Random(2);
        for (int k = 0; k < 16; k++)
        {
            var network = new RandomNetwork(random, random.Next(2, 5), [5, 5, 4], grid);
            var whole = network.AsLpcc(Writing.Parts, hasCost: true);
            double minimum = LcpSolver.Solve(whole, OneThread with { Method = Method.Enblp() }).Objective.Value;
            Lpcc Written(bool hasCost, double most) => new Rewrite(network.AsLpcc((Writing)(k % 4), hasCost, most: most))
                .Shuffled(random).InUnits(() => Math.ScaleB(1, random.Next(-8, 9))).Build();

            var lowest = LcpSolver.Solve(Written(hasCost: true, double.PositiveInfinity), OneThread);

            Assert.Equal((SolveStatus.Optimal, BoxSearch.Name), (lowest.Status, lowest.Method));
            Assert.InRange(lowest.Objective.Value, minimum - 1e-5, minimum + 1e-8);
            Assert.Equal(SolveStatus.NoSolution, Search(Written(hasCost: false, minimum - 1e-4)).Status);
            Assert.NotNull(Search(Written(hasCost: false, minimum + 1e-6)).Point);
        }
    }

    [Fact]
    public void HarmlessRewritingKeepsTheRoute()
    {
        var random = new Random(3);
        var problem = new RandomNetwork(random, 3, [8, 8, 8], 100).AsLpcc(Writing.Parts, hasCost: true);
        double minimum = LcpSolver.Solve(problem, OneThread).Objective.Value;

        Assert.All(Rewrite.Harmless, rewriting =>
        {
            var result = LcpSolver.Solve(rewriting.Value(new Rewrite(problem), random).Shuffled(random).Build(), OneThread);
            Assert.Equal((rewriting.Key, BoxSearch.Name), (rewriting.Key, result.Method));
            Assert.Equal(minimum, result.Objective.Value, 1e-7);
        });
    }

    /// <summary>Errors that added up by magnitude through all these layers would swamp the bounds.</summary>
    [Fact]
    public void ADeepNetworkIsMinimised()
    {
        var network = new RandomNetwork(new Random(4), 1, [.. Enumerable.Repeat(6, 40)], 100);

        var result = LcpSolver.Solve(network.AsLpcc(Writing.Parts, hasCost: true), OneThread);

        Assert.Equal((SolveStatus.Optimal, BoxSearch.Name), (result.Status, result.Method));
        Assert.Equal(network.OutputAt([result.X[0]]), result.Objective.Value, 1e-9);
        Assert.All(Enumerable.Range(-500, 1001), step => Assert.True(network.OutputAt([step / 500.0]) >= result.Bound));
    }

    [Fact]
    public void APairThatIsAChoiceIsNoNetwork()
    {
        static Network Read(double sign) => NetworkReader.Read(
            PairedSystem.From(Lpcc.FromMatrix(ProblemMatrix.FromRows([[-1, 1, sign]]), [0], [0], [new(1, 2)], upper: [1, 1, 1])),
                mostInputs: 1);

        Assert.NotNull(Read(-1));
        Assert.Null(Read(1));
    }

    [Fact]
    public void AStoppedSearchResumesOnThreadsAndRanks()
    {
        using var folder = new ScratchFolder();
        var problem = new RandomNetwork(new Random(5), 4, [10, 10, 10, 10], 100).AsLpcc(Writing.Parts, hasCost: true);
        var whole = LcpSolver.Solve(problem, OneThread);
        var options = OneThread with { CheckpointPath = folder.PathOf("state") };

        var stopped = LcpSolver.Solve(problem, options with { NodeLimit = whole.Nodes / 2 });
        using (var checkpoint = Checkpoint.At(options.CheckpointPath, problem, listsAll: false))
        {
            Assert.True(checkpoint.Open.Searches.Single().Pieces.Length > 1);
        }

        var resumed = ThreadRanks.Run(2, options with { Threads = 2 }, each => LcpSolver.Solve(problem, each));

        Assert.Equal(StopReason.NodeLimit, stopped.Reason);
        Assert.InRange(whole.Objective.Value, stopped.Bound.Value, stopped.Objective.Value);
        Assert.Equal((SolveStatus.Optimal, null), (resumed.Status, resumed.Detail));
        Assert.Equal(whole.Objective.Value, resumed.Objective.Value, 1e-7);
    }

    [SkippableFact]
    public void OutsideNetworksGetTheirKnownAnswers()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var rows = File.ReadLines(Repository.Shared("data/stalls/expected.tsv"))
            .Where(line => line.StartsWith("relu-", StringComparison.Ordinal))
            .Select(line => line.Split('\t'))
            .Select(cells => (Path: Repository.Shared($"data/stalls/{cells[0]}"), Value: cells[2]))
            .ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var result = (LpccResult)LcpSolver.Solve(ProblemFile.Read(row.Path), OneThread with { NodeLimit = 1000 });
            Assert.Equal(row.Value == "" ? SolveStatus.NoSolution : SolveStatus.Optimal, result.Status);
            Assert.Equal(row.Value == "" ? 0 : double.Parse(row.Value, CultureInfo.InvariantCulture), result.Objective ?? 0, 1e-7);
        });
    }

    private static Outcome Search(Lpcc problem)
    {
        var context = new SolveContext { NodeLimit = 100_000 };
        var network = NetworkReader.Read(PairedSystem.From(problem), mostInputs: 4);
        return network is null ? null : new BoxSearch(network, new AnswerCheck(problem, context), context).Solve(null);
    }
}
