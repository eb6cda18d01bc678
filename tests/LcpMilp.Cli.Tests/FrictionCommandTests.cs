namespace LcpMilp.Cli.Tests;

public sealed class FrictionCommandTests : IDisposable
{
    private const string Block =
        """{"M": [[1, 0], [0, 1]], "q": [-10, -8], "lower": [0, -0.5], "upper": [null, 0.5], "frictionIndex": [null, 0]}""";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("copy.json")]
    [InlineData("copy.npz")]
    public void ItSurvivesConversionAndIsSolvedAndVerified(string name)
    {
        var (copy, answer) = (folder.PathOf(name), folder.PathOf("answer.json"));
        Assert.Equal(0, CliRun.Of("convert", Written(Block), copy).ExitCode);

        var run = CliRun.Of("solve", copy, "--json", "--output", answer);

        Assert.Equal([10, 5], run.Json.GetProperty("z").EnumerateArray().Select(entry => Math.Round(entry.GetDouble(), 10)));
        Assert.False(run.Json.TryGetProperty("nearest", out _));
        Assert.Equal(0, CliRun.Of("verify", Written(Block.Replace("[null, 0]", "[-1, 0]", StringComparison.Ordinal)), answer).ExitCode);
    }

    [Theory]
    [InlineData("[null, 0.5]", "frictionIndex[1] holds 0.5")]
    [InlineData("[null, 2]", "frictionIndex[1] is 2")]
    [InlineData("[null]", "frictionIndex has 1 entry")]
    public void ABadIndexIsRefused(string index, string phrase) =>
        CliRun.Of("solve", Written(Block.Replace("[null, 0]", index, StringComparison.Ordinal))).AssertRefused(phrase);

    [Theory]
    [InlineData("inspect")]
    [InlineData("solve", "--all")]
    public void WhatWouldIgnoreTheFrictionIsRefused(params string[] command) =>
        CliRun.Of([.. command, Written(Block)]).AssertRefused("with friction");

    [Fact]
    public void AnUnknownAnswerHasANearestPointThatVerifyDoesNotTake()
    {
        string problem = Written("""{"M": [[2, 1], [1, 2]], "q": [-5, -6]}"""), answer = folder.PathOf("answer.json");

        var run = CliRun.Of("solve", problem, "--json", "--pivot-limit", "0", "--output", answer);

        var nearest = run.Json.GetProperty("nearest");
        Assert.Equal(("unknown", 0), (run.Status, run.Json.GetProperty("z").GetArrayLength()));
        Assert.Equal((2, 1), (nearest.GetProperty("z").GetArrayLength(), nearest.GetProperty("residual").GetDouble()));
        Assert.Equal(1, CliRun.Of("verify", problem, answer).ExitCode);
    }

    private string Written(string text)
    {
        File.WriteAllText(folder.PathOf("problem.json"), text);
        return folder.PathOf("problem.json");
    }
}
