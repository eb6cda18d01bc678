using System.Diagnostics;
using LcpMilp.Formats;

namespace LcpMilp.Cli.Tests;

/// <summary>The commands export, equivalence and backends, and what only a real process shows of the external solvers.</summary>
public sealed class ModelCommandTests : IDisposable
{
    private static readonly string KnapsackFile = Repository.Model("knapsack.json");
    private static readonly string CounterexampleFile = Repository.Model("no-solution.json");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("model.lp", "Subject To")]
    [InlineData("model.MPS", "COLUMNS")]
    public void ExportWritesTheFormatOfTheExtension(string file, string heading)
    {
        Assert.Equal(0, CliRun.Of("export", KnapsackFile, "--method", "rlt", "--output", folder.PathOf(file)).ExitCode);
        Assert.Contains(heading, File.ReadLines(folder.PathOf(file)));
    }

    [Fact]
    public void ExportRefusesAndWritesNothing()
    {
        string path = folder.PathOf("model.lp");
        CliRun.Of("export", KnapsackFile, "--method", "enqp", "--output", path).AssertRefused("--method", "rlt, miblp");
        CliRun.Of("export", KnapsackFile, "--method", "rlt", "--output", folder.PathOf("model.txt")).AssertRefused(".lp or .mps");
        CliRun.Of("export", KnapsackFile, "--method", "qp", "--backend", "cbc", "--output", path).AssertRefused("products", "scip");
        CliRun.Of("export", Repository.Model("bilevel.json"), "--method", "rlt", "--output", path).AssertRefused("an LPCC", "sos1");
        Assert.Empty(Directory.EnumerateFileSystemEntries(folder.Root));
    }

    [Fact]
    public void EquivalenceReportsACounterexample()
    {
        Assert.Equal(
            """{"status":"no-solution","bounded":false,"rltOptimum":0,"relaxationBound":0,"pointSolves":false,"equivalent":false,"reason":null}""",
            CliRun.Of("equivalence", CounterexampleFile, "--json").Output.TrimEnd());
        Assert.Contains("is not equivalent", CliRun.Of("equivalence", CounterexampleFile).Output, StringComparison.Ordinal);
        Assert.Equal(3, CliRun.Of("equivalence", CounterexampleFile, "--time-limit", "0").ExitCode);
    }

    [Fact]
    public void EquivalenceWritesItsSmallestCounterexampleAsAProblemFile()
    {
        string path = folder.PathOf("smallest.json");
        var run = CliRun.Of("equivalence", "--random", "300", "--size", "4", "--backend", "cbc", "--output", path, "--json");
        Assert.Equal((0, 300), (run.ExitCode, run.Json.GetProperty("problems").GetInt32()));
        Assert.False(CliRun.Of("equivalence", path, "--json").Json.GetProperty("equivalent").GetBoolean());
        Assert.Equal("no-solution", CliRun.WithInput(run.Json.GetProperty("counterexample").GetRawText(), "solve", "-", "--json").Status);
    }

    [Fact]
    public void EquivalenceTabulatesManyFilesAndGoesOnAfterOneThatItCannotCheck()
    {
        string[] files = [CounterexampleFile, Repository.Model("bilevel.json"), Repository.Model("diode.json")];
        var run = CliRun.Of(["equivalence", .. files, "--csv", folder.PathOf("table.csv")]);
        Assert.Equal(3, run.ExitCode);
        Assert.Matches(@"no-solution\.json +no-solution .* no\nbilevel\.json +refused .*\ndiode\.json +solved .* yes\n", run.Output);
        Assert.StartsWith("diode.json,mixed-lcp,", File.ReadLines(folder.PathOf("table.csv")).Last(), StringComparison.Ordinal);
        Assert.Equal(2, CliRun.Of("equivalence", files[0], files[2], "--json").Json.GetProperty("reports").GetArrayLength());
    }

    [SkippableFact]
    public void EquivalenceChecksTheSmallMixedProblemsOfSiconos()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var expected = Repository.Expected().Where(row => row.Path.EndsWith("_mlcp.dat", StringComparison.Ordinal)
            && !row.Path.Contains("Buck", StringComparison.Ordinal)).ToList();
        var reports = CliRun.Of(["equivalence", .. expected.Select(row => row.Path), "--json"]).Json.GetProperty("reports");
        Assert.InRange(expected.Count, 8, 100);
        Assert.All(expected, (row, k) =>
        {
            Assert.Contains(reports[k].GetProperty("status").GetString(), row.Statuses);
            Assert.True(reports[k].GetProperty("equivalent").GetBoolean());
        });
    }

    [Fact]
    public void EquivalenceRefusesBadUsage()
    {
        CliRun.Of("equivalence", "--random", "5").AssertRefused("--size");
        CliRun.Of("equivalence", KnapsackFile, "--random", "5", "--size", "3").AssertRefused("either");
        CliRun.Of("equivalence", Repository.Model("bilevel.json")).AssertRefused("mixed LCPs and GLCPs", "an LPCC");
        CliRun.Of("equivalence", KnapsackFile, "--backend", "cp-sat").AssertRefused("continuous");
    }

    [Fact]
    public void BackendsListsVersionsAndPairings()
    {
        string[] lines = CliRun.Of("backends").Output.Split('\n');
        Assert.Contains(lines, line => line.StartsWith("scip        10.", StringComparison.Ordinal));
        Assert.Contains("blp         bridged     yes         bridged     -           scip", lines);
        Assert.Equal("""{"big-m":["all-integer"]}""", CliRun.Of("backends", "--json").Json.GetProperty("backends")[3].GetProperty("formulations").GetRawText());
    }

    [SkippableFact]
    public async Task WhatASolverPrintsGoesToStandardError()
    {
        Skip.If(OperatingSystem.IsWindows(), "CBC's library is not in the Windows package");
        using var process = Start("solve", KnapsackFile, "--method", "scaled", "--backend", "cbc", "--log");
        var log = process.StandardError.ReadToEndAsync();
        Assert.DoesNotContain("Welcome", await OutputOf(process), StringComparison.Ordinal);
        Assert.Contains("Welcome", await log, StringComparison.Ordinal);
    }

    /// <summary>With rlt the signal comes during the first LP, where CBC would swallow it and then cannot be stopped.</summary>
    [SkippableTheory]
    [InlineData("big-m", "highs")]
    [InlineData("big-m", "scip")]
    [InlineData("big-m", "cp-sat")]
    [InlineData("rlt", "cbc")]
    public async Task CtrlCEndsARunningSolver(string formulation, string backend)
    {
        Skip.If(OperatingSystem.IsWindows(), "the test sends a POSIX signal");
        string path = folder.PathOf("hard.json");
        ProblemFile.Write(MarketSplit.Of(formulation == "rlt" ? 12 : 7), path);
        using var process = Start("solve", path, "--method", formulation, "--backend", backend, "--threads", "1", "--time-limit", "30", "--log");

        // The first line of the log shows that the solver has started.
        await process.StandardError.ReadLineAsync();
        var log = process.StandardError.ReadToEndAsync();
        using var signal = Process.Start("sh", ["-c", $"sleep 0.3; kill -INT {process.Id}"]);
        Assert.Contains("interrupted", await OutputOf(process), StringComparison.OrdinalIgnoreCase);
        Assert.Equal(3, process.ExitCode);
        await log;
    }

    private static Process Start(params string[] arguments) =>
        Process.Start(new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "lcp"), arguments) { RedirectStandardOutput = true, RedirectStandardError = true });

    private static async Task<string> OutputOf(Process process)
    {
        string output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return output;
    }
}
