namespace LcpMilp.Tests.Explaining;

public sealed class DerivativeTests
{
    private const double Step = 1e-6;

    private static readonly SolveOptions Precise = new() { Threads = 1, Tolerance = 1e-13 };

    [Theory]
    [InlineData(12, false, false)]
    [InlineData(12, false, true)]
    [InlineData(30, true, true)]
    [InlineData(150, false, false)]
    [InlineData(150, false, true)]
    [InlineData(150, true, false)]
    public void ProductsAgreeWithFiniteDifferencesAndWithEachOther(int order, bool isSymmetric, bool isMixed) =>
        Assert.All(Enumerable.Range(0, 10), seed =>
        {
            var random = new Random(seed);
            var problem = Definite(random, order, isSymmetric, isMixed);
            double[] dq = Vector(random, order), g = Vector(random, order);
            var dM = ProblemMatrix.FromEntries(order, order, problem.M.Entries.Select(e => e with { Value = random.NextDouble() - 0.5 }));
            using var derivative = Derivative.At(problem, LcpSolver.Solve(problem, Precise).Z);
            var (dz, (gq, gM)) = (derivative.Forward(dq, dM), derivative.Backward(g));

            Assert.False(derivative.IsOneSided);
            Assert.Contains(dz, rate => rate != 0);
            AssertNear(Difference(problem, dq, dM, -Step, Step), [.. dz]);
            Assert.Equal(g.Zip(dz, (a, b) => a * b).Sum(),
                gq.Zip(dq, (a, b) => a * b).Sum() + dM.Entries.Sum(e => e.Value * gM[e.Row, e.Column]), 1e-9);
        });

    [Fact]
    public void AtADegeneratePointEachSideHasItsOwnRate() => Assert.All(Enumerable.Range(0, 30), seed =>
    {
        var random = new Random(seed);
        var m = Definite(random, 9, isSymmetric: false, isMixed: false).M;
        double[] z = [1, 2, 3, 0, 0, 0, 0, 0, 0], w = [0, 0, 0, 0, 0, 0, 1, 1, 1], dq = Vector(random, 9);
        var problem =
            Lcp.FromMatrix(m, w.Select((value, i) => value - z.Select((x, j) => m[i, j] * x).Sum())).WithBounds(new double[9], null);
        using var derivative = Derivative.At(problem, z);
        var zero = ProblemMatrix.FromEntries(9, 9, []);

        Assert.True(derivative.IsOneSided);
        AssertNear(Difference(problem, dq, zero, 0, Step), [.. derivative.Forward(dq)]);
        AssertNear(Difference(problem, dq, zero, -Step, 0), [.. derivative.Forward(dq.Select(x => -x)).Select(x => -x)]);
    });

    [Fact]
    public void TheExampleOfTheManual()
    {
        var problem = Lcp.FromRows([[3, -1], [-1, 3]], q: [-36, 16]);
        using var derivative = Derivative.At(problem, LcpSolver.Solve(problem).Z);
        var dz = derivative.Forward(dq: [-3, 0]);
        var (gq, gM) = derivative.Backward(g: [3, 0]);
        AssertNear([1, 0, -1, 0, -12], [.. dz, .. gq, gM[0, 0]]);
    }

    [Fact]
    public void WhatHasNoDerivativeIsRefused()
    {
        var problem = Lcp.FromRows([[1, 1], [1, 1]], [-2, -2]);
        Assert.Contains(
            "singular", Assert.Throws<UnsupportedSolveException>(() => Derivative.At(problem, [1, 1])).Message, StringComparison.Ordinal);
        Assert.Contains(
            "no solution", Assert.Throws<InvalidProblemException>(() => Derivative.At(problem, [1, 2])).Message, StringComparison.Ordinal);
        Assert.Throws<InvalidProblemException>(() => Derivative.At(problem, [1]));
        using var atFold = Derivative.At(Lcp.FromRows([[-1]], [0]), [0]);
        Assert.Throws<UnsupportedSolveException>(() => atFold.Forward([-1]));
    }

    private static double[] Vector(Random random, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => (2 * random.NextDouble()) - 1)];

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), each => Assert.Equal(each.First, each.Second, 1e-5 * (1 + Math.Abs(each.First))));

    /// <summary>A positive diagonal, and either a weak symmetric part or a strong skew one, which makes the LU exchange columns.</summary>
    private static MixedLcp Definite(Random random, int order, bool isSymmetric, bool isMixed)
    {
        List<MatrixEntry> entries = [.. Enumerable.Range(0, order).Select(i => new MatrixEntry(i, i, 1 + random.NextDouble()))];
        for (int k = 0; k < 2 * order; k++)
        {
            var (i, j, value) = (random.Next(order), random.Next(order), (random.NextDouble() - 0.5) * (isSymmetric ? 0.2 : 20));
            entries.AddRange(new MatrixEntry(i, j, value), new MatrixEntry(j, i, isSymmetric ? value : -value));
        }

        double[] lower = [.. Enumerable.Range(0, order).Select(i => isMixed && i % 3 == 0 ? double.NegativeInfinity : 0)];
        double[] upper = [.. Enumerable.Range(0, order).Select(i => isMixed && i % 2 == 0 ? 0.1 : double.PositiveInfinity)];
        return Lcp.FromEntries(entries, Vector(random, order)).WithBounds(lower, upper);
    }

    private static double[] Difference(MixedLcp problem, double[] dq, ProblemMatrix dM, double from, double to)
    {
        double[] SolutionAt(double t) => [.. LcpSolver.Solve(
            Lcp.FromEntries(
                problem.M.Entries.Concat(dM.Entries.Select(e => e with { Value = t * e.Value })), problem.Q.Zip(dq, (q, d) => q + (t * d)))
                .WithBounds(problem.Lower, problem.Upper),
            Precise).Z];
        double[] rates = [.. SolutionAt(to).Zip(SolutionAt(from), (after, before) => (after - before) / (to - from))];
        Assert.Equal(problem.Order, rates.Length);
        return rates;
    }
}
