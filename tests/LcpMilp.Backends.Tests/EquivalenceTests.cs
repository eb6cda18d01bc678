using LcpMilp.Modelling;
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

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 0.1)]
    [InlineData(3, 1e6)]
    public void MixedProblemsAndGlcpsAgreeWithBruteForce(int seed, double scale)
    {
        ProblemMatrix Scaled(ProblemMatrix m) =>
            ProblemMatrix.FromEntries(m.RowCount, m.ColumnCount, m.Entries.Select(e => e with { Value = e.Value * scale }));
        IEnumerable<double> Times(IEnumerable<double> values) => values.Select(value => value * scale);
        var mixed = RandomProblems.MixedLcps(seed, count: 70, maxOrder: 4).Select(p =>
            ((Problem)p, (Problem)Lcp.FromMatrix(Scaled(p.M), Times(p.Q)).WithBounds(p.Lower, p.Upper)));
        var general = RandomProblems.Lpccs(seed, count: 50, maxPairs: 3).Select(p => (
            (Problem)Lpcc.FromMatrix(p.Constraints, p.RowLower, p.RowUpper, p.Pairs, null, p.Lower, p.Upper),
            (Problem)Lpcc.FromMatrix(Scaled(p.Constraints), Times(p.RowLower), Times(p.RowUpper), p.Pairs, null, p.Lower, p.Upper)));
        Assert.All(mixed.Concat(general), ((Problem Whole, Problem Scaled) each) =>
        {
            var (report, status) = (RltEquivalence.Check(each.Scaled, new CbcBackend()), BruteForce.Status(each.Whole));
            string text = $"{report} for {RandomProblems.Describe(each.Whole)}";
            Assert.True(report.Status == status && report.IsEquivalent is not null, text);
            Assert.True(status == SolveStatus.Infeasible
                || report.IsEquivalent == (report.RltOptimum == 0 == (status == SolveStatus.Solved)), text);
            Assert.True(report.IsBounded == false
                || (report.IsEquivalent == true && report.PointSolves == (status == SolveStatus.Solved)), text);
            Assert.True(each.Whole is not Lpcc || report.IsBounded == BruteForce.IsBounded(each.Whole), text);
            Assert.Equal(
                status, LcpSolver.Solve(each.Scaled, new SolveOptions { Method = Method.Milp(Formulation.Rlt, new CbcBackend()) }).Status);
        });
    }

    [Fact]
    public void SamplingFindsACounterexampleThatHoldsUp()
    {
        var counts = RltEquivalence.Sample(300, 4, new CbcBackend(), new SolveOptions { Seed = 0 });
        Assert.Equal((300, 0), (counts.Problems, counts.Unknown));
        Assert.Equal(SolveStatus.NoSolution, BruteForce.Status(counts.SmallestCounterexample));
        Assert.False(RltEquivalence.Check(counts.SmallestCounterexample, new HighsBackend()).IsEquivalent);
    }

    [Fact]
    public void ASolutionShowsTheOptimumWhereTheBackEndGivesUp() => Assert.All(RandomProblems.MixedLcps(seed: 5, count: 60), problem =>
    {
        var report = RltEquivalence.Check(problem, new GivingUp());
        Assert.Equal(BruteForce.Status(problem) == SolveStatus.NoSolution ? null : true, report.IsEquivalent);
    });

    [Fact]
    public void ALimitLeavesTheVerdictOpen()
    {
        var report = RltEquivalence.Check(Counterexamples[0], new HighsBackend(), new SolveOptions { TimeLimit = TimeSpan.Zero });
        Assert.Equal((null, StopReason.TimeLimit), (report.IsEquivalent, report.Reason));
    }

    private sealed class GivingUp : IBackend
    {
        public string Name => "giving-up";

        public string Version => "1";

        public ModelFeatures Features => ModelFeatures.Continuous;

        public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation) =>
            BackendResult.Stopped(StopReason.TimeLimit);
    }
}
