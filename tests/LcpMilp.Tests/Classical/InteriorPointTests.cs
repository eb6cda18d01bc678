using LcpMilp.Certify;
using LcpMilp.Engines;
using LcpMilp.Formats;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Classical;

public class InteriorPointTests
{
    private static readonly SolveOptions Interior = new() { Method = Method.Interior };

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(20, false)]
    [InlineData(20, true)]
    public void SolvesSingularAndDegenerateMonotoneProblems(int skew, bool mixed)
    {
        var random = new Random(skew);
        for (int trial = 0; trial < 300; trial++)
        {
            int order = random.Next(25);
            AssertSolves(AroundASolution(random, Gram(random, order, random.Next(order + 1), ridge: 0, skew), mixed));
        }
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    public void SolvesSparseProblems(double drift, bool hasBoundary)
    {
        var random = new Random(1);
        AssertSolves(AroundASolution(random, Grid(30, drift, hasBoundary), mixed: false));
        AssertSolves(AroundASolution(random, Grid(30, drift, hasBoundary), mixed: true));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 3)]
    [InlineData(0.5, 3)]
    public void SolvesDegenerateLinearAndQuadraticPrograms(double curvedShare, double decades)
    {
        var random = new Random(6);
        for (int trial = 0; trial < 20; trial++)
        {
            AssertSolves(Program(random, variables: 2 * random.Next(30, 60), curvedShare, decades, hasEquations: trial % 2 == 0));
        }
    }

    [Theory]
    [InlineData(Curvature.None)]
    [InlineData(Curvature.Symmetric)]
    [InlineData(Curvature.Unsymmetric)]
    public void SolvesDecimalProgramsWithDependentRowsInAnyUnits(Curvature curvature)
    {
        foreach (var program in PlantedProgram.Series(seed: 7, count: 40, curvature))
        {
            AssertSolves(program.Solvable());
        }
    }

    [Theory]
    [InlineData(Curvature.None)]
    [InlineData(Curvature.Symmetric)]
    [InlineData(Curvature.Unsymmetric)]
    public void EndsWithARayWhereAProgramIsInfeasibleOrUnbounded(Curvature curvature)
    {
        foreach (var program in PlantedProgram.Series(seed: 8, count: 20, curvature))
        {
            Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(program.Infeasible(), Interior).Status);
            Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(program.Unbounded(), Interior).Status);
        }
    }

    [Fact]
    public void EndsWithARayWhereAFloatingBodyIsPushedAway()
    {
        var body = Lcp.FromMatrix(Grid(20, hasBoundary: false), Enumerable.Range(0, 400).Select(i => (i % 2) - 0.6));
        var result = LcpSolver.Solve(body, Interior);
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.InRange(result.Pivots.Value, 1, 60);
    }

    [Fact]
    public void TheSimplexRouteFindsTheSameSolutionsAndRays()
    {
        SolveStatus?[] expected = [SolveStatus.Solved, SolveStatus.Infeasible, SolveStatus.Infeasible];
        int passedOn = 0;
        foreach (var program in PlantedProgram.Series(seed: 9, count: 60, Curvature.None))
        {
            SolveStatus?[] found = [BySimplex(program.Solvable()), BySimplex(program.Infeasible()), BySimplex(program.Unbounded())];
            Assert.Equal(expected, found.Zip(expected, (status, right) => status ?? right));
            passedOn += found.Count(status => status is null);
        }

        // It may leave a problem to the interior-point method, as when a vertex lies out at a big-M.
        Assert.InRange(passedOn, 0, 4);

        static SolveStatus? BySimplex(MixedLcp problem)
        {
            var context = new SolveContext();
            using var method = new InteriorPoint(problem, new AnswerCheck(problem, context), context);
            return (method.Reduced.IsSettled ? method.Run() : method.TrySimplex(Budget.Unlimited))?.Status;
        }
    }

    [Fact]
    public void AConstantThatIsNoiseProvesNothing()
    {
        // x + y ≤ −1e-16 with x, y ≥ 0.
        var problem = Lcp.FromRows([[0, 0, 1], [0, 0, 1], [-1, -1, 0]], q: [-1, -2, -1e-16]);
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Interior).Status);
    }

    [Fact]
    public void FindsASolutionThatIsFarLargerThanTheData()
    {
        const int Order = 3000;
        var entries = Enumerable.Range(0, Order).SelectMany(i => new MatrixEntry[] { new(i, i, 2), new(i, i - 1, -1), new(i, i + 1, -1) });
        var q = Enumerable.Range(0, Order).Select(i => Math.Abs(i - (Order / 2)) > Order / 8 ? 1.0 : -1);
        AssertSolves(Lcp.FromEntries(entries.Where(entry => entry.Column is >= 0 and < Order), q).AsMixed());
    }

    [Theory]
    [InlineData(-40)]
    [InlineData(0)]
    [InlineData(40)]
    public void TheScaleOfTheDataDoesNotMatter(int exponent)
    {
        var random = new Random(2);
        var problem = WithRandomQ(random, Gram(random, 50, 50, ridge: 1));
        var entries = problem.M.Entries.Select(entry => entry with { Value = Math.ScaleB(entry.Value, exponent) });
        var result = LcpSolver.Solve(Lcp.FromEntries(entries, problem.Q.Select(q => Math.ScaleB(q, exponent))), Interior);
        Assert.Equal((SolveStatus.Solved, "interior"), (result.Status, result.Method));
        Assert.InRange(result.Pivots.Value, 2, 25);
        AssertComplementary(problem.AsMixed(), result.Z);
    }

    [Fact]
    public void NeverContradictsBruteForce()
    {
        int solved = 0;
        foreach (var problem in RandomProblems.Lcps(seed: 3, count: 500).Concat<Problem>(RandomProblems.MixedLcps(seed: 4, count: 500)))
        {
            var status = LcpSolver.Solve(problem, Interior).Status;
            Assert.True(status == SolveStatus.Unknown || BruteForce.Status(problem) == status, RandomProblems.Describe(problem));
            solved += status == SolveStatus.Solved ? 1 : 0;
        }

        Assert.InRange(solved, 200, 950);
    }

    [SkippableFact]
    public void GivesNoWrongStatusOnOutsideProblems()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        int solved = 0;
        foreach (var (path, statuses, _) in Repository.Expected().Where(row => !row.Path.EndsWith(".nfg", StringComparison.Ordinal)))
        {
            if (ProblemFile.Read(Path.ChangeExtension(path, ".json")) is var problem and not Lpcc
                && LcpSolver.Solve(problem, Interior).Status is var status and not SolveStatus.Unknown)
            {
                Assert.True(statuses.Contains(status == SolveStatus.Solved ? "solved" : "infeasible"), path);
                solved += status == SolveStatus.Solved ? 1 : 0;
            }
        }

        Assert.InRange(solved, 35, int.MaxValue);
    }

    [Fact]
    public void StopsAtALimitAndRefusesAnLpcc()
    {
        var result = LcpSolver.Solve(WithRandomQ(new Random(5), Grid(12)), Interior with { PivotLimit = 2 });
        Assert.Equal((SolveStatus.Unknown, StopReason.PivotLimit, 2), (result.Status, result.Reason, result.Pivots));
        Assert.Throws<UnsupportedSolveException>(() => LcpSolver.Solve(RandomProblems.NextLpcc(new Random(1), 2), Interior));
    }

    private static void AssertSolves(MixedLcp problem)
    {
        var result = LcpSolver.Solve(problem, Interior);
        if (result.Status != SolveStatus.Solved)
        {
            Assert.Fail($"{result.Detail} after {result.Pivots}: {(problem.Order < 30 ? RandomProblems.Describe(problem) : "")}");
        }

        AssertComplementary(problem, result.Z);
    }
}
