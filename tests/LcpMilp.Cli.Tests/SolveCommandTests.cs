using System.Globalization;
using System.Text.Json;
using LcpMilp.Formats;

namespace LcpMilp.Cli.Tests;

public sealed class SolveCommandTests : IDisposable
{
    private static readonly string KnapsackFile = Repository.Model("knapsack.json");

    private readonly ScratchFolder folder = new();

    public static TheoryData<string> InHouseMethods => [.. MethodNames.InHouse.Split(", ")];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void JsonHasTheDocumentedFieldsInOrder()
    {
        var run = CliRun.Of("solve", KnapsackFile, "--method", "enqp", "--json");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(
            "status proven z w residual method backend pivots nodes glcps seconds reason detail bridges",
            string.Join(' ', run.Json.EnumerateObject().Select(field => field.Name)));
        Assert.Equal(("solved", "enqp"), (run.Status, run.Json.GetProperty("method").GetString()));
        Assert.True(run.Json.GetProperty("pivots").GetInt64() > 0);
        Assert.Equal(JsonValueKind.Null, run.Json.GetProperty("reason").ValueKind);
    }

    [Theory]
    [MemberData(nameof(InHouseMethods))]
    public void EveryInHouseMethodHasItsName(string method) =>
        Assert.Equal("solved", CliRun.Of("solve", Repository.Model("contact.json"), "--method", method.ToUpperInvariant(), "--json").Status);

    [Fact]
    public void TheHelpListsEveryFormulation() => Assert.Equal(MethodNames.Formulations, string.Join(", ", Formulation.All));

    [Theory]
    [InlineData("""{"M": [], "q": []}""", "solved")]
    [InlineData("""{"M": [[2]], "q": [-1]}""", "solved")]
    [InlineData("""{"M": [[-1]], "q": [-1]}""", "infeasible")]
    [InlineData("0,0,0,1\n0,0,0,1\n1,1,0,-1", "no-solution")]
    public void ADefiniteAnswerFromStandardInputExitsWithZero(string problem, string status)
    {
        var text = CliRun.WithInput(problem, "solve", "-");
        Assert.Equal(0, text.ExitCode);
        Assert.StartsWith($"{status}: ", text.Output, StringComparison.Ordinal);
        Assert.Equal(status, CliRun.WithInput(problem, "solve", "-", "--json").Status);
    }

    [Fact]
    public void TextShowsThePoint() =>
        Assert.StartsWith("solved: a solution of the LCP of order 2\n\n   i   z  w\n   0  12  0\n   1   0  4\n\n", CliRun.Of("solve", Repository.Model("contact.json")).Output, StringComparison.Ordinal);

    [Theory]
    [InlineData("--pivot-limit", "pivot-limit")]
    [InlineData("--node-limit", "node-limit")]
    [InlineData("--time-limit", "time-limit")]
    public void ALimitGivesUnknownWithItsReason(string option, string reason)
    {
        var run = CliRun.Of("solve", KnapsackFile, "--method", "enqp", option, "0", "--json");
        Assert.Equal((3, "unknown", reason), (run.ExitCode, run.Status, run.Json.GetProperty("reason").GetString()));
    }

    [Fact]
    public void AnInterruptedRunGivesItsCountsAndLeavesOldFilesAlone()
    {
        string answer = folder.Write("answer.json", "old"), proof = folder.Write("proof.jsonl", "old");
        string[] args = ["solve", KnapsackFile, "--method", "enqp", "--json", "--repeat", "1000", "--output", answer, "--proof", proof];
        var run = CliRun.Start(args, "", interactive: false, new CancellationToken(canceled: true));
        Assert.Equal((3, "cancelled", 0), (run.ExitCode, run.Json.GetProperty("reason").GetString(), run.Json.GetProperty("pivots").GetInt32()));
        Assert.Equal(["old", "old"], Directory.GetFiles(folder.Root).Select(File.ReadAllText));
    }

    [Fact]
    public void ProgressIsDrawnOnATerminalAndWiped()
    {
        // Even weights cannot reach an odd target, and plain enumeration takes ages to see it.
        string path = folder.PathOf("hard.json");
        ProblemFile.Write(Knapsack.FromWeights(Enumerable.Range(1, 60).Select(i => 2 * i), 1831).ToLcp(KnapsackForm.Form1Nsd), path);
        using var screen = new ImpatientScreen();
        using var output = new StringWriter();
        int code = LcpProgram.Run(["solve", path, "--method", "enqp", "--time-limit", "60"], new Terminal(() => Stream.Null, output, screen, IsInteractive: true), screen.CtrlC.Token);
        Assert.Equal(3, code);
        Assert.Contains("the run was interrupted", output.ToString(), StringComparison.Ordinal);
        Assert.Matches(@"\A\r[0-9.]+ s, [0-9,]+ pivots?, [0-9,]+ nodes?\r +\r\z", screen.ToString());
    }

