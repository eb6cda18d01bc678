using LcpMilp.Formats;

namespace LcpMilp.Tests.Optimisation;

public sealed class EnblpTests
{
    private const int PivotsInThePaper = 65_082;

    private static readonly SolveOptions Options = new() { Method = Method.Enblp() };

    [Theory]
    [InlineData(0.5, 2000)]
    [InlineData(0.01, 400)]
    [InlineData(1, 400)]
    public void AgreesWithBruteForceOnLcps(double epsilon, int count) =>
        AssertAgrees(RandomProblems.Lcps(seed: count, count).Select(problem => ((Problem)problem, BruteForce.Status(problem))), Method.Enblp(epsilon));

    [Fact]
    public void AgreesWithBruteForceOnMixedLcps() =>
        AssertAgrees(RandomProblems.MixedLcps(seed: 3, count: 1000).Select(problem => ((Problem)problem, BruteForce.Status(problem))), Method.Enblp());

    [Fact]
    public void StatusSurvivesScalingByPowersOfTwo()
    {
        var random = new Random(4);
        Problem Scaled(Lcp problem)
        {
            double whole = Math.ScaleB(1, 40 * random.Next(-1, 2));
            double[] rows = [.. problem.Q.Select(_ => whole * Math.ScaleB(1, random.Next(-20, 21)))];
            double[] columns = [.. problem.Q.Select(_ => Math.ScaleB(1, random.Next(-20, 21)))];
            var entries = problem.M.Entries.Select(entry => entry with { Value = entry.Value * rows[entry.Row] * columns[entry.Column] });
            return Lcp.FromEntries(entries, problem.Q.Select((q, i) => q * rows[i]));
        }

        AssertAgrees(RandomProblems.Lcps(seed: 5, count: 1000, maxOrder: 6).Select(problem => (Scaled(problem), BruteForce.Status(problem))), Method.Enblp());
    }

    [Fact]
    public void SolvesProblemsWhoseDiagonalLessOneWouldBeRounded()
    {
        var random = new Random(6);
        for (int k = 0; k < 300; k++)
        {
            // A positive definite matrix has a solution for every q.
            double[][] m = [[1e-3 * random.NextDouble(), 0.7, 0], [-0.7, 0.1, 0.3], [0, -0.3, 1e-2 * random.NextDouble()]];
            var problem = Lcp.FromRows(m, [random.NextDouble() - 0.7, random.NextDouble() - 0.7, random.NextDouble() - 0.7]);
            Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Options).Status);
        }
    }

    [Fact]
    public void SolvesThePapersProblemsInFewerPivots()
    {
        var results = (
            from form in Enum.GetValues<KnapsackForm>()
            from order in form == KnapsackForm.Form3 ? new[] { 22, 50, 102, 150 } : [22, 52, 102, 152]
            from fill in new[] { 0.25, 0.5, 0.75 }
            select LcpSolver.Solve(Knapsack.Random(Knapsack.ItemCount(form, order), fill, seed: 1).ToLcp(form), Options)).ToList();
        Assert.Equal(48, results.Count(result => result.Status == SolveStatus.Solved));
        Assert.InRange(results.Sum(result => result.Pivots ?? 0), 48, PivotsInThePaper);
        Assert.All(results, result => Assert.True(result.Glcps >= 1));
    }

    [Fact]
    public void CountsTheGlcpThatShowsThereIsNoSolution()
    {
        var problem = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], q: [1, 1, -1]);
        var result = LcpSolver.Solve(problem, new SolveOptions { Method = Method.Enblp(epsilon: 0.9) });   // NoSolution, Glcps = 2
        Assert.Equal((SolveStatus.NoSolution, "enblp", 2), (result.Status, result.Method, result.Glcps));
    }

    [SkippableFact]
    public void SolvesAProblemWhoseConstantsSpanEightOrders()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var problem = ProblemFile.Read(Repository.Shared("data/reported/dart-lemke-12.json"));
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, Options with { NodeLimit = 500 }).Status);
    }

    [Fact]
    public void SolvesTheEmptyProblem() => Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Lcp.FromRows([], q: []), Options).Status);

    [Fact]
    public void ALimitIsNeverAConclusion()
    {
        var problem = Knapsack.Random(12, 0.5, seed: 2).ToLcp(KnapsackForm.Form3);
        long needed = LcpSolver.Solve(problem, Options).Pivots ?? 0;
        for (long limit = 0; limit < needed; limit += 1 + (needed / 40))
        {
            var result = LcpSolver.Solve(problem, Options with { PivotLimit = limit });
            Assert.True(result.Status == SolveStatus.Solved || result.Reason == StopReason.PivotLimit, $"{result.Status} at {limit} pivots");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-0.1)]
    [InlineData(1.5)]
    [InlineData(double.NaN)]
    public void RefusesAnEpsilonOutOfRange(double epsilon) => Assert.Throws<ArgumentOutOfRangeException>(() => Method.Enblp(epsilon));

    [SkippableFact]
    public void NeverGivesAWrongStatusOnOutsideProblems()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        int settled = 0;
        foreach (var (path, statuses, _) in Repository.Expected().Where(row => row.Value.Length == 0))
        {
            var result = LcpSolver.Solve(ProblemFile.Read(Path.ChangeExtension(path, "json")), Options with { PivotLimit = 3000, TimeLimit = TimeSpan.FromSeconds(1) });
            string status = result.Status == SolveStatus.NoSolution ? "no-solution" : result.Status.ToString();
            Assert.True(result.Status == SolveStatus.Unknown || statuses.Contains(status, StringComparer.OrdinalIgnoreCase), $"{path}: {status}");
            settled += result.Status == SolveStatus.Unknown ? 0 : 1;
        }

        Assert.InRange(settled, 40, int.MaxValue);
    }

    private static void AssertAgrees(IEnumerable<(Problem Problem, SolveStatus Status)> cases, Method method)
    {
        var seen = new HashSet<SolveStatus>();
        foreach (var (problem, expected) in cases)
        {
            var status = LcpSolver.Solve(problem, new SolveOptions { Method = method }).Status;
            seen.Add(status);
            if (status != expected)
            {
                Assert.Fail($"{status}, not {expected}: {RandomProblems.Describe(problem)}");
            }
        }

        Assert.Equal(3, seen.Count);
    }
}
