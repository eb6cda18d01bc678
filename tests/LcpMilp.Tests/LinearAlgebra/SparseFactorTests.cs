using LcpMilp.Numerics;

namespace LcpMilp.Tests.LinearAlgebra;

public class SparseFactorTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void SolvesBadlyScaledSystemsOfEveryShapeWithoutRefinement(bool symmetric)
    {
        var random = new Random(1);
        var context = new SolveContext();
        SparseFactor? factor = null;
        for (int trial = 0; trial < 150; trial++)
        {
            int n = 1 + random.Next(trial % 3 == 0 ? 12 : 400);
            sbyte[] signs = [.. Enumerable.Range(0, n).Select(_ => (sbyte)((2 * random.Next(2)) - 1))];
            double[] units = [.. signs.Select(_ => Math.Pow(10, random.Next(-6, 7)))], x = [.. units.Select(u => random.NextDouble() / u)];
            var entries = TestMatrices.Dominant(random, signs, symmetric).Entries;
            var scaled = entries.Select(e => e with { Value = e.Value * (units[e.Row] * units[e.Column]) });
            var matrix = ProblemMatrix.FromEntries(n, n, scaled);
            var analysis = SparseAnalysis.Of(matrix, context)!;
            (factor ??= new SparseFactor(analysis, symmetric, context)).Reuse(analysis, symmetric);

            Assert.True(factor.Factorize(matrix.Values, [], new PivotRule(signs)));
            double[] solved = TestMatrices.Times(matrix, x);
            factor.Solve(solved);

            Assert.All(Enumerable.Range(0, n), i => Assert.Equal(x[i] * units[i], solved[i] * units[i], 1e-10));
        }
    }

    [Fact]
    public void TheAnalysisCountsWhatEliminationFillsIn()
    {
        var random = new Random(2);
        for (int trial = 0; trial < 60; trial++)
        {
            int n = 1 + random.Next(70);
            var matrix = TestMatrices.Dominant(random, [.. Enumerable.Repeat((sbyte)1, n)], symmetric: false);
            var analysis = SparseAnalysis.Of(matrix, new SolveContext())!;
            HashSet<int>[] around = [.. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, n)
                .Where(j => j != i && (matrix[i, j] != 0 || matrix[j, i] != 0)).ToHashSet())];
            long entries = 0, work = 0;
            foreach (int pivot in analysis.Sequence)
            {
                entries += around[pivot].Count + 1;
                work += around[pivot].Count * (around[pivot].Count + 1) / 2;
                foreach (int i in around[pivot])
                {
                    around[i].UnionWith(around[pivot]);
                    around[i].ExceptWith([i, pivot]);
                }
            }

            Assert.Equal(Enumerable.Range(0, n), analysis.Sequence.ToArray().Order());
            Assert.Equal((entries, (double)work), (analysis.Entries, analysis.Work));
        }
    }

    [Fact]
    public void AFullRowFillsNothingIn()
    {
        const int n = 5000;
        var arrow = ProblemMatrix.FromEntries(n, n, Enumerable.Range(0, n).Select(j => new MatrixEntry(0, j, 1)));

        Assert.Equal((2 * n) - 1, SparseAnalysis.Of(arrow, new SolveContext())!.Entries);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ThreadsChangeNoBit(bool symmetric)
    {
        var matrix = TestMatrices.Grid(22, 3);
        double[] ones = [.. Enumerable.Repeat(1.0, matrix.RowCount)];
        double[][] solutions = [.. new[] { 1, 3 }.Select(threads =>
        {
            var context = new SolveContext { Threads = threads };
            var factor = new SparseFactor(SparseAnalysis.Of(matrix, context)!, symmetric, context);
            Assert.True(factor.Factorize(matrix.Values, [], default));
            double[] x = TestMatrices.Times(matrix, ones);
            factor.Solve(x);
            return x;
        })];

        Assert.All(solutions[0], value => Assert.Equal(1, value, 1e-11));
        Assert.Equal(solutions[0], solutions[1]);
    }

    [Fact]
    public void APivotOfTheWrongSignFailsUnlessItMayBeReplaced()
    {
        var matrix = ProblemMatrix.FromRows([[1, 2], [2, 1]]);
        var context = new SolveContext();
        var factor = new SparseFactor(SparseAnalysis.Of(matrix, context)!, symmetric: true, context);

        Assert.False(factor.Factorize(matrix.Values, [], default));
        Assert.True(factor.Factorize(matrix.Values, [], new PivotRule(Replacement: 1e-6)));
        Assert.Equal(1, factor.Replaced);
        Assert.True(factor.Factorize(matrix.Values, [], new PivotRule(Signs: [0, 0])));
        Assert.Equal(0, factor.Replaced);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    [InlineData(70)]
    public void APivotThatCancelsIsMeasuredAgainstItsTerms(int copies)
    {
        // Equal equations on one variable: every pivot after the first is the difference of two numbers of size 1e10.
        var entries = Enumerable.Range(1, copies).SelectMany(i => new MatrixEntry[] { new(i, 0, 1), new(0, i, 1) });
        var matrix = ProblemMatrix.FromEntries(copies + 1, copies + 1, entries);
        sbyte[] signs = [1, .. Enumerable.Repeat<sbyte>(-1, copies)];
        var analysis = SparseAnalysis.InOrder(matrix, [.. Enumerable.Range(0, copies + 1)]);
        var factor = new SparseFactor(analysis, symmetric: true, new SolveContext());
        double[] x = [0, .. Enumerable.Repeat(3.0, copies)];

        Assert.True(factor.Factorize(matrix.Values, [.. signs.Select(sign => sign * 1e-10)], new PivotRule(signs) { NoiseShare = 1e-15 }));
        factor.Solve(x);

        Assert.Equal(copies - 1, factor.Replaced);
        Assert.Equal(3, x[0], 1e-9);
    }

    [Fact]
    public void RefinementTakesTheRegularisationOutAgain()
    {
        var saddle = ProblemMatrix.FromRows([[0, 0, 1], [0, 2, 1], [1, 1, 0]]);
        var context = new SolveContext();
        var factor = new SparseFactor(SparseAnalysis.Of(saddle, context)!, symmetric: true, context);
        double[] x = new double[3];

        Assert.True(factor.Factorize(saddle.Values, [1e-6, 1e-6, -1e-6], new PivotRule(Signs: [1, 1, -1])));
        Assert.InRange(factor.Refine([3, 7, 3], x, []), 0, 1e-13);
        Assert.Equal([1, 2, 3], x, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void ACancelledSolveStopsTheAnalysisAndTheFactorisation()
    {
        var matrix = TestMatrices.Grid(16, 3);
        var stopped = new SolveContext { Cancellation = new CancellationToken(canceled: true) };

        Assert.Null(SparseAnalysis.Of(matrix, stopped));
        Assert.False(new SparseFactor(SparseAnalysis.Of(matrix, new SolveContext())!, true, stopped).Factorize(matrix.Values, [], default));
    }
}