    [Fact]
    public void RepeatsReportTheCountsOfOneRun()
    {
        long Pivots(string runs) => CliRun.Of("solve", KnapsackFile, "--threads", "1", "--repeat", runs, "--json").Json.GetProperty("pivots").GetInt64();
        Assert.Equal(Pivots("1"), Pivots("4"));
        Assert.Contains("(median of 4)", CliRun.Of("solve", KnapsackFile, "--repeat", "4").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AllListsEachSolutionAndSaysWhetherThatIsAll()
    {
        var json = CliRun.WithInput("""{"M": [[-1, 0], [0, -1]], "q": [1, 1]}""", "solve", "-", "--all", "--json").Json;
        Assert.Equal(["[0,0]", "[0,1]", "[1,0]", "[1,1]"], json.GetProperty("solutions").EnumerateArray().Select(each => each.GetProperty("z").GetRawText()).Order(StringComparer.Ordinal));
        Assert.True(json.GetProperty("complete").GetBoolean() && json.GetProperty("finite").GetBoolean());
        Assert.Contains("the solution set is infinite", CliRun.WithInput("0,0", "solve", "-", "--all").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void OutputIsJsonOrCsvByItsExtension()
    {
        string json = folder.PathOf("a.json"), csv = folder.PathOf("a.csv");
        Assert.Equal(CliRun.Of("solve", KnapsackFile, "--json", "--output", json).Output, File.ReadAllText(json).ReplaceLineEndings("\n"));
        CliRun.Of("solve", Repository.Model("contact.json"), "--output", csv);
        Assert.Equal("index,z,w\n0,12,0\n1,0,4\n", File.ReadAllText(csv));
        CliRun.Of("solve", Repository.Model("no-solution.json"), "--output", csv);
        Assert.Equal("status\nno-solution\n", File.ReadAllText(csv));
    }

    [Fact]
    public void BackEndOptionsReachTheSolverAndItsLogStaysOutOfTheJson()
    {
        var run = CliRun.Of("solve", KnapsackFile, "--method", "scaled:highs", "--backend-option", "presolve=off", "--log", "--json");
        Assert.Equal(("solved", "highs"), (run.Status, run.Json.GetProperty("backend").GetString()));
        Assert.Contains("HiGHS", run.Error, StringComparison.Ordinal);
        CliRun.Of("solve", KnapsackFile, "--method", "scaled", "--backend-option", "no_such=1").AssertRefused("no_such");
    }

    [Theory]
    [InlineData("--method simplex", "unknown method 'simplex'")]
    [InlineData("--method rlt --backend nonesuch", "unknown back end 'nonesuch'")]
    [InlineData("--backend highs", "--backend does not apply to the method auto")]
    [InlineData("--method enqp:highs", "enqp uses no back end")]
    [InlineData("--method rlt --backend-option presolve", "NAME=VALUE")]
    [InlineData("--method enqp --epsilon 0.5", "enblp")]
    [InlineData("--method enblp --epsilon 0", "above 0")]
    [InlineData("--covering 1,1", "lemke")]
    [InlineData("--time-limit soon", "--time-limit must be a number")]
    [InlineData("--tolerance NaN", "--tolerance must be a number")]
    [InlineData("--threads 0", "--threads must be a whole number from 1")]
    [InlineData("--repeat 1.5", "--repeat must be a whole number")]
    [InlineData("--time-limt 5", "unknown option --time-limt")]
    [InlineData("--method", "--method")]
    [InlineData("--output no/such/folder/a.json", "its folder does not exist")]
    [InlineData("--output a.xlsx", ".json or .csv")]
    [InlineData("--output a.json --proof a.json", "named twice")]
    [InlineData("a b", "3 are named")]
    [InlineData("missing.csv", "missing.csv: no such file")]
    public void BadUsageGetsOneLine(string arguments, string phrase) => CliRun.Of(["solve", KnapsackFile, .. arguments.Split(' ')]).AssertRefused(phrase);

    [Theory]
    [InlineData("{\"M\": [[1]], \"q\": [1}", "line 1, column 21: not valid JSON")]
    [InlineData("{\"M\": [[1, 2]], \"q\": [1]}", "M is not square")]
    [InlineData("{\"M\": [[1]], \"q\": [1, 2]}", "q has 2 entries")]
    [InlineData("{\"M\": [[NaN]], \"q\": [1]}", "M[0][0] is NaN")]
    [InlineData("{\"M\": [[1]], \"q\": [Infinity]}", "q[0] is infinite")]
    [InlineData("", "the file is empty")]
    public void BadInputGetsOneLine(string text, string phrase) => CliRun.Of("solve", folder.Write("p.json", text), "--json").AssertRefused("p.json: ", phrase);

    [Fact]
    public void OptionsThatDoNotApplyToTheProblemAreRefused()
    {
        CliRun.Of("solve", Repository.Model("bilevel.json"), "--all").AssertRefused("--all applies to");
        CliRun.Of("solve", Repository.Model("game.json"), "--proof", folder.PathOf("p")).AssertRefused("proofs are about");
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    [SkippableFact]
    public void EveryOutsideFileInAnotherFormatGivesItsExpectedAnswer()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(Repository.Expected().Where(row => Path.GetExtension(row.Path) != ".json"), row =>
        {
            var run = CliRun.Of(["solve", row.Path, "--json", "--time-limit", "60", .. row.Value.Length > 0 ? ["--all"] : Array.Empty<string>()]);
            Assert.Contains(run.Status, row.Statuses);
            Assert.Equal(row.Value, row.Value.Length > 0 ? $"{run.Json.GetProperty("equilibria").GetArrayLength()}" : "");
        });
    }

    /// <summary>Presses Ctrl-C as soon as anything is drawn.</summary>
    private sealed class ImpatientScreen() : StringWriter(CultureInfo.InvariantCulture)
    {
        public CancellationTokenSource CtrlC { get; } = new();

        public override void Write(string? value)
        {
            base.Write(value);
            CtrlC.Cancel();
        }
    }
}
