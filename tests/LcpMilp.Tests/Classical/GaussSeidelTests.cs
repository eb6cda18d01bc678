using LcpMilp.Certify;
using LcpMilp.Engines;

namespace LcpMilp.Tests.Classical;

public sealed class GaussSeidelTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(40)]
    [InlineData(-40)]
    public void AutoSolvesALargeDominantMatrixWhoseFactorsWouldFillIn(int exponent)
    {
        var problem = Dominant(new Random(1), 30_000, Math.ScaleB(1, exponent));

        var result = LcpSolver.Solve(problem, new SolveOptions { PivotLimit = 200 });

        Assert.Equal((SolveStatus.Solved, "gauss-seidel"), (result.Status, result.Method));
        Assert.InRange(result.Residual.Value, 0, 1e-13);
    }

    [Fact]
    public void ItFindsTheOneSolutionThatPivotingFindsWithinAnyBounds()
    {
        var random = new Random(2);
        for (int k = 0; k < 300; k++)
        {
            var plain = Dominant(random, 1 + (k % 12), 1);
            var problem = plain.WithBounds(
                plain.Q.Select(_ => new[] { 0, -0.125, 0.125, double.NegativeInfinity }[random.Next(4)]),
                plain.Q.Select(_ => new[] { 0.125, 1, double.PositiveInfinity }[random.Next(3)]));

            double[] found = Run(problem, new SolveContext()).Point;

            Assert.Equal(LcpSolver.Solve(problem, new SolveOptions { Method = Method.Enqp }).Z, found, (a, b) => Math.Abs(a - b) < 1e-12);
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(-3)]
    [InlineData(-1e200)]
    public void ItGivesUpSoonWhereTheIterateRunsAway(double coupling)
    {
        var problem = Lcp.FromRows([[1, coupling], [coupling, 1]], q: [-1, -1]).AsMixed();
        var context = new SolveContext();

        Assert.Equal(StopReason.IncompleteMethod, Run(problem, context).Reason);
        Assert.InRange(context.Pivots, 1, 20);
    }

    [Fact]
    public void OverRelaxationSolvesAnObstacleProblemInThreeDimensions()
    {
        const int side = 25, order = side * side * side;
        var links = new[] { 1, side, side * side }.SelectMany(step => Enumerable.Range(0, order).Where(i => i / step % side > 0).Select(i => (i, i - step)));
        var entries = links.SelectMany(link => new MatrixEntry[] { new(link.Item1, link.Item2, -1), new(link.Item2, link.Item1, -1) });
        var problem = Lcp.FromEntries(entries.Concat(Enumerable.Range(0, order).Select(i => new MatrixEntry(i, i, 6))), Enumerable.Range(0, order).Select(i => (i % 7) - 3.5));

        // Plain sweeps would need over 2,000.
        var result = LcpSolver.Solve(problem, new SolveOptions { PivotLimit = 400 });

        Assert.Equal((SolveStatus.Solved, "gauss-seidel"), (result.Status, result.Method));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AutoFindsAStationaryPointOfANonconvexProgramInABox(bool withMultipliers)
    {
        var random = new Random(3);
        for (int n = 20; n <= 200; n += 20)
        {
            var half = Enumerable.Range(0, n * n).Select(k => new MatrixEntry(k / n, k % n, random.Next(-99, 100) / 64.0)).ToArray();
            var program = Lcp.FromEntries([.. half, .. half.Select(e => new MatrixEntry(e.Column, e.Row, e.Value))], Enumerable.Range(0, n).Select(_ => random.NextDouble() - 0.5));
            var bounds = Enumerable.Range(0, n).SelectMany(i => new MatrixEntry[] { new(i, n + i, 2), new(n + i, i, -3) });
            var options = new SolveOptions { NodeLimit = 0 };

            var result = withMultipliers
                ? LcpSolver.Solve(Lcp.FromEntries([.. program.M.Entries, .. bounds], [.. program.Q, .. Enumerable.Repeat(1.0, n)]), options)
                : LcpSolver.Solve(program.WithBounds(null, Enumerable.Repeat(1.0, n)), options);

            Assert.Equal(SolveStatus.Solved, result.Status);
        }
    }

    private static Outcome Run(MixedLcp problem, SolveContext context) =>
        GaussSeidel.For(problem, start: null).Run(new AnswerCheck(problem, context), context, 200);

    private static Lcp Dominant(Random random, int order, double unit) => Lcp.FromEntries(
        Enumerable.Range(0, order).SelectMany(i => Enumerable.Range(0, 6).Select(_ => new MatrixEntry(i, random.Next(order), unit * random.Next(-5, 6))).Append(new(i, i, unit * 50))),
        Enumerable.Range(0, order).Select(_ => unit * random.Next(-9, 5)));
}
