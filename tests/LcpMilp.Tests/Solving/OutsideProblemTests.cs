using LcpMilp.Formats;

namespace LcpMilp.Tests.Solving;

/// <summary>Other people's LCPs and mixed LCPs, with their known answers.</summary>
public sealed class OutsideProblemTests
{
    [SkippableTheory]
    [InlineData("auto")]
    [InlineData("enqp")]
    [InlineData("lemke")]
    public void EachGetsItsKnownStatus(string name)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var options = new SolveOptions { Method = new[] { Method.Auto, Method.Enqp, Method.Lemke() }.Single(method => method.Name == name), PivotLimit = 100_000 };
        var rows = Repository.Expected().Where(row => Path.GetFileName(Path.GetDirectoryName(row.Path)) is "reported" or "siconos" or "matlab").ToList();

        Assert.NotEmpty(rows);
        Assert.All(rows, row =>
        {
            var result = LcpSolver.Solve(ProblemFile.Read(Path.ChangeExtension(row.Path, ".json")), options);
            bool isKnown = row.Statuses.Any(status => status.Replace("-", "").Equals(result.Status.ToString(), StringComparison.OrdinalIgnoreCase));
            Assert.True(isKnown || (name == "lemke" && result.Status == SolveStatus.Unknown), $"{row.Path}: {result.Status}");
            Assert.InRange(result.Residual ?? 0, 0, 1e-9);
        });
    }

    [SkippableFact]
    public void TheDeltaSigmaCircuitIsSolvedToAMillionth()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var problem = ProblemFile.Read(Repository.Shared("data/siconos/deltasigma_mlcp.json"));

        Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(problem, new SolveOptions { Tolerance = 1e-6 }).Status);
    }
}
