using System.Text.RegularExpressions;

namespace LcpMilp.Cli.Tests;

public sealed partial class ExplainCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>Makes each edit that the page shows, and expects each output that it shows.</summary>
    [Fact]
    public void TheManualMendsItsMarket()
    {
        string model = File.ReadAllText(Repository.Model("gas.lp")), path = folder.PathOf("gas.lp");
        List<string> statuses = [];
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "explain.md"))))
        {
            string[] lines = block.Groups[2].Value.Split('\n')[..^1];
            string Without(char mark) => string.Concat(lines.Where(line => line[0] != mark).Select(line => line[1..] + "\n"));
            if (block.Groups[1].Value == "diff")
            {
                Assert.Contains(Without('+'), model, StringComparison.Ordinal);
                model = model.Replace(Without('+'), Without('-'), StringComparison.Ordinal);
                continue;
            }

            File.WriteAllText(path, model);
            Assert.Equal(lines[1..], CliRun.Of("explain", path).Output.Split('\n')[..^1]);
            statuses.Add(CliRun.Of("solve", path, "--json").Status);
        }

        Assert.Equal(["infeasible", "solved", "solved"], statuses);
    }

    [Fact]
    public void TheCoreIsWrittenAndHasNoSolution()
    {
        string core = folder.PathOf("core.json");
        var json = CliRun.Of("explain", Repository.Model("gas.lp"), "--json", "-o", core).Json;
        Assert.Equal("""{"kind":"row","index":5,"name":"contract"}""", json.GetProperty("conflict")[2].GetRawText());
        Assert.True(json.GetProperty("irreducible").GetBoolean());
        Assert.Equal("infeasible", CliRun.Of("solve", core, "--json").Status);
        Assert.Contains(
            "was not written", CliRun.Of("explain", Repository.Model("contact.json"), "-o", core).Error, StringComparison.Ordinal);
        CliRun.Of("explain", Repository.Model("gas.lp"), "-o", folder.PathOf("core.csv")).AssertRefused(".json or .npz");
        CliRun.Of("explain", Repository.Model("game.json")).AssertRefused("a game");
    }

    [Theory]
    [InlineData("Subject To\n r: x + y >= 1\nBounds\n 3 <= x <= 2\nEnd", "lower x", "upper x")]
    [InlineData("Subject To\n a: x <= -1\n b: y >= 1\nBounds\n x free\nSOS\n s: S1:: x:1 y:2 z:3\nEnd", "row a", "row b", "pair ")]
    [InlineData("Subject To\n a: 2 x = 1\n b: x + y >= 0\nGeneral\n x\nEnd", "row a", "integer x")]
    public void AConflictIsInTheNamesOfTheFile(string body, params string[] expected)
    {
        File.WriteAllText(folder.PathOf("m.lp"), "Minimize\n x\n" + body);
        var conflict = CliRun.Of("explain", folder.PathOf("m.lp"), "--json").Json.GetProperty("conflict").EnumerateArray();
        Assert.Equal(expected, conflict.Select(member => $"{member.GetProperty("kind")} {member.GetProperty("name")}"));
    }

    [Fact]
    public void ModellingLanguagesGetTheSuffixIis()
    {
        // x + y ≥ 5 with x ≤ 1 and y ≤ 2, and a second row that takes no part.
        const string model = "g3 1 1 0\n 2 2 0 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 3 0\n 0 0\n 0 0 0 0 0\n"
            + "C0\nn0\nC1\nn0\nr\n2 5\n2 -9\nb\n0 0 1\n0 0 2\nk1\n2\nJ0 2\n0 1\n1 1\nJ1 1\n0 1\n";
        File.WriteAllText(folder.PathOf("m.nl"), model);
        CliRun.Of(folder.PathOf("m"), "-AMPL");
        Assert.Matches(@"(?s)suffix 0 2 4 \d+ 8\niis\n.*bound\n0 3\n1 3\nsuffix 1 1 4 \d+ 8\niis\n.*bound\n0 4\n$",
            File.ReadAllText(folder.PathOf("m.sol")));
        CliRun.Of(folder.PathOf("m"), "-AMPL", "iisfind=0");
        Assert.DoesNotContain("iis", File.ReadAllText(folder.PathOf("m.sol")), StringComparison.Ordinal);
    }

    [SkippableFact]
    public void BrokenMarketsAreExplainedByTheNamesAtFault()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        Assert.All(File.ReadLines(Repository.Shared("data/explain/expected.tsv")).Skip(1).Select(line => line.Split('\t')).ToList(), row =>
        {
            var run = CliRun.Of("explain", Repository.Shared($"data/explain/{row[0]}"), "--json", "--threads", "1");
            string found = run.Json.GetProperty(row[1] == "solved" ? "hints" : "conflict").GetRawText();
            Assert.Equal(row[1], run.Status);
            Assert.All(row[4].Split(' '), name => Assert.Contains(name, found, StringComparison.Ordinal));
        });
    }

    [GeneratedRegex(@"```(console|diff)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
