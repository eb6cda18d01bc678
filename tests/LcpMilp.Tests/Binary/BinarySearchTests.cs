using LcpMilp.Binary;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Tests.Solving;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Binary;

/// <summary>The searches on binaries against trying every assignment. Three workers take turns, so that the tree is split between them.</summary>
public sealed class BinarySearchTests
{
    private const int Workers = 3;

    private static readonly (PairedSystem System, BinaryProgram Program, bool IsSolvable)[] Cases = [.. MakeCases()];

    [Fact]
    public void ClauseLearningAgrees() => AssertAgrees((_, program, context) =>
    {
        var pool = new WorkPool();
        var exchange = new ClauseExchange();
        return () => new ClauseLearning(program, pool, exchange, context);
    });

    [Fact]
    public void MeetInTheMiddleAgrees() => AssertAgrees((_, program, context) =>
        (MeetingRounds.For(program, context), new WorkPool()) is ({ } rounds, var pool) ? () => new MeetInTheMiddle(rounds, pool, context) : null);

    [Fact]
    public void LatticeSearchAgrees() => AssertAgrees((_, program, context) =>
    {
        var (pool, stream) = (new WorkPool(), 0);
        return () => new LatticeSearch(program, pool, context, stream++);
    });

    [Fact]
    public void SharedRefutationAgrees() => AssertAgrees((system, program, context) =>
    {
        var pool = new WorkPool();
        var engine = new Engine(Scaling.Of(system), context);
        return () => new SharedRefutation(engine, new Vertex(engine.System), new BitsCheck(program), pool);
    });

    [Fact]
    public void ClauseLearningRefutesAPigeonholeProblemThatNeedsClausesSharedAndDropped()
    {
        const int holes = 8, count = holes * (holes + 1);
        int[] Row(Func<int, int> weight) => [.. Enumerable.Range(0, count).Select(weight)];
        var problem = StructuredProblems.Binaries(count, [
            .. Enumerable.Range(0, holes + 1).Select(pigeon => (Row(j => j / holes == pigeon ? 1 : 0), -1)),
            .. Enumerable.Range(0, holes).Select(hole => (Row(j => j % holes == hole ? -1 : 0), 1))]);
        var context = new SolveContext();
        var program = BinaryProgram.From(Recipe.ForAnyPoint.Current(PairedSystem.From(problem), context).Blocks.Single().Model, 1e-9);
        var (pool, exchange) = (new WorkPool(), new ClauseExchange());

        var outcome = TakeTurns([new ClauseLearning(program, pool, exchange, context), new ClauseLearning(program, pool, exchange, context)]);

        Assert.Equal(SolveStatus.NoSolution, outcome.Status);
        Assert.True(context.Nodes > 4000);
    }

    [Fact]
    public void MeetInTheMiddleGivesUpWhereOtherRowsRejectAllItsMatches()
    {
        // Half of 40 bits are set, but the odd ones and the even ones may each have only 9.
        int[] Row(Func<int, int> weight) => [.. Enumerable.Range(0, 40).Select(weight)];
        var problem = StructuredProblems.Binaries(40, [(Row(_ => 1), -20), (Row(_ => -1), 20), (Row(j => -(j % 2)), 9), (Row(j => (j % 2) - 1), 9)]);
        var context = new SolveContext();
        var program = BinaryProgram.From(Recipe.ForAnyPoint.Current(PairedSystem.From(problem), context).Blocks.Single().Model, 1e-9);

        Assert.Equal(StopReason.IncompleteMethod, TakeTurns([new MeetInTheMiddle(MeetingRounds.For(program, context), new WorkPool(), context)]).Reason);
        Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(problem).Status);
    }

    private static void AssertAgrees(Func<PairedSystem, BinaryProgram, SolveContext, Func<ISearch>> prepare)
    {
        int[] seen = [0, 0];
        foreach (var (system, program, isSolvable) in Cases)
        {
            if (prepare(system, program, new SolveContext()) is { } build)
            {
                var outcome = TakeTurns([.. Enumerable.Range(0, Workers).Select(_ => build())]);
                Assert.Equal(isSolvable ? SolveStatus.Solved : SolveStatus.NoSolution, outcome.Status);
                Assert.True(!isSolvable || Satisfies(system, outcome.Point));
                seen[isSolvable ? 1 : 0]++;
            }
        }

        Assert.All(seen, count => Assert.True(count > 50, $"only {count} cases of one outcome"));
    }

    private static Outcome TakeTurns(List<ISearch> searches)
    {
        for (int turn = 0; ; turn++)
        {
            var search = searches[turn % searches.Count];
            if (search.Advance() is { } outcome && (outcome.IsSettled || (searches.Remove(search) && searches.Count == 0)))
            {
                return outcome;
            }
        }
    }

    private static bool Satisfies(PairedSystem system, double[] x) =>
        Enumerable.Range(0, system.Rows).All(i => Residuals.Row(system.Matrix, i, system.Constant[i], x).Value is var value
            && value >= system.Lower[system.Columns + i] && value <= system.Upper[system.Columns + i])
        && system.Pairs.All(pair => x[pair.First.Variable] == system.Anchor(pair.First) || x[pair.Second.Variable] == system.Anchor(pair.Second));

    private static IEnumerable<(PairedSystem, BinaryProgram, bool)> MakeCases()
    {
        var random = new Random(10);
        for (int k = 0; k < 1000; k++)
        {
            int n = random.Next(3, k % 20 == 0 ? 17 : 13), m = random.Next(1, 6), range = random.Next(3) == 0 ? 2 : 30, factor = random.Next(1, 4);
            double[][] a = [.. Enumerable.Range(0, m).Select(_ => Enumerable.Range(0, n).Select(_ => 0.25 * factor * random.Next(-range, range)).ToArray())];
            double[] low = [.. a.Select(_ => 0.25 * random.Next(-range, range))];
            var pairs = Enumerable.Range(0, n).Select(j => new Pair(Side.Lower(j), Side.Upper(j)))
                .Concat(Enumerable.Range(1, random.Next(n)).Select(j => new Pair(new Side((2 * j) + random.Next(2)), new Side(random.Next(2 * j)))));
            var system = new PairedSystem(
                ProblemMatrix.FromRows(a),
                new double[m],
                [.. new double[n], .. low],
                [.. Enumerable.Repeat(1.0, n), .. low.Select(bound => bound + new[] { 0, 0, 3, double.PositiveInfinity }[random.Next(4)])],
                [.. pairs]);
            bool isSolvable = Enumerable.Range(0, 1 << n).Any(bits => Satisfies(system, [.. Enumerable.Range(0, n).Select(j => (double)(bits >> j & 1))]));
            yield return (system, BinaryProgram.From(system, 1e-9), isSolvable);
        }
    }

    private sealed class BitsCheck(BinaryProgram program) : IPointCheck
    {
        public bool Accepts(ReadOnlySpan<double> point) => program.IsSatisfiedBy([.. point.ToArray().Select(x => x > 0.5)]);
    }
}
