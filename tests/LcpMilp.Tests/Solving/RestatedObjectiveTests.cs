using System.Globalization;
using LcpMilp.Formats;
using LcpMilp.Models;
using LcpMilp.Quadratics;
using LcpMilp.Tests.Quadratic;
using LcpMilp.Tests.Transforms;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Solving;

/// <summary>
/// Objectives that are solved as others: price times quantity as a linear or convex one, and a box QP's conditions as the QP.
/// </summary>
public sealed class RestatedObjectiveTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    public static TheoryData<string> Rewrites => [.. Rewrite.Harmless.Keys, "decimal units", "big-M"];

    [Theory]
    [InlineData(Follower.Linear)]
    [InlineData(Follower.Curved)]
    [InlineData(Follower.PriceWrittenOut)]
    public void ALeadersOptimumIsThatOfBruteForce(Follower follower)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var problem = LeaderProblems.Next(new Random(seed), follower, goods: 2, isNoisy: false);
            var (result, log) = Logged(problem, OneThread);

            Assert.Contains("products in the objective", log, StringComparison.Ordinal);
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(QuadraticOracle.Optimum(problem), result.Objective.Value, 1e-7);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1 + 1e-10)]
    public void ProductsThatNoIdentityCancelsStay(double factor)
    {
        var problem = LeaderProblems.Next(new Random(1), Follower.Linear, goods: 3, isNoisy: false);
        int last = problem.Quadratic.Entries.Max(entry => entry.Row), n = problem.VariableCount;
        var uneven = problem.Quadratic.Entries.Select(e => e.Row == last || e.Column == last ? e with { Value = factor * e.Value } : e);
        var model = PairedSystem.From(problem.WithQuadratic(ProblemMatrix.FromEntries(n, n, uneven)));

        Assert.Null(ProductObjective.Of(model, new SolveContext()));
    }

    [SkippableFact]
    public void OutsideLeadersGetTheirOptimaInFewNodes()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(File.ReadLines(Repository.Shared("data/products/expected.tsv")).Skip(1).Select(line => line.Split('\t')), row =>
        {
            var model = ModelFile.Read(Repository.Shared($"data/products/{row[0]}"));
            var result = LcpSolver.Solve(model.Problem, OneThread with { NodeLimit = 2000 });

            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(double.Parse(row[2], CultureInfo.InvariantCulture), model.ObjectiveOf(result).Value, 1e-3);
        });
    }

    [Theory]
    [MemberData(nameof(Rewrites))]
    public void ABoxProgramIsFoundInItsConditionsHoweverTheyAreWritten(string name)
    {
        for (int seed = 0; seed < 15; seed++)
        {
            var random = new Random(seed);
            var program = BoxProgram(random, random.Next(2, 5));
            var conditions = new Rewrite(KktConditions.Of(program, new SolveContext()));
            var problem = name switch
            {
                "decimal units" => conditions.InUnits(() => random.Next(1, 99) * Math.Pow(10, random.Next(-3, 2))).Shuffled(random).Build(),
                "big-M" => conditions.WithBigM(512).Build(),
                _ => Rewrite.Harmless[name](conditions, random).Build(),
            };
            var (result, log) = Logged(problem, OneThread);

            Assert.True(log.Contains("box QP: optimal", StringComparison.Ordinal), $"seed {seed}: {log}");
            Assert.Equal(QuadraticOracle.Optimum(program), result.Objective.Value, 1e-7);
            Assert.True(Verifier.CheckPoint(problem, result.X).Holds);
        }
    }

    [Theory]
    [InlineData("another cost")]
    [InlineData("the worst point")]
    [InlineData("a row that may bind")]
    public void OtherProblemsOverTheSamePointsAreNotTakenForIt(string change)
    {
        var conditions = KktConditions.Of(BoxProgram(new Random(3), 4), new SolveContext());
        var changed = change switch
        {
            "another cost" => new Rewrite(conditions).WithCosts(j => conditions.Objective.Value[j] + (j == 0 ? 1e-6 : 0)),
            "the worst point" => new Rewrite(conditions).WithCosts(j => -conditions.Objective.Value[j]),
            _ => new Rewrite(conditions).WithRow([(0, 1), (1, 1)], double.NegativeInfinity, 0.5),
        };

        Assert.NotNull(BoxConditions.Of(PairedSystem.From(conditions), new SolveContext()));
        Assert.Null(BoxConditions.Of(PairedSystem.From(changed.Build()), new SolveContext()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void AtALimitTheConditionsStillGetAPoint(int pivots)
    {
        var problem = KktConditions.Of(BoxProgram(new Random(5), 40), new SolveContext());
        var result = LcpSolver.Solve(problem, OneThread with { PivotLimit = pivots, NodeLimit = 1 });

        Assert.True(Verifier.CheckPoint(problem, result.X).Holds);
        Assert.False(result.Bound > result.Objective);
    }

    [Fact]
    public void ACheckpointThatHasReachedTheSearchOfTheConditionsGoesOnWithIt()
    {
        using var folder = new ScratchFolder();
        var problem = KktConditions.Of(BoxProgram(new Random(5), 14), new SolveContext());
        var options = OneThread with { CheckpointPath = folder.PathOf("state") };
        var context = (options with { NodeLimit = 3 }).Begin(default);
        using (options.Share(problem, listsAll: false, context))
        {
            Assert.Equal(StopReason.NodeLimit, Planning.Plan.SolveDerived(problem, context).Reason);
        }

        var (resumed, log) = Logged(problem, options);

        Assert.DoesNotContain("box QP", log, StringComparison.Ordinal);
        Assert.Equal(LcpSolver.Solve(problem, OneThread).Objective.Value, resumed.Objective.Value, 1e-7);
    }

    private static (LpccResult Result, string Log) Logged(Lpcc problem, SolveOptions options)
    {
        using var log = new StringWriter();
        return (LcpSolver.Solve(problem, options with { Log = log }), log.ToString());
    }

    private static Lpcc BoxProgram(Random random, int n)
    {
        double Number() => random.Next(1, 50) / (random.Next(2) == 0 ? 10.0 : -10.0);
        double[] Each(Func<double> next) => [.. Enumerable.Range(0, n).Select(_ => next())];
        MatrixEntry[] half =
            [.. Enumerable.Range(0, n).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => new MatrixEntry(i, j, Number())))];
        var (cost, lower, upper) = (Each(Number), Each(() => -random.Next(2)), Each(() => random.Next(1, 4)));
        return Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, n, []), null, null, [], cost, lower, upper)
            .WithQuadratic(ProblemMatrix.FromEntries(n, n, [.. half, .. half.Select(e => new MatrixEntry(e.Column, e.Row, e.Value))]));
    }
}
