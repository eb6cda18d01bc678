using System.Diagnostics;

namespace LcpMilp.Cli.Tests;

public class ProcessLimitTests
{
    [Theory]
    [InlineData("solve p.json -o kept.csv", "kept.csv")]
    [InlineData("solve p.json --proof kept.proof", "kept.proof")]
    [InlineData("convert p.json kept.npz", "kept.npz")]
    [InlineData("convert p.json kept.json", "kept.json")]
    [InlineData("export p.json --method sos1 --output kept.lp", "kept.lp")]
    public void AFileThatWouldPassTheLimitIsLeftAsItWas(string command, string name)
    {
        using var folder = new ScratchFolder();
        string path = folder.Write(name, "earlier");
        RunLimited(folder, $"{command} >/dev/null").AssertRefused(name, "limit on a file's size");
        Assert.Equal("earlier", File.ReadAllText(path));
        Assert.Equal([name, "p.json"], Directory.GetFiles(folder.PathOf("")).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void ACheckpointThatCannotBeStartedLeavesNothing()
    {
        using var folder = new ScratchFolder();
        RunLimited(folder, "solve p.json --checkpoint state").AssertRefused("state", "limit on a file's size");
        Assert.Single(Directory.GetFiles(folder.PathOf("")));
    }

    [Fact]
    public void TheStandardStreamsMayLeadToFiles()
    {
        using var folder = new ScratchFolder();
        RunLimited(folder, "solve p.json >out").AssertRefused("standard output", "limit on a file's size");
        Assert.Equal(2, RunLimited(folder, "solve p.json >out 2>&1").ExitCode);
    }

    [Fact]
    public void UnderALimitOnAddressesASolveEndsOrNamesTheLimit()
    {
        using var folder = new ScratchFolder();
        var run = RunLimited(folder, "solve p.json --method big-m:highs >/dev/null", limit: "-v 3000000");
        Assert.True(run.ExitCode == 0 || (run.ExitCode == 3 && run.Error.Contains("ulimit -v", StringComparison.Ordinal)), run.Error);
    }

    private static CliRun RunLimited(ScratchFolder folder, string command, string limit = "-f 0")
    {
        folder.Write("p.json", """{"M": [[2, 1], [1, 2]], "q": [-1, -1]}""");
        var start = new ProcessStartInfo("sh", ["-c", $"ulimit {limit}; exec \"$0\" {command}", Path.Combine(AppContext.BaseDirectory, "lcp")])
        {
            WorkingDirectory = folder.PathOf(""),
            RedirectStandardError = true,
        };

        // The runtime otherwise keeps its compiled code in a file, which the limit would forbid.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        using var process = Process.Start(start);
        string error = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return new CliRun(process.ExitCode, "", error);
    }
}
