using LcpMilp.Classical;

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

    private static Outcome Run(MixedLcp problem, SolveContext context) =>
        new GaussSeidel(problem, [.. Enumerable.Range(0, problem.Order).Select(i => problem.M[i, i])], start: null).Run(new AnswerCheck(problem, context), context, 200);

    private static Lcp Dominant(Random random, int order, double unit) => Lcp.FromEntries(
        Enumerable.Range(0, order).SelectMany(i => Enumerable.Range(0, 6).Select(_ => new MatrixEntry(i, random.Next(order), unit * random.Next(-5, 6))).Append(new(i, i, unit * 50))),
        Enumerable.Range(0, order).Select(_ => unit * random.Next(-9, 5)));
}
