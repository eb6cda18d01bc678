using LcpMilp.Certify;
using LcpMilp.Engines;

namespace LcpMilp.Tests.Loops;

public sealed class BandTests
{
    /// <summary>The free boundary of the first step moves by thousands of nodes.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnAmericanPutTakesAFewPassesInAnyOrder(bool isShuffled)
    {
        var put = Put(nodes: 50_000, isShuffled);

        var result = LcpSolver.Solve(put);

        Assert.Equal((SolveStatus.Solved, BandElimination.Name), (result.Status, result.Method));
        Assert.InRange(result.Pivots!.Value, 1, 2);
        Assert.True(Verifier.CheckPoint(put, result.Z).Holds);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWarmStepOfAPutIsOnePassAndAllocatesNothing(bool isShuffled)
    {
        var put = Put(nodes: 5000, isShuffled);
        var solver = new ReusableSolver();
        double[] q = [.. put.Q], start = [.. put.Lower];
        int quietSteps = 0;
        for (int step = 0; step < 20; step++)
        {
            var own = new StepOptions { Lower = put.Lower.AsSpan(), Start = start, TimeLimit = TimeSpan.FromMinutes(1 + step) };
            long before = GC.GetAllocatedBytesForCurrentThread();
            solver.Step(put.M, q, own);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            // A collection that another test causes adds to this thread's count.
            quietSteps += allocated == 0 ? 1 : 0;
            Assert.True(step == 0 || solver.Pivots == 1, $"{solver.Pivots} passes");
            Assert.Equal(LcpSolver.Solve(put.WithQ(q)).Z, start = [.. solver.Z], (a, b) => Math.Abs(a - b) < 1e-8);
            q = Array.ConvertAll(start, value => -value);
        }

        Assert.InRange(quietSteps, 15, 19);
    }

    /// <summary>Many free boundaries, bounds on either side, drift, and rows in any units.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void MMatricesWithObstaclesAreSolvedFromAnyStart(int width)
    {
        const int order = 2000;
        var random = new Random(width);
        for (int k = 0; k < 12; k++)
        {
            var (drift, wave) = (0.01 * (k % 3), 0.003 + (0.05 * random.NextDouble()));
            double[] units = [.. Enumerable.Range(0, order).Select(_ => k % 4 == 3 ? Math.Pow(10, random.Next(-3, 4)) : 1)];
            var entries = Enumerable.Range(0, order).SelectMany(i => Enumerable.Range(i - width, (2 * width) + 1)
                .Where(j => j is >= 0 and < order)
                .Select(j => new MatrixEntry(i, j, units[i] * (i == j ? (2 * width) + 1e-4 : -1 + (drift * Math.Sign(j - i))))));
            double[] lower = [.. Enumerable.Range(0, order).Select(i => Math.Sin(wave * i) + (0.3 * Math.Sin(3.7 * wave * i)))];
            var problem = Lcp.FromEntries(entries, units.Select(unit => 1e-4 * unit))
                .WithBounds(lower, k % 2 == 0 ? null : lower.Select(l => l + 1));
            double[]? start = k < 6 ? null : [.. lower.Select(_ => 4 * random.NextDouble())];

            var result = LcpSolver.Solve(problem, new SolveOptions { Start = start });

            Assert.Equal(BandElimination.Name, result.Method);
            Assert.InRange(result.Pivots!.Value, 1, 30);
            Assert.True(Verifier.CheckPoint(problem, result.Z).Holds);
        }
    }

    [Fact]
    public void ABandThatIsNoPMatrixGoesOnToOtherMethods()
    {
        var beside = Enumerable.Range(1, 99).SelectMany(i => new MatrixEntry[] { new(i, i - 1, -1), new(i - 1, i, -1) });
        var floating = Lcp.FromEntries(
            [.. beside, .. Enumerable.Range(0, 100).Select(i => new MatrixEntry(i, i, i is 0 or 99 ? 1 : 2))],
            Enumerable.Repeat(-0.1, 100));

        Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(floating).Status);
    }

    [Fact]
    public void DominanceVouchesOnlyForPointsThatItsMarginConfines()
    {
        var m = ProblemMatrix.FromRows([[1001, -1000], [-1000, 1001]]);

        Assert.True(DiagonalDominance.Confines(m, [5, 10], miss: 5e-9, share: 1e-9));
        Assert.False(DiagonalDominance.Confines(m, [5, 10], miss: 2e-8, share: 1e-9));
        Assert.False(DiagonalDominance.Confines(ProblemMatrix.FromRows([[1, -1], [-1, 1]]), [1e15, 1e15], miss: 0, share: 1e-9));
        Assert.False(DiagonalDominance.Confines(ProblemMatrix.FromRows([[-3, 1], [1, 3]]), [1, 1], miss: 0, share: 1e-9));
    }

    /// <summary>The first implicit step of Black and Scholes, on prices from 0 to 4 strikes.</summary>
    private static MixedLcp Put(int nodes, bool isShuffled)
    {
        int[] place = [.. Enumerable.Range(0, nodes)];
        new Random(1).Shuffle(place.AsSpan(0, isShuffled ? nodes : 0));
        List<MatrixEntry> entries = [];
        double[] payoff = new double[nodes];
        for (int i = 0; i < nodes; i++)
        {
            double down = 0.01 * 0.09 * i * i / 2, up = down + (0.01 * 0.05 * i);
            entries.Add(new(place[i], place[i], 1.0005 + down + up));
            entries.Add(new(place[i], place[Math.Max(i - 1, 0)], -down));
            entries.Add(new(place[i], place[Math.Min(i + 1, nodes - 1)], i + 1 < nodes ? -up : 0));
            payoff[place[i]] = Math.Max(100 - (400.0 * i / nodes), 0);
        }

        return Lcp.FromEntries(entries, payoff.Select(value => -value)).WithBounds(payoff, null);
    }
}
