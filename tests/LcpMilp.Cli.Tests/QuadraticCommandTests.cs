namespace LcpMilp.Cli.Tests;

/// <summary>Integers, quadratic objectives and rays, from the file to the verified answer.</summary>
public sealed class QuadraticCommandTests : IDisposable
{
    private const string Falling = """{"objective": [-1, 0, 0], "constraints": [[1, 0, -1]], "rowUpper": [2], "pairs": [[0, 1]]}""";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("toll.json")]
    [InlineData("toll.npz")]
    public void IntegersAndProductsSurviveConversion(string name)
    {
        Assert.Equal(0, CliRun.Of("convert", Repository.Model("toll.json"), folder.PathOf(name)).ExitCode);
        var run = CliRun.Of("solve", folder.PathOf(name), "--json");
        Assert.Equal(("optimal", "[3,5,0]"), (run.Status, run.Json.GetProperty("x").GetRawText()));
        Assert.Equal(-15, run.Json.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void InspectCountsIntegersAndClassifiesTheObjective()
    {
        var json = CliRun.Of("inspect", Repository.Model("toll.json"), "--json").Json;
        Assert.Equal((1, "nonconvex"), (json.GetProperty("integers").GetInt32(), json.GetProperty("objective").GetString()));
        Assert.DoesNotContain("enblp", json.GetProperty("sureMethods").GetRawText());
    }

    [Theory]
    [InlineData("""{"objective": [1], "integers": [1]}""", "integers[0] is 1, but")]
    [InlineData("""{"objective": [1], "integers": [0.5]}""", "integers[0] holds 0.5")]
    [InlineData("""{"objective": [1], "quadratic": [[1, 0], [0, 1]]}""", "quadratic is 2 by 2")]
    [InlineData("""{"M": [[1]], "q": [1], "integers": [0]}""", "integers does not belong in an LCP")]
    public void BadDataAreNamed(string problem, string phrase) => CliRun.WithInput(problem, "solve", "-").AssertRefused(phrase);

    [Theory]
    [InlineData("enqp")]
    [InlineData("enblp")]
    [InlineData("lemke")]
    public void AMethodThatWouldIgnoreThemRefuses(string method) =>
        CliRun.Of("solve", Repository.Model("toll.json"), "--method", method).AssertRefused("takes no integer variables");

    [Fact]
    public void AFractionIsRejected()
    {
        var run = CliRun.WithInput("[2.75, 5.5, 0]", "verify", Repository.Model("toll.json"), "-");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains("x[0] = 2.75 is not a whole number", run.Output);
    }

    [Theory]
    [InlineData("auto", "a.json")]
    [InlineData("auto", "a.csv")]
    [InlineData("enblp", "a.json")]
    [InlineData("sos1:scip", "a.json")]
    public void UnboundedComesWithARayThatVerifies(string method, string answer)
    {
        string problem = folder.Write("p.json", Falling);
        Assert.Equal("unbounded", CliRun.Of("solve", problem, "--method", method, "--json", "--output", folder.PathOf(answer)).Status);
        var json = CliRun.Of("verify", problem, folder.PathOf(answer), "--json").Json;
        Assert.Equal((true, "unbounded"), (json.GetProperty("holds").GetBoolean(), json.GetProperty("claim").GetString()));
    }

    [Theory]
    [InlineData(Falling, "[0, 0, 0]", "[1, 0, 0]", "row 0")]
    [InlineData(Falling, "[0, 0, 0]", "[0, 0, -1]", "x[2] out of its bounds")]
    [InlineData(Falling, "[0, 1, 0]", "[1, 0, 1]", "pair 0")]
    [InlineData(Falling, "[0, 0, 0]", "[0, 0, 1]", "does not fall")]
    [InlineData(Falling, "[0, 0, 0]", "[0, 0, 0]", "is zero")]
    [InlineData(Falling, "[3, 0, 0]", "[1, 0, 1]", "row 0 is 3")]
    [InlineData(Falling, "[0, 0, 0]", "null", "needs an LPCC, a point and a ray")]
    [InlineData("""{"objective": [-1], "quadratic": [[1e-20]]}""", "[0]", "[1]", "curves upwards")]
    public void AWrongRayIsRejected(string problem, string x, string ray, string phrase)
    {
        var run = CliRun.WithInput($$"""{"status": "unbounded", "x": {{x}}, "ray": {{ray}}}""", "verify", folder.Write("p.json", problem), "-");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(phrase, run.Output);
    }

    [Fact]
    public void AProductOfPositiveVariablesNeedsNoOtherSolver()
    {
        const string problem = """
            {"objective": [1, 1], "quadratic": [[0, 1], [1, 0]], "constraints": [[1, 2]], "rowLower": [2], "lower": [0.5, 0.25]}
            """;

        var json = CliRun.WithInput(problem, "solve", "-", "--json").Json;

        Assert.Equal(("optimal", null), (json.GetProperty("status").GetString(), json.GetProperty("backend").GetString()));
        Assert.Equal(1.625, json.GetProperty("objective").GetDouble(), 1e-9);
    }

    [Fact]
    public void WhatCannotBeDecidedGoesToScip()
    {
        const string problem = """
            {"objective": [-0.1, 1], "quadratic": [[0, 1], [1, 0]], "constraints": [[1, 2]], "rowLower": [2], "lower": [0.5, 0.25]}
            """;
        var json = CliRun.WithInput(problem, "solve", "-", "--json").Json;
        Assert.Equal(("optimal", "scip"), (json.GetProperty("status").GetString(), json.GetProperty("backend").GetString()));
        Assert.Contains("handed to sos1:scip", json.GetProperty("detail").GetString());
        Assert.Equal(0.475, json.GetProperty("objective").GetDouble(), 1e-9);
    }
}
