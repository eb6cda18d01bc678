using System.Globalization;
using LcpMilp.Formats;
using Xunit.Abstractions;

namespace LcpMilp.Tests.Solving;

/// <summary>For a longer run, set ROUNDED_CASES to the number of problems per family, ROUNDED_SEED, and ROUNDED_AUTO_ONLY=1.</summary>
public sealed class RoundedDataTests(ITestOutputHelper output)
{
    private static readonly int Cases = Setting("ROUNDED_CASES") ?? 400;
    private static readonly int Seed = Setting("ROUNDED_SEED") ?? 11;

    public static TheoryData<string> Families => [.. TypedProblems.Families];

    [Theory]
    [MemberData(nameof(Families))]
    public void TypedProblemsGetTheAnswerOfTheirDecimals(string family)
    {
        var problems = new TypedProblems(Seed);
        var tally = new Tally();
        for (int k = 0; k < Cases; k++)
        {
            var problem = problems.Next(family);
            var (status, optimum) = BruteForce.AsTyped(problem);
            tally.Outcomes[status] = tally.Outcomes.GetValueOrDefault(status) + 1;
            foreach (var method in MethodsFor(problem))
            {
                var result = LcpSolver.Solve(problem, Options(method));
                tally.Add(problem, method, result, Fault(problem, result, status, optimum));
            }
        }

        tally.Conclude(output, family);
        Assert.True(tally.Outcomes.Count > 1, "the family has only one outcome");
    }

    [Fact]
    public void APenaltyThatNobodyPlaysExcusesNoGain()
    {
        var problems = new TypedProblems(Seed);
        var tally = new Tally();
        for (int k = 0; k < Cases; k++)
        {
            var game = problems.NextGame();
            foreach (var method in MethodsFor(game))
            {
                var result = LcpSolver.Solve(game, Options(method));
                bool holds = result.Equilibrium is { } found && Verifier.CheckEquilibrium(game, found.X, found.Y).Holds
                    && IsBestReply([.. found.X], [.. found.Y], (i, j) => game.A[i, j]) && IsBestReply([.. found.Y], [.. found.X], (j, i) => game.B[i, j]);
                tally.Add(game, method, result, holds ? null : "no equilibrium");
            }
        }

        tally.Conclude(output, "games");
    }

    [Theory]
    [InlineData(8, 1)]
    [InlineData(30, 10)]
    [InlineData(200, 100)]
    public void NoiseOfAFewUlpsHidesNoPlantedSolution(int largestOrder, int fewerBy)
    {
        var random = new Random(Seed);
        var tally = new Tally();
        for (int k = 0; k < Cases / fewerBy; k++)
        {
            var problem = NoisyPlanted(random, random.Next(1 + (largestOrder / 2), largestOrder + 1));
            foreach (var method in problem.Order <= 8 ? MethodsFor(problem) : [Method.Auto])
            {
                var result = LcpSolver.Solve(problem, Options(method));
                tally.Add(problem, method, result, Fault(problem, result, SolveStatus.Solved, null) ?? (result.Z.Max() > 1e9 ? "huge" : null));
            }
        }

        tally.Conclude(output, $"noise up to order {largestOrder}");
    }

