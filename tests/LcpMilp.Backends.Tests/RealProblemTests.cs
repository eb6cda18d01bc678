using LcpMilp.Formats;
using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

public sealed class RealProblemTests
{
    /// <summary>Problems above this order get a short time only, as most formulations take minutes on them.</summary>
    private const int SmallOrder = 10;

    public static TheoryData<string, string> Pairings { get; } = new()
    {
        { "rlt", "highs" }, { "miblp", "scip" }, { "blp", "cbc" }, { "qp", "scip" }, { "sos1", "scip" }, { "scaled", "highs" }, { "scaled", "cbc" }, { "big-m", "highs" },
    };

    [Theory]
    [MemberData(nameof(Pairings))]
    public void SolvesEachKnapsackForm(string formulation, string backend) => Assert.All(Enum.GetValues<KnapsackForm>(), form =>
    {
        var problem = Knapsack.Random(Knapsack.ItemCount(form, 14), 0.5, seed: 1).ToLcp(form);
        AssertAnswered(SolveStatus.Solved, LcpSolver.Solve(problem, Options(formulation, backend)), problem);
    });

    [SkippableTheory]
    [MemberData(nameof(Pairings))]
    public void NeverGivesAWrongStatusOnOutsideProblems(string formulation, string backend)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        int settled = 0;
        foreach (var (path, statuses, _) in Repository.Expected().Where(row => !row.Path.EndsWith(".nfg", StringComparison.Ordinal)))
        {
            // The RLT model of a dense problem of order 100 has three million nonzeros.
            if (ProblemFile.Read(Path.ChangeExtension(path, ".json")) is Lcp problem && (formulation != "rlt" || problem.Order < 100))
            {
                var limit = TimeSpan.FromSeconds(problem.Order <= SmallOrder ? 2 : 0.05);
                var status = LcpSolver.Solve(problem, Options(formulation, backend) with { TimeLimit = limit, NodeLimit = 500 }).Status;
                Assert.True(status == SolveStatus.Unknown || statuses.Any(name => Enum.Parse<SolveStatus>(name.Replace("-", ""), ignoreCase: true) == status), $"{path}: {status}");
                settled += status == SolveStatus.Unknown ? 0 : 1;
            }
        }

        Assert.InRange(settled, 25, int.MaxValue);
    }

    [SkippableFact]
    public void SolvesTheProblemThatScipCallsInfeasible()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(ProblemFile.Read(Repository.Shared("data/matlab/sid-100-1.json")), Options("sos1", "scip")).Status);
    }
}
