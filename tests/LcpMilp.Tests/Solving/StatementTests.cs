using LcpMilp.Formats;
using LcpMilp.Tests.Classical;
using LcpMilp.Tests.Transforms;

namespace LcpMilp.Tests.Solving;

/// <summary>How a problem is written decides neither its answer nor its route.</summary>
public sealed class StatementTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private static readonly Dictionary<string, Func<Random, MixedLcp>> Squares = new()
    {
        ["gauss-seidel"] = random => MonotoneProblems.WithRandomQ(random, MonotoneProblems.Grid(24))
            .WithBounds(Enumerable.Repeat(-2.5, 576), Enumerable.Repeat(3.0, 576)),
        ["interior"] = random => MonotoneProblems.Program(random, 400, curvedShare: 1, decades: 0, hasEquations: true),
        ["proximal-newton"] = random => ContactProblems.Wall(random, width: 4, height: 4, speed: 0.05, noise: 0, ridge: 0).AsMixed(),
        ["meet-in-the-middle"] = _ => Knapsack.Random(300, 0.5, seed: 1).ToLcp(KnapsackForm.Form3).AsMixed(),
    };

    public static TheoryData<string> Edits => [.. Rewrite.Harmless.Keys];

    [Theory]
    [MemberData(nameof(Edits))]
    public void AnEditAndOneMoreChangeNoAnswer(string edit) => Assert.All(Enumerable.Range(0, 400), seed =>
    {
        var random = new Random(seed);
        var plain = seed % 2 == 0
            ? RandomProblems.NextLpcc(random, random.Next(1, 4))
            : new Rewrite(RandomProblems.NextMixedLcp(random, random.Next(1, 4))).WithCosts(_ => seed % 4 == 1 ? 0 : random.Next(-1, 3)).Build();
        plain = seed % 8 == 1 ? plain.WithLinearObjective(null) : plain;
        var expected = BruteForce.Optimum(plain);
        string[] edits = [edit, random.GetItems([.. Rewrite.Harmless.Keys], 1)[0]];
        var edited = edits.Aggregate(new Rewrite(plain), (rewrite, name) => Rewrite.Harmless[name](rewrite, random));
        var problem = (seed % 3 == 0 ? edited.InUnits(() => Math.ScaleB(1, random.Next(-12, 13))) : edited).Build();
        if (expected.Status == SolveStatus.Unbounded && edits.Intersect(["far bounds", "slack row"]).Any())
        {
            return;
        }

        var result = LcpSolver.Solve(problem, OneThread);
        Assert.True(
            result.Status == expected.Status && Math.Abs(result.Objective - expected.Objective ?? 0) < 1e-7,
            $"{string.Join(", ", edits)}: {result}, not {expected}: {RandomProblems.Describe(problem)}");
    });

    [Theory]
    [MemberData(nameof(Edits))]
    public void ASquareProblemKeepsItsRouteAsRowsAndPairs(string edit) => Assert.All(Squares, square =>
    {
        var random = new Random(4);
        var mixed = square.Value(random);
        var stated = LcpSolver.Solve(mixed, OneThread);
        var restated = LcpSolver.Solve(Rewrite.Harmless[edit](new Rewrite(mixed), random).Build(), OneThread with { PivotLimit = 20_000 });

        Assert.Equal((SolveStatus.Solved, square.Key), (stated.Status, stated.Method));
        Assert.Equal(SolveStatus.Solved, restated.Status);
        Assert.True(restated.Method == square.Key || restated.Pivots + restated.Nodes <= 3 * (stated.Pivots + stated.Nodes) + 1000, restated.Method);
    });

    [Fact]
    public void CopiesOfAnLpccTakeTheNodesOfEachAndNoMore()
    {
        var one = Sharing.LongSearches.Conflicts(new Random(1), 40, isQuadratic: false);
        var copies = new Rewrite(one).Append(one).Append(one).Append(one).WithBigM(10).WithCostRow(isEquation: true).WithReport(new Random(1));
        var alone = LcpSolver.Solve(one, OneThread);

        var together = LcpSolver.Solve(copies.Build(), OneThread with { NodeLimit = 12 * alone.Nodes });

        Assert.Equal(SolveStatus.Optimal, together.Status);
        Assert.Equal(4 * alone.Objective.Value, together.Objective.Value, 1e-6);
    }

    [Fact]
    public void AtALimitEveryBlockHasGivenAPointAndABound()
    {
        var one = (Lpcc)Sharing.LongSearches.Of("lpcc", 1);
        var alone = LcpSolver.Solve(one, OneThread);

        var stopped = LcpSolver.Solve(new Rewrite(one).Append(one).Append(one).Build(), OneThread with { NodeLimit = alone.Nodes });

        Assert.Equal((SolveStatus.Unknown, StopReason.NodeLimit), (stopped.Status, stopped.Reason));
        Assert.InRange(3 * alone.Objective.Value, stopped.Bound.Value, stopped.Objective.Value + 1e-6);
    }

    [Fact]
    public void TheGapIsThatOfTheWholeWhereBlocksCancel()
    {
        var one = Sharing.LongSearches.Conflicts(new Random(2), 40, isQuadratic: false);
        double optimum = LcpSolver.Solve(one, OneThread).Objective.Value;
        var offset = Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, 2, []), null, null, [new(0, 1)], [1, 0], [10 - (2 * optimum), 0]);

        var result = LcpSolver.Solve(new Rewrite(one).Append(one).Append(offset).Build(), OneThread with { RelativeGap = 0.2 });

        Assert.InRange(result.Gap.Value, 0, 0.2);
    }

    [Fact]
    public void ARowThatCutsOffTheCoresSolutionIsTakenInOnItsFace()
    {
        // Minimise 0 over a sum that is one: every split is a solution.
        var split = Lcp.FromRows([[0, 0, -1], [0, 0, -1], [1, 1, 0]], [2, 2, -1]).WithBounds([0, 0, double.NegativeInfinity], null);
        SolveStatus With(int variable, double value) => LcpSolver.Solve(new Rewrite(split).WithRow([(variable, 1)], value, value).Build()).Status;

        Assert.Equal((SolveStatus.Solved, SolveStatus.NoSolution), (With(0, 0.3), With(2, 1.5)));
    }

    [Fact]
    public void TheLogSaysWhatWasFoundAndWhatKeptARouteOut()
    {
        using StringWriter found = new(), kept = new();
        var square = Squares["proximal-newton"](new Random(1));

        LcpSolver.Solve(new Rewrite(square).WithTwoSides().WithSlackRow(new Random(1)).Build(), OneThread with { Log = found });
        LcpSolver.Solve(Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, -1, 1], [1, 0, 2]]), [1, 1], [1, 1], [], [1, 1, 1]), OneThread with { Log = kept });

        string[] expected = [$"equal rows: {square.Order} rows fewer", "set aside: 1 row and 0 bounds", "proximal-newton: begins"];
        Assert.All(expected, line => Assert.Contains(line, found.ToString(), StringComparison.Ordinal));
        Assert.Matches(@"proximal-newton: solved, after \d+\.\d{3} s", found.ToString());
        Assert.Contains("square core: not tried, as there are no pairs", kept.ToString(), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void TheOutsideStatementsNeedNoLongSearch()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(File.ReadLines(Repository.Shared("data/statements/expected.tsv")).Skip(1).Select(line => line.Split('\t')), row =>
        {
            var model = ModelFile.Read(Repository.Shared($"data/statements/{row[0]}"));
            var result = LcpSolver.Solve(model.Problem, OneThread with { NodeLimit = 1000, PivotLimit = 20_000 });

            Assert.Equal(row[1], Names.Of(result.Status));
            Assert.Equal(row[2].Length > 0 ? double.Parse(row[2], null) : 0, model.ObjectiveOf(result) ?? 0, 1e-3);
        });
    }
}