    [Fact]
    public void TheManualsExampleHasItsPoint()
    {
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[0.1]]), rowLower: [0.09], rowUpper: [0.09], pairs: [], lower: [0.9]);
        var result = LcpSolver.Solve(problem);

        Assert.Equal((SolveStatus.Solved, 0.9, null), (result.Status, result.X[0], result.Detail));
    }

    [Fact]
    public void AnOptimumThatReachesAFarBoundIsReportedAtItsNearEnd()
    {
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[0.1, 0, -0.9, 0.8, 0, 0.2, 0.4], [0, 0.6, -0.3, 0.9, 0, 0, -0.1], [-0.5, 0, 0, 0.2, -0.4, 0.9, 0]]),
            rowLower: [double.NegativeInfinity, -0.36, -0.6],
            rowUpper: [0.29, -0.36, -0.6],
            pairs: [new(0, 1), new(2, 3), new(4, 5)],
            objective: [-0.4, -0.2, 0.1, -0.4, -0.8, 0.4, 0],
            lower: [0, 0, 0, 0, 0, 0, 0.2],
            upper: [1, 1e13, 1e13, 1e13, 1e13, 1e13, 1.4]);

        Assert.Equal(-169.0 / 150, LcpSolver.Solve(problem).Objective.Value, 1e-12);
    }

    [Fact]
    public void NoiseInARowOfZerosIsNoContradiction() =>
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Lcp.FromRows([[0, 0, 0], [0, -0.1, 0], [0, 0, 0]], q: [0, 0.3, -1e-16])).Status);

    [Fact]
    public void AGameWhosePlayersCannotAvoidPenaltiesIsSolvedToRounding()
    {
        const double p = -1e9;
        var game = BimatrixGame.FromRows(
            [[p, p, 5, 7, p], [3, 6, 3, p, p], [p, 9, 2, p, p], [p, p, p, 9, 4], [7, p, p, 5, 7]],
            [[4, 9, p, 8, 3], [p, 4, 6, 9, 8], [2, p, p, 7, p], [7, p, 7, p, 5], [p, p, 1, p, p]]);

        var found = LcpSolver.Solve(game, Options(Method.Auto)).Equilibrium;

        Assert.True(IsBestReply([.. found.X], [.. found.Y], (i, j) => game.A[i, j]));
        Assert.True(IsBestReply([.. found.Y], [.. found.X], (j, i) => game.B[i, j]));
    }

    [SkippableFact]
    public void TheKnownRoundingCasesAreRight()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        foreach (string[] cells in File.ReadLines(Repository.Shared("data/rounding/expected.tsv")).Skip(1).Select(line => line.Split('\t')))
        {
            var problem = ProblemFile.Read(Repository.Shared("data/rounding/" + cells[0]));
            var status = Enum.Parse<SolveStatus>(cells[1].Replace("-", ""), ignoreCase: true);
            double? optimum = cells[2].Length > 0 ? double.Parse(cells[2], CultureInfo.InvariantCulture) : null;
            Assert.All(MethodsFor(problem), method =>
                Assert.True(Fault(problem, LcpSolver.Solve(problem, Options(method)), status, optimum) is null, $"{cells[0]} by {method}"));
        }
    }

    private static int? Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out int value) ? value : null;

    private static SolveOptions Options(Method method) => new() { Method = method, Threads = 1, PivotLimit = 1_000_000 };

    private static Method[] MethodsFor(Problem problem) => Setting("ROUNDED_AUTO_ONLY") == 1 ? [Method.Auto]
        : problem is Lpcc { Objective: not null } ? [Method.Auto, Method.Enblp()]
        : [Method.Auto, Method.Enqp, Method.Enblp()];

    private static string Fault(Problem problem, SolveResult result, SolveStatus status, double? optimum)
    {
        IReadOnlyList<double> point = (result as LcpResult)?.Z ?? (result as LpccResult)?.X ?? [];
        if (result.Status != status)
        {
            return $"{result.Status} for {status}";
        }

        if (point.Count > 0 && Verifier.CheckPoint(problem, point) is { Holds: false } refusal)
        {
            return refusal.Message;
        }

        if (result is GameResult { Equilibrium: { } found } && !Verifier.CheckEquilibrium((BimatrixGame)problem, found.X, found.Y).Holds)
        {
            return "no equilibrium";
        }

        // ENBLP ends at a relative gap of 1e-7.
        double slack = (result.Glcps is null ? 1e-8 : 2e-7) * Math.Max(1, Math.Abs(optimum ?? 0));
        return optimum is { } least && result is LpccResult best && !(Math.Abs(best.Objective.Value - least) <= slack && best.Bound <= least + slack)
            ? $"{best.Objective} for {least}"
            : null;
    }

    /// <summary>No pure strategy gains more than a millionth, beyond the rounding of the penalties that are in play.</summary>
    private static bool IsBestReply(double[] own, double[] other, Func<int, int, double> payoff) =>
        Enumerable.Range(0, own.Length).Where(i => own[i] > 0).All(i => Enumerable.Range(0, own.Length).All(k =>
        {
            double[] gains = [.. other.Select((weight, j) => weight * (payoff(k, j) - payoff(i, j)))];
            return gains.Sum() <= 1e-6 + (1e-11 * gains.Sum(Math.Abs));
        }));

    /// <summary>A singular monotone matrix, at times with an equation as two rows, around a degenerate solution.</summary>
    private static Lcp NoisyPlanted(Random random, int order)
    {
        bool isWhole = random.Next(2) == 0;
        double Next() => isWhole ? random.Next(-3, 4) : (2 * random.NextDouble()) - 1;
        double Shaken(double value) => value == 0 && random.Next(20) == 0 ? 1e-16 * Next() : value * (1 + (random.Next(-3, 4) * 2.2e-16));
        int rank = random.Next(1, order), core = random.Next(2) == 0 ? order : order - 2;
        double[][] factor = [.. Enumerable.Range(0, order).Select(i => Enumerable.Range(0, rank).Select(_ => i < core ? Next() : 0).ToArray())];
        double[][] m = [.. factor.Select(a => factor.Select(b => a.Zip(b, (x, y) => x * y).Sum()).ToArray())];
        for (int j = 0; j < core && core < order; j++)
        {
            m[core][j] = m[j][core + 1] = Next();
            m[core + 1][j] = m[j][core] = -m[core][j];
        }

        double[] z = [.. m.Select(_ => random.Next(2) * Math.Abs(Next()))];
        double[] q = [.. m.Select((row, i) => (z[i] > 0 || i >= core ? 0 : random.Next(2) * Math.Abs(Next())) - row.Zip(z, (a, x) => a * x).Sum())];
        return Lcp.FromRows([.. m.Select(row => row.Select(Shaken).ToArray())], [.. q.Select(Shaken)]);
    }

    private sealed class Tally
    {
        private readonly List<string> wrong = [];
        private readonly List<string> unknown = [];
        private int solves;

        public Dictionary<SolveStatus, int> Outcomes { get; } = [];

        public void Add(Problem problem, Method method, SolveResult result, string fault)
        {
            solves++;
            if (fault is not null)
            {
                (result.Status == SolveStatus.Unknown ? unknown : wrong).Add($"{method}: {fault} ({result.Detail}) {RandomProblems.Describe(problem)}");
            }
        }

        public void Conclude(ITestOutputHelper output, string name)
        {
            output.WriteLine($"{name}: {solves} solves, {wrong.Count} wrong, {unknown.Count} unknown; {string.Join(' ', Outcomes)}");
            string examples = string.Join('\n', wrong.OrderBy(line => line.Length).Take(3).Concat(unknown.OrderBy(line => line.Length).Take(2)));
            Assert.True(wrong.Count == 0 && unknown.Count <= solves / 1000, $"{wrong.Count} wrong and {unknown.Count} unknown:\n{examples}");
        }
    }
}
