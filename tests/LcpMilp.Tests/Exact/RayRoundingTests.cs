using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Exact;

public class RayRoundingTests
{
    [Fact]
    public void RaysOfDenseRealDataHoldWithoutAnExactSolve()
    {
        var random = new Random(31);
        int rays = 0;
        for (int k = 0; k < 50; k++)
        {
            double[] Row() => [.. Enumerable.Range(0, 30).Select(j => j < 10 ? random.NextDouble() - 0.5 : 0)];
            var problem = Lcp.FromRows([.. Enumerable.Range(0, 30).Select(_ => Row())], Row().Select(value => value + 0.02));
            var engine = new Engine(Scaling.Of(PairedSystem.From(problem)), new SolveContext());
            using var vertex = new Vertex(engine.System);
            if (engine.Restore(vertex) == LpStatus.Infeasible)
            {
                rays++;
                Assert.True(new RayRounding(engine.Scaling).TryRound(engine.Farkas.Ray, vertex));
            }
        }

        Assert.InRange(rays, 25, 50);
    }

    [Theory]
    [InlineData(1e-300, -1, false)]
    [InlineData(-1e-300, -1, true)]
    [InlineData(0, -1e-300, true)]
    [InlineData(0, 0, false)]
    public void ATermThatFloatingPointLosesStillDecides(double entry, double constant, bool holds)
    {
        var system = PairedSystem.From(Lcp.FromRows([[0.1, 0, 0], [entry, 0, 0], [-0.1, 0, 0]], [0.3, constant, -0.3]));
        var ones = new IndexedVector(3);
        Array.ForEach([0, 1, 2], row => ones.Append(row, 1));
        Assert.Equal(holds, new RayCheck(system).Holds(ones, system.Lower, system.Upper));
    }
}
