using LcpMilp.Certify;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Enumeration;

/// <summary>Each complete search, on each kind of tableau, against brute force over all cones.</summary>
public sealed class SearchAgreementTests
{
    private static readonly (Problem Problem, SolveStatus Status)[] Cases =
    [
        .. RandomProblems.Lcps(seed: 1, count: 3000).Concat<Problem>(RandomProblems.MixedLcps(seed: 2, count: 1000))
            .Select(problem => (problem, BruteForce.Status(problem))),
    ];

    [Fact]
    public void CasesHoldAllThreeOutcomes() =>
        Assert.All([SolveStatus.Solved, SolveStatus.Infeasible, SolveStatus.NoSolution], status => Assert.True(Cases.Count(c => c.Status == status) > 200));

    [Fact]
    public void EnqpAgrees() => AssertAgrees(problem => LcpSolver.Solve(problem, new SolveOptions { Method = Method.Enqp }).Status);

    [Fact]
    public void EnqpAgreesWithNoMemoryToSpare() =>
        AssertAgrees(problem => LcpSolver.Solve(problem, new SolveOptions { Method = Method.Enqp, MemoryLimit = 0 }).Status);

    [Fact]
    public void AutoAgrees() => AssertAgrees(problem => LcpSolver.Solve(problem).Status);

    [Fact]
    public void EnqpAgreesOnTheSparseTableau() => AssertAgrees(problem =>
    {
        var (engine, vertex, check) = Prepare(problem, sparse: true, memory: 1 << 20);
        using var search = new Enqp(engine, vertex, check);
        return (search.Start() ?? search.Continue(long.MaxValue)).Status;
    });

    [Theory]
    [InlineData(false, 1 << 20)]
    [InlineData(false, 3000)]
    [InlineData(true, 1 << 20)]
    public void RefutationAgrees(bool sparse, int memory) => AssertAgrees(problem =>
    {
        var (engine, vertex, check) = Prepare(problem, sparse, memory);
        using var search = new Refutation(engine, vertex, check);
        return search.Continue(long.MaxValue).Status;
    });

    private static (Engine, Vertex, IPointCheck) Prepare(Problem problem, bool sparse, int memory)
    {
        var context = new SolveContext { MemoryLimit = memory };
        var engine = new Engine(Scaling.Of(PairedSystem.From(problem)), context);
        Tableau tableau = sparse ? new SparseTableau(engine.System) : new DenseTableau(engine.System);
        return (engine, new Vertex(engine.System, tableau), new AnswerCheck(problem, context));
    }

    private static void AssertAgrees(Func<Problem, SolveStatus> solve)
    {
        foreach (var (problem, expected) in Cases)
        {
            var status = solve(problem);
            if (status != expected)
            {
                Assert.Fail($"{status}, not {expected}: {RandomProblems.Describe(problem)}");
            }
        }
    }
}
