using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

public sealed class HighsAgreement() : AgreementTests("highs");

public sealed class ScipAgreement() : AgreementTests("scip");

public sealed class CbcAgreement() : AgreementTests("cbc");

/// <summary>Every formulation that a back end takes, against brute force.</summary>
public abstract class AgreementTests(string backend)
{
    private static readonly (Problem Problem, SolveStatus Status)[] Lcps = Stratified(RandomProblems.Lcps(seed: 3, count: 2000, maxOrder: 6), 70);
    private static readonly (Problem Problem, SolveStatus Status)[] MixedLcps = Stratified(RandomProblems.MixedLcps(seed: 4, count: 500, maxOrder: 4), 10);

    [Fact]
    public void AgreesOnLcps()
    {
        Assert.Equal(210, Lcps.Length);
        var feasible = Lcps.Where(sample => sample.Status != SolveStatus.Infeasible);
        Assert.Equal(4, feasible.DistinctBy(sample => (sample.Status, BruteForce.IsBounded(sample.Problem))).Count());
        AssertAgreement(Lcps);
    }

    [Fact]
    public void AgreesOnMixedLcps() => AssertAgreement(MixedLcps);

    [Fact]
    public void AgreesOnOrdersZeroAndOne() =>
        AssertAgreement([(Lcp.FromRows([], []), SolveStatus.Solved), (Lcp.FromRows([[0]], [1]), SolveStatus.Solved), (Lcp.FromRows([[0]], [-1]), SolveStatus.Infeasible)]);

    [Fact]
    public void TheRepairRejectsBothCounterexamples() =>
        Assert.All(Counterexamples, problem => AssertAnswered(SolveStatus.NoSolution, LcpSolver.Solve(problem, Options("rlt", backend)), problem));

    [Theory]
    [InlineData("sos1")]
    [InlineData("big-m")]
    public void AgreesOnLpccs(string formulation)
    {
        var options = Options(formulation, backend);
        var seen = new HashSet<SolveStatus>();
        foreach (var problem in RandomProblems.Lpccs(seed: 5, count: 100))
        {
            var (status, objective) = BruteForce.Optimum(problem);
            try
            {
                var result = LcpSolver.Solve(problem, options);
                AssertAnswered(status, result, problem);
                Assert.True(status != SolveStatus.Optimal || (Math.Abs(objective.Value - result.Objective.Value) < 1e-9 && result.Gap < 1e-6));
                seen.Add(status);
            }
            catch (UnsupportedSolveException) when ((formulation, backend) != ("sos1", "scip") && !BruteForce.IsBounded(problem))
            {
                // A bound that does not exist cannot be proven.
            }
        }

        Assert.Superset(new HashSet<SolveStatus> { SolveStatus.Optimal, SolveStatus.Unbounded, SolveStatus.Infeasible, SolveStatus.Solved }, seen);
    }

    [Theory]
    [InlineData(-40)]
    [InlineData(40)]
    public void IsNotFooledByScaling(int exponent)
    {
        var random = new Random(exponent + 100);
        AssertAgreement([.. Lcps.Where((_, k) => k % 35 == 0).Select(sample =>
        {
            var lcp = (Lcp)sample.Problem;
            int[] rows = [.. lcp.Q.Select(_ => exponent + random.Next(-20, 21))], columns = [.. lcp.Q.Select(_ => random.Next(-20, 21))];
            var entries = lcp.M.Entries.Select(entry => entry with { Value = Math.ScaleB(entry.Value, rows[entry.Row] + columns[entry.Column]) });
            return (Lcp.FromEntries(entries, lcp.Q.Select((value, i) => Math.ScaleB(value, rows[i]))), sample.Status);
        })]);
    }

    /// <summary>As many problems of each status, since few random ones are feasible but unsolvable.</summary>
    private static (Problem, SolveStatus)[] Stratified(IEnumerable<Problem> problems, int each) =>
        [.. problems.GroupBy(BruteForce.Status).SelectMany(group => group.Take(each).Select(problem => (problem, group.Key)))];

    private void AssertAgreement((Problem Problem, SolveStatus Status)[] samples)
    {
        var solver = BackendCatalog.Create(backend);
        foreach (var formulation in Formulation.All.Where(formulation => formulation.RunsOn(solver)))
        {
            bool needsBounds = formulation == Formulation.BigM || !formulation.BridgesTo(solver).IsEmpty;
            bool mayNotEnd = !needsBounds && (formulation == Formulation.Qp || formulation == Formulation.Blp);
            var options = Options(formulation, solver) with { NodeLimit = mayNotEnd ? 300 : null };
            foreach (var (problem, status) in samples)
            {
                var result = LcpSolver.Solve(problem, options);
                bool lacksBound = needsBounds && result.Reason == StopReason.IncompleteMethod && status == SolveStatus.NoSolution && !BruteForce.IsBounded(problem);
                if (!lacksBound && !(mayNotEnd && result.Reason == StopReason.NodeLimit))
                {
                    AssertAnswered(status, result, problem);
                    Assert.Equal((formulation.Name, false), (result.Method, result.Proven));
                }
            }
        }
    }
}
