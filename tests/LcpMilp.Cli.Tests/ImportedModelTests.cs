using System.Globalization;

namespace LcpMilp.Cli.Tests;

/// <summary>The commands on .nl, LP and MPS files.</summary>
public sealed class ImportedModelTests : IDisposable
{
    /// <summary>The maximum is 16, at b = −3.</summary>
    private const string Choice = "max 10 + a - 2 b\nst\n most: a + b <= 4\nbounds\n -3 <= b <= 1\nsos\n S1:: a:1 b:2\nend\n";

    /// <summary>w = 1 − z ⊥ z has the solutions z = 0 and z = 1.</summary>
    private const string Square = "min\nst\n define: z + w = 1\nsos\n S1:: z:1 w:2\nend\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AnAnswerHasTheFilesVariablesSenseAndConstant()
    {
        var json = CliRun.WithInput(Choice, "solve", "-", "--json").Json;
        Assert.Equal(("[0,-3]", """["a","b"]""", "16"),
            ($"{json.GetProperty("x")}", $"{json.GetProperty("names")}", $"{json.GetProperty("objective")}"));
        Assert.InRange(json.GetProperty("bound").GetDouble(), 16, 16 + 1e-6);
        Assert.Matches(@"(?s)a global maximum.*objective 16.*-3  b\n", CliRun.WithInput(Choice, "solve", "-").Output);
    }

    [Theory]
    [InlineData("x2\n0 1.5\n1 2\n", "[1.5,2]")]
    [InlineData("x3\n1 3\n0 1e999\n7 1\n", "[0,3]")]
    [InlineData("x1\n1 3\n", "[4,0]", "--start", "4,0")]
    public void InitialValuesThatHoldAreTheAnswerWhereAnyPointWillDo(string initial, string expected, params string[] options)
    {
        // 3 ≤ a + b ≤ 5, with b whole.
        string model = folder.Write("model.nl", "g3 1 1 0\n 2 1 0 1 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 1 0 0 0\n 2 0\n 0 0\n 0 0 0 0 0\n"
            + $"C0\nn0\n{initial}r\n0 3 5\nb\n2 0\n2 0\nk1\n1\nJ0 2\n0 1\n1 1\n");
        Assert.Equal(expected, $"{CliRun.Of(["solve", model, "--json", .. options]).Json.GetProperty("x")}");
    }

