using LcpMilp.Formats;

namespace LcpMilp.Cli.Tests;

public sealed class CheckpointCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    [Fact]
    public void TheSameCommandGoesOnUntilItHasTheAnswer()
    {
        // Each of the 1,024 choices of ten bits is a solution.
        string problem = folder.PathOf("bits.json");
        ProblemFile.Write(Lcp.FromEntries(Enumerable.Range(0, 10).Select(i => new MatrixEntry(i, i, -1)), Enumerable.Repeat(1.0, 10)), problem);
        string[] command = ["solve", problem, "--all", "--json", "--node-limit", "800", "--checkpoint", folder.PathOf("state")];

        int[] counts = [.. Enumerable.Range(0, 8).Select(_ => CliRun.Of(command).Json.GetProperty("solutions").GetArrayLength())];

        Assert.InRange(counts[0], 1, 512);
        Assert.Equal(1024, counts[^1]);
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
