using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Solving;

/// <summary>A change that keeps a problem the same must keep its status the same.</summary>
public sealed class InvarianceTests
{
    private static readonly (Lcp Problem, SolveStatus Status)[] Cases = MakeCases();

    private static readonly Dictionary<string, Func<Lcp, Random, Lcp>> Changes = new()
    {
        ["permutation"] = StructuredProblems.Permuted,
        ["rows and columns"] = (problem, random) => StructuredProblems.Scaled(problem, () => random.Next(-20, 21), () => random.Next(-20, 21)),
        ["extreme rows and columns"] = (problem, random) => StructuredProblems.Scaled(problem, () => (40 * random.Next(2)) - 20, () => (40 * random.Next(2)) - 20),
        ["everything up"] = (problem, _) => StructuredProblems.Scaled(problem, () => 40, () => 0),
        ["everything down"] = (problem, _) => StructuredProblems.Scaled(problem, () => -40, () => 0),
        ["duplicated pair"] = (problem, random) => StructuredProblems.WithDuplicatedPair(problem, random.Next(problem.Order)),
    };

    public static TheoryData<string> ChangeNames => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(ChangeNames))]
    public void StatusSurvives(string change)
    {
        var random = new Random(5);
        foreach (var (original, expected) in Cases)
        {
            var problem = Changes[change](original, random);
            foreach (var method in new[] { Method.Auto, Method.Enqp })
            {
                var result = LcpSolver.Solve(problem, new SolveOptions { Method = method, Threads = 1 });
                if (result.Status != expected)
                {
                    Assert.Fail($"{result.Method} says {result.Status}, not {expected}: {RandomProblems.Describe(problem)}");
                }
            }
        }
    }

    [Fact]
    public void RoundingNoiseInPlaceOfZerosDoesNotUpsetTheScaling()
    {
        var random = new Random(19);
        var clean = Lcp.FromRows([.. Enumerable.Range(0, 40).Select(_ => Enumerable.Range(0, 40).Select(_ => random.Next(2) * (1 + random.NextDouble())).ToArray())], Enumerable.Repeat(1.0, 40));
        var noisy = Lcp.FromRows([.. Enumerable.Range(0, 40).Select(i => Enumerable.Range(0, 40).Select(j => clean.M[i, j] + (random.Next(2) * 1e-17)).ToArray())], clean.Q);

        var scaled = Scaling.Of(PairedSystem.From(noisy)).Scaled.Matrix;

        Assert.All(clean.M.Entries, entry => Assert.InRange(scaled[entry.Row, entry.Column], 1.0 / 8, 8));
    }

    [Theory]
    [InlineData(1e10)]
    [InlineData(1e20)]
    [InlineData(1e300)]
    public void FarBoundsInPlaceOfNoneLoseNoSolution(double far)
    {
        foreach (var problem in RandomProblems.MixedLcps(seed: 20, count: 500).Where(problem => BruteForce.Status(problem) == SolveStatus.Solved))
        {
            var capped = Lcp.FromMatrix(problem.M, problem.Q).WithBounds(problem.Lower.Select(bound => Math.Max(bound, -far)), problem.Upper.Select(bound => Math.Min(bound, far)));

            Assert.All([Method.Auto, Method.Enqp], method =>
                Assert.True(LcpSolver.Solve(capped, new SolveOptions { Method = method }).Status == SolveStatus.Solved, RandomProblems.Describe(capped)));
        }
    }

    [Fact]
    public void ConstraintsThatMissByLessThanTheToleranceAreStillInfeasible()
    {
        // z0 + z1 is at least 1 + 2⁻⁴⁰ and at most 1, and w0 and w1 are positive, so no point is near a solution either.
        var problem = Lcp.FromRows([[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, 0, 0], [-1, -1, 0, 0]], q: [1, 1, -1 - Math.ScaleB(1, -40), 1]);

        Assert.All([Method.Auto, Method.Enqp], method => Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(problem, new SolveOptions { Method = method }).Status));
    }

    private static (Lcp, SolveStatus)[] MakeCases()
    {
        var random = new Random(4);
        var small = RandomProblems.Lcps(seed: 6, count: 1000).Concat(Enumerable.Range(0, 1000).Select(k => StructuredProblems.Reducible(random, 1 + (k % 8))));
        var larger = Enumerable.Range(0, 10).SelectMany(_ => new[] { StructuredProblems.Planted(random, 30), StructuredProblems.Monotone(random, 30, rank: 12) })
            .Concat(Enum.GetValues<KnapsackForm>().Select(form => Knapsack.Random(12, 0.5, seed: 1).ToLcp(form)));
        return [.. small.Select(problem => (problem, BruteForce.Status(problem))), .. larger.Select(problem => (problem, SolveStatus.Solved))];
    }
}
