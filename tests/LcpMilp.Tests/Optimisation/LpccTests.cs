using System.Globalization;
using LcpMilp.BranchAndCut;
using LcpMilp.Formats;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Branch and bound, and the sequence of GLCPs, against brute force over all pieces.</summary>
public sealed class LpccTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    private static readonly (Lpcc Problem, SolveStatus Status, double? Objective)[] Cases =
    [
        .. from problem in RandomProblems.Lpccs(seed: 1, count: 2500).Concat(Enumerable.Range(0, 300).Select(seed => LpccSamples.WithSlacks(seed, 2 + (seed % 5))))
           let answer = BruteForce.Optimum(problem)
           select (problem, answer.Status, answer.Objective),
    ];

    public static TheoryData<string> Methods => ["auto", "enblp"];

    [Fact]
    public void CasesHoldEveryOutcome() => Assert.All(
        [SolveStatus.Solved, SolveStatus.Optimal, SolveStatus.Unbounded, SolveStatus.Infeasible, SolveStatus.NoSolution],
        status => Assert.True(Cases.Count(c => c.Status == status) > 50));

    [Theory]
    [MemberData(nameof(Methods))]
    public void Agrees(string method) => AssertAgrees(problem => Answer(LcpSolver.Solve(problem, Using(method))));

    [Theory]
    [MemberData(nameof(Methods))]
    public void AgreesUnderScalingByPowersOfTwo(string method)
    {
        var random = new Random(2);
        AssertAgrees(problem =>
        {
            double costUnit = Math.ScaleB(1, random.Next(-30, 31));
            var result = LcpSolver.Solve(LpccSamples.Scaled(problem, random, costUnit), Using(method));
            return (result.Status, Answer(result).Objective / costUnit);
        });
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void HugeBoundsInPlaceOfNoneChangeNoOptimum(string method)
    {
        static IEnumerable<double> Capped(IEnumerable<double> bounds) => bounds.Select(bound => Math.Clamp(bound, -1e20, 1e20));
        foreach (var (p, status, objective) in Cases.Take(600).Where(c => c.Problem.Objective is not null && c.Status != SolveStatus.Unbounded))
        {
            var capped = Lpcc.FromMatrix(p.Constraints, Capped(p.RowLower), Capped(p.RowUpper), p.Pairs, p.Objective, Capped(p.Lower), Capped(p.Upper));
            var result = LcpSolver.Solve(capped, Using(method));
            Assert.Equal(status, result.Status);
            Assert.Equal(objective ?? 0, result.Objective ?? 0, 1e-7);
        }

        var held = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1]]), [1], null, [new ComplementaryPair(0, 1)], objective: [-1, 1], upper: [1e20, 1e20]);
        Assert.Equal((SolveStatus.Optimal, -1e20), Answer(LcpSolver.Solve(held, Using(method))));
    }

    [Fact]
    public void AgreesWithNoMemoryToSpare() => AssertAgrees(problem => Answer(LcpSolver.Solve(problem, OneThread with { MemoryLimit = 0 })));

    [Fact]
    public void AgreesOnTheSparseTableau() => AssertAgrees(problem => Search(problem, new SolveContext(), system => new SparseTableau(system)));

    [Fact]
    public void ThreadsReachTheSameOptimum()
    {
        foreach (var problem in Enumerable.Range(0, 20).Select(seed => LpccSamples.Planted(seed, 25)))
        {
            var (status, objective) = Search(problem, new SolveContext { Threads = 3 }, Tableau.For);
            Assert.Equal(SolveStatus.Optimal, status);
            Assert.Equal(LcpSolver.Solve(problem, OneThread).Objective.Value, objective.Value, 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ALimitLeavesTheOptimumBetweenTheBoundAndTheBestPoint(string method)
    {
        int withBoth = 0;
        foreach (var problem in Enumerable.Range(0, 6).Select(seed => LpccSamples.Planted(seed, 8)))
        {
            var full = LcpSolver.Solve(problem, Using(method));
            for (long limit = 0; limit < full.Pivots; limit += 1 + (full.Pivots.Value / 25))
            {
                var result = LcpSolver.Solve(problem, Using(method) with { PivotLimit = limit });
                Assert.True(result.Reason == StopReason.PivotLimit || (result.Status == SolveStatus.Optimal && result.Objective <= full.Objective + 1e-6));
                Assert.False(result.Bound > full.Objective + 1e-9 || result.Objective < full.Objective - 1e-6);
                withBoth += result.Gap > 1e-6 ? 1 : 0;
            }
        }

        Assert.True(withBoth > 20);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void ACostBelowTheSimplexToleranceStillMakesItUnbounded(string method)
    {
        var pairs = Enumerable.Range(0, 10).Select(k => new ComplementaryPair(2 * k, (2 * k) + 1));
        var matrix = ProblemMatrix.FromRows([[.. Enumerable.Repeat(1.0, 21)]]);
        var problem = Lpcc.FromMatrix(matrix, [1], null, pairs, objective: [.. Enumerable.Repeat(1.0, 20), -1e-14]);
        Assert.Equal(SolveStatus.Unbounded, LcpSolver.Solve(problem, Using(method)).Status);
    }

    [Fact]
    public void AnUnboundedRelaxationMayHaveAnOptimum()
    {
        // Minimise −x₀ − x₁ with −2 ≤ x₀ − x₁ ≤ 3 and x₀ ⊥ x₁. Without the pair it would be unbounded.
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([[1, -1]]), rowLower: [-2], rowUpper: [3], pairs: [new(0, 1)], objective: [-1, -1]);
        var result = LcpSolver.Solve(problem);   // Optimal, X = (3, 0), Objective = −3
        Assert.Equal((SolveStatus.Optimal, -3), Answer(result));
        Assert.Equal([3, 0], result.X.ToArray());
        Assert.Equal(Answer(result), Answer(LcpSolver.Solve(problem, Using("enblp"))));
    }

    [Fact]
    public void ProgressHoldsTheBestObjectiveAndAValidBound()
    {
        var (problem, context) = (LpccSamples.Planted(1, 40), new SolveContext());
        double? optimum = Search(problem, context, Tableau.For).Objective;
        Assert.Equal(optimum, context.Incumbent.Objective);
        Assert.True(context.Incumbent.Bound <= optimum);
    }

    [SkippableFact]
    public void ReachesThePublishedOptima()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var rows = Repository.Expected().Where(row => row.Statuses is ["optimal"]).ToList();
        Assert.NotEmpty(rows);
        foreach (var (path, _, value) in rows)
        {
            var result = LcpSolver.Solve((Lpcc)ProblemFile.Read(path));
            double published = double.Parse(value, CultureInfo.InvariantCulture);
            Assert.Equal((SolveStatus.Optimal, "branch-and-bound"), (result.Status, result.Method));
            Assert.Equal(published, result.Objective.Value, 1e-6 * published);
            Assert.InRange(result.Gap.Value, 0, 1.001e-9);
        }
    }

    private static SolveOptions Using(string method) => OneThread with { Method = method == "auto" ? Method.Auto : Method.Enblp() };

    private static (SolveStatus Status, double? Objective) Answer(LpccResult result)
    {
        Assert.Equal(result.Status == SolveStatus.Unbounded, !result.Ray.IsEmpty);
        return (result.Status, result.Objective);
    }

    private static (SolveStatus Status, double? Objective) Search(Lpcc problem, SolveContext context, Func<PairedSystem, Tableau> newTableau)
    {
        var settings = new SearchSettings { NewTableau = newTableau, AloneFor = TimeSpan.Zero, HasTrial = context.Threads == 1 };
        var outcome = OneTree.Solve(problem, context, settings);
        return (outcome.Status, outcome.Status == SolveStatus.Optimal ? problem.ObjectiveAt(outcome.Point) : null);
    }

    private static void AssertAgrees(Func<Lpcc, (SolveStatus Status, double? Objective)> solve)
    {
        foreach (var (problem, status, objective) in Cases)
        {
            var answer = solve(problem);
            if (answer.Status != status || answer.Objective.HasValue != objective.HasValue || Math.Abs(answer.Objective - objective ?? 0) > 1e-7)
            {
                Assert.Fail($"{answer}, not {(status, objective)}: {RandomProblems.Describe(problem)}");
            }
        }
    }
}
