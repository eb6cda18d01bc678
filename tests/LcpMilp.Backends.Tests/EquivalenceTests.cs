using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

public sealed class EquivalenceTests
{
    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    [InlineData("cbc")]
    public void BothCounterexamplesAreNotEquivalent(string backend) => Assert.All(Counterexamples, problem =>
    {
        var report = RltEquivalence.Check(problem, BackendCatalog.Create(backend));
        Assert.Equal((SolveStatus.NoSolution, false, 0, 0, false, false), (report.Status, report.IsBounded, report.RltOptimum, report.RelaxationBound, report.PointSolves, report.IsEquivalent));
    });

    [Fact]
    public void TheExampleOfTheDocsRuns()
    {
        var problem = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], q: [1, 1, -1]);
        var report = RltEquivalence.Check(problem, new HighsBackend());
        var counts = RltEquivalence.Sample(count: 50, order: 3, new HighsBackend());
        Assert.Equal((false, 50), (report.IsEquivalent, counts.Problems));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-40)]
    [InlineData(40)]
    public void APositiveOptimumIsGivenInTheUnitsOfTheProblem(int exponent)
    {
        // K holds z0 = 1/2 alone, where w0 = 1/2 and x0 must be 1.
        double unit = Math.ScaleB(1, exponent);
        var problem = Lcp.FromRows([[-unit, 0, 0], [2 * unit, -unit, -unit], [-2 * unit, 0, 0]], [unit, -unit, unit]);
        var report = RltEquivalence.Check(problem, new HighsBackend());
        Assert.Equal((SolveStatus.NoSolution, true, true), (report.Status, report.IsBounded, report.IsEquivalent));
        Assert.Equal(0.5, report.RltOptimum.Value / unit, 1e-6);
        Assert.InRange(report.RelaxationBound.Value / unit, 0, 0.500001);
    }

    [Fact]
    public void TheModelIsExactWhereKIsBounded() => Assert.All(RandomProblems.Lcps(seed: 6, count: 150, maxOrder: 4), problem =>
    {
        var report = RltEquivalence.Check(problem, new CbcBackend());
        Assert.Equal((BruteForce.Status(problem), BruteForce.IsBounded(problem)), (report.Status, report.IsBounded));
        Assert.NotNull(report.IsEquivalent);
        Assert.True(report.IsBounded == false || (report.IsEquivalent == true && report.PointSolves == (report.Status == SolveStatus.Solved)));
    });

    [Fact]
    public void SamplingFindsACounterexampleThatHoldsUp()
    {
        var counts = RltEquivalence.Sample(300, 4, new CbcBackend(), new SolveOptions { Seed = 0 });
        Assert.Equal((300, 0), (counts.Problems, counts.Unknown));
        Assert.Equal(SolveStatus.NoSolution, BruteForce.Status(counts.SmallestCounterexample));
        Assert.False(RltEquivalence.Check(counts.SmallestCounterexample, new HighsBackend()).IsEquivalent);
    }

    [Fact]
    public void ALimitLeavesTheVerdictOpen()
    {
        var report = RltEquivalence.Check(Counterexamples[0], new HighsBackend(), new SolveOptions { TimeLimit = TimeSpan.Zero });
        Assert.Equal((null, StopReason.TimeLimit), (report.IsEquivalent, report.Reason));
    }
}
