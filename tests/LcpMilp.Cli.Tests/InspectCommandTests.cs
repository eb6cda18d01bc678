namespace LcpMilp.Cli.Tests;

public class InspectCommandTests
{
    [Theory]
    [InlineData("form1-nsd", "definiteness  negative semidefinite (NSD)", "symmetric     no")]
    [InlineData("form1-ind", "definiteness  indefinite", "P0-matrix     no")]
    [InlineData("form2", "definiteness  negative semidefinite (NSD)\n", "symmetric     yes")]
    [InlineData("form3", "P0-matrix     yes", "P-matrix      no")]
    public void DescribesTheKnapsackForms(string form, string first, string second)
    {
        var run = CliRun.WithInput(CliRun.Of("generate", form, "--size", "22").Output, "inspect", "-");
        Assert.Equal(0, run.ExitCode);
        Assert.All([first, second, "an LCP of order 22", "K is not empty"], line => Assert.Contains(line, run.Output, StringComparison.Ordinal));
    }

    [Fact]
    public void WritesJson()
    {
        var json = CliRun.WithInput("""{"M": [[0, 2], [-2, 0]], "q": [1, -0.5]}""", "inspect", "-", "--json").Json;
        string[] fields = ["kind", "density", "smallestConstant", "symmetric", "definiteness", "p", "p0", "feasible"];
        Assert.Equal(["lcp", "0.5", "0.5", "False", "psd", "False", "True", "False"], fields.Select(field => json.GetProperty(field).ToString()));
        Assert.Equal("lemke", json.GetProperty("sureMethods")[0].GetString());
    }

    [Theory]
    [InlineData("""{"M": [[1]], "q": [1], "lower": [-1], "upper": [2]}""", "a mixed LCP of order 1", "not empty, and bounded")]
    [InlineData("""{"A": [[1, 0]], "B": [[0, 1]]}""", "a 1 by 2 game", "K is not empty")]
    [InlineData("""{"objective": [1, 1], "constraints": [[1, 1]], "rowLower": [1], "rowUpper": [null], "pairs": [[0, 1]]}""", "an LPCC with 2 variables", "unbounded")]
    public void TakesEveryKindOfProblem(string problem, string kind, string feasibleSet) =>
        Assert.All([kind, feasibleSet], line => Assert.Contains(line, CliRun.WithInput(problem, "inspect", "-").Output, StringComparison.Ordinal));

    [Theory]
    [InlineData("[[0, -1], [2, 0]]", "lp", "a linear program, once its rows are scaled")]
    [InlineData("[[3, -1], [1, 0]]", "convex-qp", "a convex quadratic program\nmultipliers   1 of the 2 variables")]
    [InlineData("[[1, 2], [2, 1]]", "nonconvex-qp", "a nonconvex quadratic program")]
    [InlineData("[[1, 1], [0, 1]]", "monotone", "monotone, but no one program")]
    [InlineData("[[0, 1], [0, 1]]", "general", "general")]
    public void NamesTheStructure(string matrix, string name, string text)
    {
        string problem = $$"""{"M": {{matrix}}, "q": [1, 1]}""";
        Assert.Equal(name, CliRun.WithInput(problem, "inspect", "-", "--json").Json.GetProperty("structure").GetString());
        Assert.Contains($"structure     {text}\n", CliRun.WithInput(problem, "inspect", "-").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void RefusesAMissingFile() => CliRun.Of("inspect", "absent.json").AssertRefused("absent.json");
}
