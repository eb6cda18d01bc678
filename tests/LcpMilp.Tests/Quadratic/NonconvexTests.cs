using LcpMilp.Certify;
using LcpMilp.Numerics;
using LcpMilp.Quadratics;

namespace LcpMilp.Tests.Quadratic;

/// <summary>The semidefinite bounds and the search on them, against the enumeration of all faces and against the stationary points.</summary>
public sealed class NonconvexTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void TinyProblemsWithPairsAndIntegersAgreeWithEveryFace(bool inTenths, bool inOtherUnits)
    {
        int settled = 0, cases = 0;
        for (int seed = 0; seed < 250; seed++)
        {
            var problem = Boxed(RandomQuadratics.Tiny(seed, isConvex: false, withIntegers: seed % 2 == 1, inTenths));
            double costUnit = inOtherUnits ? Math.Pow(10, (seed % 9) - 4) : 1;
            var stated = inOtherUnits ? RandomQuadratics.InOtherUnits(problem, seed, costUnit) : problem;
            if (problem.Quadratic is null || BySemidefiniteBounds(stated) is not { } outcome)
            {
                continue;
            }

            double optimum = QuadraticOracle.Optimum(problem), slack = 1e-7 * Math.Max(1, Math.Abs(optimum));
            double found = outcome.Point is null ? double.PositiveInfinity : stated.ObjectiveAt(outcome.Point) / costUnit;
            Assert.False(outcome.Bound / costUnit > optimum + slack, $"the bound of seed {seed}");
            Assert.True(!outcome.IsSettled || found == optimum || Math.Abs(found - optimum) < slack, $"seed {seed}: {found} for {optimum}");
            (cases, settled) = (cases + 1, settled + (outcome.IsSettled ? 1 : 0));
        }

        Assert.InRange(cases, 100, 250);
        Assert.InRange(settled, cases - 2, cases);
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(3, 0, 1)]
    [InlineData(3, 3, 2)]
    public void LargerProblemsAgreeWithTheirStationaryPoints(int rows, int pairs, int threads)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var problem = Dense(new Random(seed), 9, rows, pairs);
            var context = new SolveContext();
            var points = new StationaryPoints(each => new AnswerCheck(each, context), each => Planning.Plan.SolveDerived(each, context), context);

            var (expected, outcome) = (points.Minimise(problem), BySemidefiniteBounds(problem, threads));

            Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (expected.Status, outcome.Status));
            Assert.Equal(problem.ObjectiveAt(expected.Point), problem.ObjectiveAt(outcome.Point), 1e-7);
        }
    }

    [Theory]
    [InlineData(40, 0)]
    [InlineData(25, 8)]
    public void AStoppedSearchHasAPointAndABoundAndGoesOn(int order, int rows)
    {
        using var folder = new ScratchFolder();
        var problem = Dense(new Random(order), order, rows, pairs: 0);
        var options = OneThread with { CheckpointPath = folder.PathOf("state") };

        var stopped = LcpSolver.Solve(problem, options with { PivotLimit = LcpSolver.Solve(problem, OneThread).Pivots / 2 });
        var resumed = LcpSolver.Solve(problem, options);

        Assert.Equal((SolveStatus.Optimal, NonconvexObjective.Name, null), (resumed.Status, resumed.Method, resumed.Detail));
        Assert.Equal(StopReason.PivotLimit, stopped.Reason);
        Assert.InRange(resumed.Objective.Value, stopped.Bound.Value, stopped.Objective.Value);
        Assert.InRange(resumed.Objective.Value - resumed.Bound.Value, 0, 1.001e-9 * Math.Abs(resumed.Objective.Value));
    }

    /// <summary>Least squares of low rank with a planted fit. Rounding leaves Q indefinite, and no variable has an upper bound.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void AConvexObjectiveWithFewDigitsSoonHasAGoodPoint(int decimals)
    {
        const int n = 60, rank = 12;
        var random = new Random(decimals);
        int[] all = [.. Enumerable.Range(0, n)];
        double[][] factor = [.. Enumerable.Range(0, rank).Select(_ => all.Select(_ => random.NextDouble()).ToArray())];
        double[] planted = [.. all.Select(j => j % 2 * random.NextDouble())];
        double[][] gram = [.. all.Select(i => all.Select(j => Math.Round(factor.Sum(row => row[i] * row[j]), decimals)).ToArray())];
        var pairs = all.Where(int.IsEvenInteger).Select(j => new ComplementaryPair(j, j + 1));
        var cost = gram.Select(row => -all.Sum(j => row[j] * planted[j]));
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, n, []), [], [], pairs, cost).WithQuadratic(ProblemMatrix.FromRows(gram));

        var result = LcpSolver.Solve(problem, OneThread with { PivotLimit = 3000 });

        Assert.False(Models.Convexity.Holds(problem.Quadratic, new SolveContext()));
        Assert.Equal(1, result.Objective.Value / problem.ObjectiveAt(planted), 1e-4);
        Assert.False(result.Bound > problem.ObjectiveAt(planted));
    }

    /// <summary>Each maximum clique of a graph gives a minimum, and those of this cycle's square are many.</summary>
    [Fact]
    public void TiedMinimaAreAllClosed()
    {
        const int n = 8;
        var edges = from i in Enumerable.Range(0, n) from step in new[] { 1, 2, n - 2, n - 1 } select new MatrixEntry(i, (i + step) % n, -1);
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[.. Enumerable.Repeat(1.0, n)]]), [1], [1], [], new double[n])
            .WithQuadratic(ProblemMatrix.FromEntries(n, n, edges));

        var (result, alone) = (LcpSolver.Solve(problem, OneThread), BySemidefiniteBounds(problem));

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.NotEqual(StopReason.NodeLimit, alone.Reason);
        Assert.InRange(alone.Bound.Value, (-1.0 / 3) - 1e-4, (-1.0 / 3) + 1e-15);
        Assert.Equal(-1.0 / 3, result.Objective.Value, 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(13)]
    public void EigenvectorsGiveBackTheMatrix(int order)
    {
        var (random, eigen) = (new Random(order), new SymmetricEigen(order + 3));
        double[] factors = [.. Enumerable.Range(0, order).Select(_ => random.NextDouble())];
        double Entry(int i, int j) => (factors[i] * factors[j]) - (Math.Abs(i - j) == 3 ? 1 : 0);
        var places = Enumerable.Range(0, order * order).Select(k => Math.DivRem(k, order)).ToList();
        places.ForEach(at => eigen.Matrix[at.Quotient, at.Remainder] = Entry(at.Quotient, at.Remainder));

        eigen.Run(order);

        Assert.Equal(eigen.Values[..order].OrderDescending(), eigen.Values[..order]);
        Assert.All(places, at => Assert.Equal(
            Entry(at.Quotient, at.Remainder),
            Enumerable.Range(0, order).Sum(k => eigen.Values[k] * eigen.Vectors[k, at.Quotient] * eigen.Vectors[k, at.Remainder]),
            1e-13));
    }

    private static Outcome BySemidefiniteBounds(Lpcc problem, int threads = 1)
    {
        var context = new SolveContext { Threads = threads, NodeLimit = 5000 };
        return NonconvexObjective.Of(problem, context).Objective?.Minimise(null, new AnswerCheck(problem, context), context);
    }

    private static Lpcc Boxed(Lpcc problem)
    {
        var linear = Lpcc.FromMatrix(
            problem.Constraints,
            problem.RowLower,
            problem.RowUpper,
            problem.Pairs,
            problem.Objective,
            problem.Lower.Select(bound => Math.Max(bound, -4)),
            problem.Upper.Select(bound => Math.Min(bound, 5))).WithIntegers(problem.Integers);
        return problem.Quadratic is null ? linear : linear.WithQuadratic(problem.Quadratic);
    }

    /// <summary>The origin is a point.</summary>
    private static Lpcc Dense(Random random, int order, int rows, int pairs)
    {
        double[] Row() => [.. Enumerable.Range(0, order).Select(_ => random.Next(-50, 51) / 10.0)];
        var entries = Enumerable.Range(0, rows).SelectMany(i => Row().Select((value, j) => new MatrixEntry(i, j, value)));
        return Lpcc.FromMatrix(
                ProblemMatrix.FromEntries(rows, order, entries),
                Enumerable.Range(0, rows).Select(i => i == 0 ? 0 : double.NegativeInfinity),
                Enumerable.Range(0, rows).Select(i => 0.7 * i),
                Enumerable.Range(0, pairs).Select(k => new ComplementaryPair(k, k + pairs)),
                Row(),
                upper: Enumerable.Repeat(1.0, order))
            .WithQuadratic(ProblemMatrix.FromRows([.. Enumerable.Range(0, order).Select(_ => Row())]));
    }
}
