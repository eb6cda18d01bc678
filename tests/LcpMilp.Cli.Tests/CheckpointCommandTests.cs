using LcpMilp.Formats;

namespace LcpMilp.Cli.Tests;

public sealed class CheckpointCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void TheSameCommandGoesOnUntilItHasTheAnswer()
    {
        string problem = folder.PathOf("split.json");
        ProblemFile.Write(MarketSplit.Of(equations: 5), problem);
        var whole = CliRun.Of("solve", problem, "--json", "--threads", "1").Json;
        string limit = $"{whole.GetProperty("nodes").GetInt64() * 9 / 10}";

        var runs = Enumerable.Range(0, 6)
            .Select(_ => CliRun.Of("solve", problem, "--json", "--threads", "1", "--node-limit", limit, "--checkpoint", folder.PathOf("state")))
            .Select(run => run.Json.GetProperty("status").GetString())
            .ToList();

        Assert.Equal(("unknown", whole.GetProperty("status").GetString()), (runs[0], runs[^1]));
    }

    [Theory]
    [InlineData("is not a checkpoint", "--checkpoint", "other")]
    [InlineData("needs --checkpoint", "--checkpoint-every", "5")]
    [InlineData("takes neither", "--checkpoint", "new", "--repeat", "2")]
    [InlineData("use auto", "--checkpoint", "new", "--method", "enqp")]
    [InlineData("named twice", "--checkpoint", "new", "--proof", "new")]
    public void AWrongRequestIsRefusedAndNothingIsLost(string cause, params string[] options)
    {
        string other = folder.Write("other", "notes");
        var arguments = options.Select(word => word is "other" or "new" ? folder.PathOf(word) : word);

        var run = CliRun.Of(["solve", Repository.Model("contact.json"), .. arguments]);

        Assert.Contains(cause, run.Error);
        Assert.Equal((2, "notes", false), (run.ExitCode, File.ReadAllText(other), File.Exists(folder.PathOf("new"))));
    }

    public void Dispose() => folder.Dispose();
}
