using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

/// <summary>Back ends that take only integers: CP-SAT, and one that is written against the public API alone.</summary>
public sealed class AllIntegerTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AgreesWithBruteForceWherePairsAreTwoValued(bool isOutside)
    {
        var options = Options(Formulation.BigM, isOutside ? new TryEverythingBackend() : new CpSatBackend());
        var random = new Random(1);
        var seen = new HashSet<SolveStatus>();
        for (int k = 0; k < 400; k++)
        {
            var problem = TwoValued(random);
            var result = LcpSolver.Solve(problem, options);
            AssertAnswered(BruteForce.Status(problem), result, problem);
            Assert.Equal(["all-integer"], result.Bridges.AsEnumerable());
            seen.Add(result.Status);
        }

        Assert.Equal(3, seen.Count);
    }

    [Fact]
    public void TheOutsideBackEndOfTheDocsSolvesAKnapsack()
    {
        var problem = Knapsack.FromWeights([3, 5, 7], target: 12).ToLcp(KnapsackForm.Form1Nsd);
        var result = LcpSolver.Solve(problem, new SolveOptions { Method = Method.Milp(Formulation.BigM, new TryEverythingBackend()) });
        Assert.Equal("try-everything", result.Backend);
        Assert.Equal([0, 1, 1, 0, 0], result.Z.AsEnumerable());
    }

    [Fact]
    public void MinimisesOverPairsThatAddUpToAConstant()
    {
        // x0 + x1 = 1 and x2 + x3 = 2, with x0 + x2 ≥ 1.
        var matrix = ProblemMatrix.FromRows([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 1, 0]]);
        var problem = Lpcc.FromMatrix(matrix, [1, 2, 1], [1, 2, double.PositiveInfinity], [new(0, 1), new(2, 3)], objective: [2.5, 1, 0.75, 0.25]);
        var result = LcpSolver.Solve(problem, Options("big-m", "cp-sat"));
        Assert.Equal((SolveStatus.Optimal, 2.5, 2.5), (result.Status, result.Objective, result.Bound));
    }

    [Theory]
    [InlineData(1, 1, "is continuous")]
    [InlineData(0, 1e-30, "whole numbers")]
    public void RefusesWhatIsNotAllInteger(double coupling, double weight, string cause)
    {
        var problem = Lcp.FromRows([[-2, coupling, 0, 0], [coupling, -2, 0, 0], [0, 0, -2, 0], [0.1, weight, 0.1, 0]], [1, 1, 1, -0.01]);
        string message = Assert.Throws<UnsupportedSolveException>(() => LcpSolver.Solve(problem, Options("big-m", "cp-sat"))).Message;
        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains("highs", message, StringComparison.Ordinal);
    }
}