    [Theory]
    [InlineData(Choice, "answer.json", "none is higher")]
    [InlineData(Choice, "answer.csv", "its objective is 16")]
    [InlineData(Square, "answer.csv", "solves the problem")]
    [InlineData("max a - b\nst\n a - b >= 1\nbounds\n b free\nsos\n S1:: a:1 b:2\nend", "answer.json", "without end")]
    public void AnAnswerThatWasWrittenIsVerified(string text, string answer, string phrase)
    {
        string model = folder.Write("model.lp", text);
        Assert.Equal(0, CliRun.Of("solve", model, "--output", folder.PathOf(answer)).ExitCode);
        var run = CliRun.Of("verify", model, folder.PathOf(answer));
        Assert.Equal(0, run.ExitCode);
        Assert.Contains(phrase, run.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Choice, "[5, 0]", "row 'most' does not hold")]
    [InlineData(Choice, "[0, -4]", "variable 'b' is outside its bounds")]
    [InlineData(Choice, "[1, -2]", "variable 'b' and variable 'a' of one set")]
    [InlineData(Choice, """{"x": [0, -3], "objective": -6}""", "the objective at x is 16")]
    [InlineData(Square, "[1, 1]", "row 'define' does not hold")]
    [InlineData(Square, "[1]", "the model has 2 variables")]
    public void AWrongAnswerIsRejectedInTheModelsWords(string text, string answer, string phrase)
    {
        var run = CliRun.WithInput(answer, "verify", folder.Write("model.lp", text), "-");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(phrase, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ASquareModelGetsWhatAnLcpGets()
    {
        string model = folder.Write("model.lp", Square), proof = folder.PathOf("proof.jsonl");
        var solutions = CliRun.Of("solve", model, "--all", "--json").Json.GetProperty("solutions").EnumerateArray();
        Assert.Equal(["[0,1]", "[1,0]"], solutions.Select(solution => $"{solution.GetProperty("x")}").Order());
        Assert.Equal("[1,0]", $"{CliRun.Of("solve", model, "--start", "1,0", "--json").Json.GetProperty("x")}");
        Assert.True(CliRun.Of("solve", model, "--proof", proof, "--json").Json.GetProperty("proven").GetBoolean());
        string[][] commands =
        [
            ["verify", model, proof], ["inspect", model], ["equivalence", model], ["compare", folder.Root, "--methods", "auto,enqp"],
            ["export", model, "--method", "rlt", "--output", folder.PathOf("rlt.mps")],
        ];
        Assert.All(commands, command => Assert.Equal(0, CliRun.Of(command).ExitCode));
    }

    [Fact]
    public void ConvertSaysHowTheProblemDiffers()
    {
        var run = CliRun.WithInput(Choice, "convert", "-", "-");
        Assert.Contains("negated, to be minimised; the constant 10 is left out", run.Error, StringComparison.Ordinal);
        Assert.Equal(-6, CliRun.WithInput(run.Output, "solve", "-", "--json").Json.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void AModelTakesNoSecondFile() =>
        CliRun.Of("solve", folder.Write("model.lp", Square), folder.Write("q", "1")).AssertRefused("a whole model");

    [SkippableTheory]
    [InlineData("")]
    [InlineData("binary/")]
    public void TheSharedModelsGiveTheirKnownAnswers(string form)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(File.ReadLines(Repository.Shared("data/nl/expected.tsv")).Skip(1).Select(line => line.Split('\t')), row =>
        {
            var run = CliRun.Of("solve", Repository.Shared($"data/nl/{form}{row[0]}.nl"), "--json");
            if (row[1] == "refused")
            {
                run.AssertRefused(form == "" ? "row 'f.bc' holds exp" : "holds exp");
                return;
            }

            Assert.Equal(row[1], run.Status);
            Assert.Equal(row[2] == "" ? 0 : Number(row[2]), row[2] == "" ? 0 : run.Json.GetProperty("objective").GetDouble(), 1e-8);
            var x =
                File.ReadLines(Repository.Shared($"data/nl/{row[0]}.col")).Zip(run.Json.GetProperty("x").EnumerateArray()).ToDictionary();
            string[] known = x.Count > 0 ? row[3].Split(' ') : [];
            Assert.All(known.Select(entry => entry.Split('=')), entry => Assert.Equal(Number(entry[1]), x[entry[0]].GetDouble(), 1e-8));
        });
    }

    [SkippableTheory]
    [InlineData("square-lcp", "the LCP of order 3")]
    [InlineData("market", "the LCP of order 5")]
    [InlineData("mixed-box", "the mixed LCP of order 3")]
    public void TheSharedSquareModelsAreRecognised(string name, string kind)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.Contains(kind, CliRun.Of("solve", Repository.Shared($"data/nl/{name}.nl")).Output, StringComparison.Ordinal);
    }

    /// <summary>The larger ones are left to the benchmarks.</summary>
    [SkippableFact]
    public void TheSmallMacMpecProblemsAreSolvedToTheirKnownOptima()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var rows = File.ReadLines(Repository.Shared("data/nl/macmpec/expected.tsv")).Skip(1).Select(line => line.Split('\t'));
        var small = rows.Select(row =>
            (File: new FileInfo(Repository.Shared($"data/nl/macmpec/{row[0]}")), Value: row[2])).Where(row => row.File.Length < 2000);
        Assert.NotEmpty(small);
        Assert.All(small, row =>
        {
            var run = CliRun.Of("solve", row.File.FullName, "--json", "--threads", "1");
            Assert.Equal("optimal", run.Status);
            Assert.Equal(Number(row.Value), run.Json.GetProperty("objective").GetDouble(), 1e-5 * Math.Max(1, Math.Abs(Number(row.Value))));
        });
    }

    private static double Number(string text) =>
        text.Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((above, below) => above / below);
}
