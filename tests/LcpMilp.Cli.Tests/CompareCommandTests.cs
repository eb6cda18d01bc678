using System.Xml.Linq;
using LcpMilp.Modelling;

namespace LcpMilp.Cli.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private const string Solvable = """{"M": [[2, 1], [1, 2]], "q": [-1, -1]}""";
    private const string Unsolvable = """{"M": [[0, 0, 0], [0, 0, 0], [1, 1, 0]], "q": [1, 1, -1]}""";
    private const string Gain = "Maximize\n 3 x + 2 y + 7\nSubject To\n x <= 3\n y <= 5\nSOS\n S1:: x:1 y:2\nEnd\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThePapersCountsHaveItsTotals()
    {
        var counts = PaperExperiment.Rows(seed: 1, skipAfterTimeout: true).Select(row => row.Counts).ToList();
        Assert.Equal((48, 10_461, 1_207, 65_082), (counts.Count, counts.Sum(c => c.EnqpPivots), counts.Sum(c => c.EnqpNodes), counts.Sum(c => c.EnblpPivots)));
    }

    [Fact]
    public void ComparesAFolderInNaturalOrder()
    {
        folder.Write("p10.json", Unsolvable);
        folder.Write("p9.json", Solvable);
        var run = CliRun.Of("compare", folder.Root, "--methods", "enqp,interior,rlt:highs", "--json");
        string[] fields = ["problem", "entry", "status"];
        Assert.Equal(0, run.ExitCode);
        Assert.Equal(
            ["p9.json enqp solved", "p9.json interior solved", "p9.json rlt:highs solved", "p10.json enqp no-solution", "p10.json interior unknown", "p10.json rlt:highs no-solution"],
            run.Json.GetProperty("runs").EnumerateArray().Select(each => string.Join(' ', fields.Select(field => each.GetProperty(field).GetString()))));
        Assert.False(run.Json.GetProperty("runs")[0].TryGetProperty("z", out _));
    }

    [Fact]
    public void ADamagedFileIsNamedAndTheOthersAreStillCompared()
    {
        var run = CliRun.Of("compare", folder.Write("bad.json", "{"), folder.Write("good.json", Solvable), "--methods", "enqp", "--csv", folder.PathOf("runs.csv"));
        Assert.Equal(2, run.ExitCode);
        Assert.Matches(@"good\.json +solved +2 +[0-9.]+ .?s", run.Output);
        Assert.Matches(@"lcp: .*bad\.json", run.Error);
        string[] lines = File.ReadAllLines(folder.PathOf("runs.csv"));
        Assert.StartsWith("bad.json,,enqp,unknown,unreadable,", lines[1], StringComparison.Ordinal);
        Assert.StartsWith("good.json,2,enqp,solved,,false,enqp,", lines[2], StringComparison.Ordinal);
    }

    [SkippableFact]
    public void FileNamesCannotBecomeMarkupOrFormulas()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no such file names");
        folder.Write("=SUM(1,2);@x \"<script>\n.json", Solvable);
        var run = CliRun.Of("compare", folder.Root, "--methods", "enqp", "--csv", folder.PathOf("runs.csv"), "--report", folder.PathOf("report.html"));
        Assert.Equal(0, run.ExitCode);
        Assert.StartsWith("\"'=SUM(1,2);'@x \"\"<script>?.json\",2,", File.ReadAllLines(folder.PathOf("runs.csv"))[1], StringComparison.Ordinal);
        string html = File.ReadAllText(folder.PathOf("report.html"));
        Assert.DoesNotContain("<script", html, StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;", html, StringComparison.Ordinal);
    }

    [Fact]
    public void ThePaperReportHasItsTableAndPlots()
    {
        var run = CliRun.Of("compare", "--paper", "--max-size", "22", "--methods", "enqp,interior,sos1:scip", "--repeat", "1", "--report", folder.PathOf("r.html"), "--plots", folder.PathOf("plots"));
        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"enqp +12 of 12 .* 833 +145\n", run.Output);
        Assert.StartsWith("enqp did best: it settled 12 of 12 problems", run.Output, StringComparison.Ordinal);
        Assert.All(run.Output.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
        string html = File.ReadAllText(folder.PathOf("r.html"));
        Assert.All(["FORM1-NSD 25%", ">(338)<", "ENBLP", ">scip<", ".NET"], part => Assert.Contains(part, html, StringComparison.Ordinal));
        Assert.DoesNotMatch(@"NaN|Infinity|src=|href=", html);
        Assert.Equal(
            ["Performance profile", "Problems settled", "Time against size"],
            Directory.GetFiles(folder.PathOf("plots")).Order().Select(file => XDocument.Load(file).Root.Elements().First().Value));
    }

    [Fact]
    public void ATimeoutSkipsLargerSizesUnlessToldNotTo()
    {
        string[] args = ["compare", "--paper", "--max-size", "52", "--methods", "enqp", "--time-limit", "0"];
        Assert.Matches(@"form2-22-50 .* time limit\n *form2-52-50 .* skipped\n(.|\n)*skipped: not run", CliRun.Of(args).Output);
        Assert.DoesNotContain("skipped", CliRun.Of([.. args, "--no-skip"]).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AnInterruptionStillWritesTheFiles()
    {
        var run = CliRun.Start(["compare", "--paper", "--methods", "enqp", "--json", "--report", folder.PathOf("r.html")], "", interactive: true, new CancellationToken(canceled: true));
        Assert.Equal((3, false), (run.ExitCode, run.Json.GetProperty("complete").GetBoolean()));
        Assert.Contains("interrupted", File.ReadAllText(folder.PathOf("r.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void AContradictionIsFlaggedWithExitCodeOne()
    {
        var comparison = MethodComparison.Run(
            [new ComparisonProblem("p", Lcp.FromEntries(Enumerable.Range(0, 50).Select(i => new MatrixEntry(i, i, -1)), Enumerable.Repeat(1.0, 50)))],
            [("enqp", Method.Enqp), ("wrong", Method.Milp(Formulation.Sos1, new DenyingBackend()))]);
        var experiment = new Experiment(comparison, ["enqp", "wrong"], new ComparisonOptions(), []);
        Assert.Equal(ExitCode.Failed, CompareCommand.Verdict(comparison));
        Assert.StartsWith("contradiction on p: enqp says solved, but wrong says", Assert.Single(experiment.Warnings()), StringComparison.Ordinal);
        Assert.Equal("CONTRADICTION", ComparisonTables.Times(experiment).Rows[0][1]);
    }

    [Fact]
    public void AnOverruledBackEndKeepsItsOwnVerdictAndGetsNoCredit()
    {
        var comparison = MethodComparison.Run(
            [new ComparisonProblem("p", Lcp.FromRows([[2, 1], [1, 2]], [-1, -1]))],
            [("enqp", Method.Enqp), ("wrong", Method.Milp(Formulation.Sos1, new DenyingBackend()))]);
        var experiment = new Experiment(comparison, ["enqp", "wrong"], new ComparisonOptions(), []);
        Assert.Equal("overruled", ComparisonTables.Times(experiment).Rows[0][^1]);
        Assert.Equal(["wrong", "0 of 1", "1"], ComparisonTables.Summary(experiment).Rows[1][..3]);
        Assert.Equal(["p", "wrong", "no-solution", "solved"], Assert.Single(ComparisonTables.SecondOpinions(experiment).Rows)[..4]);
        Assert.Contains("wrong was overruled by auto on 1 problem.", Findings.Of(experiment));
    }

    [Fact]
    public void TheJsonKeepsASecondOpinionApart()
    {
        var json = CliRun.Of("compare", folder.Write("p.json", Unsolvable), "--methods", "sos1:scip", "--repeat", "1", "--json").Json;
        var run = json.GetProperty("runs")[0];
        var opinion = run.GetProperty("secondOpinion");
        Assert.Equal(
            ("no-solution", false), (opinion.GetProperty("backendStatus").GetString(), opinion.GetProperty("overruled").GetBoolean()));
        Assert.InRange(opinion.GetProperty("backendSeconds").GetDouble(), 1e-9, run.GetProperty("seconds").GetDouble());
        Assert.Equal(0, json.GetProperty("overruled").GetProperty("sos1:scip").GetInt32());
    }

    [Fact]
    public void AMaximumKeepsItsSenseEverywhere()
    {
        var run = CliRun.Of("compare", folder.Write("a_1&b.lp", Gain), "--methods", "auto,big-m:highs[big-m=2 name=M2]", "--repeat", "1",
            "--csv", folder.PathOf("runs.csv"), "--latex", folder.PathOf("t.tex"), "--report", folder.PathOf("r.html"));
        Assert.Equal((0, "[1/1] a_1&b.lp\n"), (run.ExitCode, run.Error));
        Assert.Matches(@"a_1&b\.lp +optimal 17 .*(.|\n)* auto +17 +17 +0%\n.* M2 +13 +overruled", run.Output);
        var cells = File.ReadLines(folder.PathOf("runs.csv")).Take(2).Select(line => line.Split(',')).ToArray();
        Assert.Equal("17", cells[1][Array.IndexOf(cells[0], "objective")]);
        Assert.Contains("optimal 17", File.ReadAllText(folder.PathOf("r.html")), StringComparison.Ordinal);
        string[] table = [.. File.ReadLines(folder.PathOf("t.tex")).Where(line => !line.StartsWith('%'))];
        Assert.Equal(@"\begin{tabular}{lrrrrrr}", table[0]);
        Assert.Matches(@"^a\\_1\\&b\.lp & 1 & \$17\$ & [0-9.]+ & 0\.00 & overruled & -- \\\\$", table[5]);
    }

    [Fact]
    public void SeedsAndTheOptionsOfEachEntryAreUsedAndRecorded()
    {
        string[] args =
            ["compare", folder.Write("p.lp", Gain), "--seeds", "3", "--seed", "5", "--time-limit", "7", "--shift", "2", "--json"];
        var json = CliRun.Of([.. args, "--methods", "auto, auto[time_limit=0], sos1:highs[presolve=off,threads=1]", "--repeat", "1"]).Json;
        var runs = json.GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal([5, 5, 5, 6, 6, 6, 7, 7, 7], runs.Select(run => run.GetProperty("seed").GetInt32()));
        Assert.Equal(["optimal", "unknown", "optimal"], runs.Take(3).Select(run => run.GetProperty("status").GetString()));
        Assert.Equal(17, runs[0].GetProperty("bound").GetDouble(), 1e-9);
        Assert.True(runs[2].GetProperty("processorSeconds").GetDouble() > 0);
        double product = runs.Where((_, k) => k % 3 == 0).Aggregate(1.0, (all, run) => all * (run.GetProperty("seconds").GetDouble() + 2));
        Assert.Equal(Math.Cbrt(product) - 2, json.GetProperty("summary")[0].GetProperty("shiftedMean").GetDouble(), 1e-9);
        Assert.Equal(7, json.GetProperty("summary")[1].GetProperty("shiftedMean").GetDouble(), 1e-9);
        var setup = json.GetProperty("setup");
        Assert.Equal(0, setup.GetProperty("limits").GetProperty("auto[time_limit=0]").GetProperty("timeLimit").GetDouble());
        Assert.Contains("--seeds 3 --seed 5", setup.GetProperty("command").GetString(), StringComparison.Ordinal);
        Assert.All(["version", "commit", "seeds", "machine"], name => Assert.True(setup.TryGetProperty(name, out _)));
        Assert.Matches(@"^\d", setup.GetProperty("backends").GetProperty("highs").GetString());
    }

    [Theory]
    [InlineData("--methods", "auto[presolve=off]", "no option 'presolve'")]
    [InlineData("--methods", "auto[time-limit]", "NAME=VALUE")]
    [InlineData("--methods", "auto[threads=1", "must be a list")]
    [InlineData("--methods", "sos1[big-m=5]", "--big-m does not apply")]
    [InlineData("--methods", "auto,enqp[name=auto]", "two entries")]
    [InlineData("--seeds", "1,1", "different seeds")]
    [InlineData("--seeds", "0", "--seeds")]
    public void RefusesABadEntryOrSeed(string option, string value, string phrase) =>
        CliRun.Of("compare", folder.Write("p.json", Solvable), option, value).AssertRefused(phrase);

    [Fact]
    public void TakesMAndQAsTwoFiles()
    {
        var run = CliRun.Of("compare", folder.Write("M.csv", "2,1\n1,2\n"), folder.Write("q.csv", "-1,-1"), "--methods", "enqp");
        Assert.Equal(0, run.ExitCode);
        Assert.Matches(@"M\.csv q\.csv +solved +2 ", run.Output);
    }

    [Fact]
    public void RefusesBadUsageBeforeAnyWork()
    {
        string problem = folder.Write("p.json", Solvable);
        CliRun.Of("compare").AssertRefused("--paper");
        CliRun.Of("compare", problem, "--paper").AssertRefused("either");
        CliRun.Of("compare", problem, "--max-size", "30").AssertRefused("--max-size");
        CliRun.Of("compare", problem, "--methods", "enqp,simplex").AssertRefused("simplex");
        CliRun.Of("compare", problem, "--methods", ",").AssertRefused("--methods");
        CliRun.Of("compare", problem, "absent.json").AssertRefused("absent.json");
        CliRun.Of("compare", problem, "--csv", problem).AssertRefused("written over");
        CliRun.Of("compare", problem, "--report", folder.PathOf("no/r.html")).AssertRefused("r.html");
        CliRun.Of("compare", Directory.CreateDirectory(folder.PathOf("empty")).FullName).AssertRefused("no problem file");
    }

    private sealed class DenyingBackend : IBackend
    {
        public string Name => "denying";

        public string Version => "1";

        public ModelFeatures Features => ModelFeatures.Continuous | ModelFeatures.Sos1;

        public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation) => new(BackendStatus.Infeasible);
    }
}
