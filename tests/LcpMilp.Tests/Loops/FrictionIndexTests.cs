using LcpMilp.Engines;

namespace LcpMilp.Tests.Loops;

public sealed class FrictionIndexTests
{
    private const double Inf = double.PositiveInfinity;

    [Theory]
    [InlineData(-3, 3)]
    [InlineData(-8, 5)]
    [InlineData(8, -5)]
    public void ABlockSticksOrSlidesAtItsLimit(double push, double friction)
    {
        var block = Lcp.FromRows([[1, 0], [0, 1]], [-10, push]).WithBounds([0, -0.5], [Inf, 0.5]).WithFriction([null, 0]);

        var result = LcpSolver.Solve(block);

        Assert.Equal([10, friction], result.Z, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([0, push + friction], result.W, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.False(Verifier.CheckPoint(block, [10, 0.5]).Holds);
    }

    /// <summary>M is singular, with joints and capped normals. The coefficients are even, uneven, one-sided, equal or zero.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1e-4)]
    [InlineData(1e5)]
    public void RandomContactsMeetTheBoundsThatTheirOwnForcesSet(double scale)
    {
        (double, double)[] coefficients = [(-0.6, 0.6), (-0.3, 0.3), (-0.2, 0.7), (0, 0.4), (-0.4, 0), (0, 0), (0.1, 0.3), (-0.1, -0.1)];
        var random = new Random(1);
        for (int k = 0; k < 80; k++)
        {
            bool isEven = k % 2 == 0;
            int order = 3 * (1 + (k % 6)), freedoms = isEven ? 6 : order + 6;
            double[][] j = [.. Enumerable.Range(0, order * freedoms).Select(_ => random.NextDouble() - 0.5).Chunk(freedoms)];
            double[] v = [.. j[0].Select(_ => random.NextDouble() - 0.5)];
            static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();
            (double Low, double High) Bounds(int i) => i % 3 > 0
                ? coefficients[random.Next(isEven ? 2 : coefficients.Length)]
                : (0, isEven ? Inf : 1 / scale);
            var bounds = Enumerable.Range(0, order).Select(Bounds).ToList();
            var problem = Lcp.FromRows([.. j.Select(a => j.Select(b => scale * Dot(a, b)).ToArray())], j.Select(a => Dot(a, v)))
                .WithBounds(bounds.Select(b => b.Low), bounds.Select(b => b.High))
                .WithFriction(Enumerable.Range(0, order).Select(i => i % 3 == 0 ? (int?)null : i - (i % 3)));

            var result = LcpSolver.Solve(problem, new SolveOptions { Threads = 1 });

            Assert.Equal(SolveStatus.Solved, result.Status);
            Assert.True(Verifier.CheckPoint(problem, result.Z).Holds, $"problem {k}: {Verifier.CheckPoint(problem, result.Z)}");
            for (int i = 0; i < order; i++)
            {
                double normal = i % 3 == 0 ? 1 : result.Z[i - (i % 3)], low = bounds[i].Low * normal, high = bounds[i].High * normal;
                Assert.InRange(result.Z[i], low, high);
                Assert.True((result.W[i] < 1e-8 || result.Z[i] == low) && (result.W[i] > -1e-8 || result.Z[i] == high));
            }
        }
    }

    /// <summary>Painlevé's rod: sliding friction pulls the contact into the ground faster than its normal force pushes it out.</summary>
    [Fact]
    public void AProblemWithoutASolutionIsToldSo()
    {
        var rod = Lcp.FromRows([[1, 2], [0, 0]], [-1, 1]).WithBounds([0, -1], [Inf, 1]).WithFriction([null, 0]);

        Assert.Equal(SolveStatus.NoSolution, LcpSolver.Solve(rod).Status);
    }

    [Fact]
    public void AReusableSolverTakesItWithEachStep()
    {
        var solver = new ReusableSolver();
        for (int push = 0; push < 10; push++)
        {
            solver.Step([1, 0, 0, 1], [-10, -push], new() { Lower = [0, -0.5], Upper = [Inf, 0.5], FrictionIndex = [null, 0] });

            Assert.Equal(Math.Min(push, 5), solver.Z[1], 1e-12);
            Assert.Equal(ProximalNewton.Name, solver.Method);
        }

        solver.Solve([1, 0, 0, 1], [-10, -9], [0, -0.5], [Inf, 0.5]);
        Assert.Equal([10, 0.5], solver.Z.ToArray());
    }

    [Fact]
    public void ABadIndexIsRefusedWithItsCause()
    {
        var mixed = Lcp.FromRows([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [1, 1, 1]).WithBounds([0, -1, 0], [Inf, 1, 1]);
        void Refused(string phrase, params int?[] index) =>
            Assert.Contains(phrase, Assert.Throws<InvalidProblemException>(() => mixed.WithFriction(index)).Message);

        Refused("frictionIndex has 2 entries", null, 0);
        Refused("frictionIndex[1] is 3, but the variables are numbered from 0 to 2", null, 3, null);
        Refused("cannot scale its own", null, 1, null);
        Refused("variable 2 has a friction index itself", null, 2, 0);
        Refused("lower[1] must not be negative", null, null, 1);
        Refused("must be finite", 2, null, null);
    }
}
