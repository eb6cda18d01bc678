namespace LcpMilp.Cli.Tests;

public sealed class VerifyCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("knapsack.json", "--json")]
    [InlineData("market.json", "--json")]
    [InlineData("game.json", "--json")]
    [InlineData("game.json", "--all")]
    [InlineData("contact.json", "--all")]
    public void AcceptsWhatSolveWrites(string model, string option)
    {
        foreach (string answer in new[] { folder.PathOf("a.json"), folder.PathOf("a.csv") })
        {
            CliRun.Of("solve", Repository.Model(model), option, "--output", answer);
            AssertVerdict(CliRun.Of("verify", Repository.Model(model), answer), 0, "verified: ");
        }
    }

    [Theory]
    [InlineData("contact.json", "[12, 0]", 0, "z solves the problem")]
    [InlineData("contact.json", "12\n0\n", 0, "z solves the problem")]
    [InlineData("contact.json", "z\n12\n0\n", 0, "z solves the problem")]
    [InlineData("contact.json", """{"status": "solved", "z": [12, 1], "w": [0, 0]}""", 1, "pair 0")]
    [InlineData("contact.json", """{"z": [12]}""", 1, "z has 1 entry")]
    [InlineData("contact.json", """{"z": [1, 0], "solutions": [{"z": [12, 0]}]}""", 1, "solution 1")]
    [InlineData("contact.json", """{"status": "no-solution", "z": []}""", 1, "only from a proof")]
    [InlineData("contact.json", """{"status": "unknown", "z": []}""", 1, "no point")]
    [InlineData("game.json", """{"equilibria": [{"x": [1, 0], "y": [1, 0]}, {"x": [1, 0], "y": [0, 1]}]}""", 1, "solution 1")]
    [InlineData("game.json", "[1, 0]", 1, "both x and y")]
    [InlineData("bilevel.json", """{"x": [3, 1, 3, 0, 0, 1], "objective": 2}""", 0, "that none is lower is not checked")]
    [InlineData("bilevel.json", """{"x": [3, 1, 3, 0, 0, 1], "objective": 1}""", 1, "the objective at x is 2, not 1")]
    public void JudgesAPlainAnswer(string model, string answer, int code, string phrase) =>
        AssertVerdict(CliRun.WithInput(answer, "verify", Repository.Model(model), "-"), code, phrase);

    [Fact]
    public void AcceptsAProofAndRejectsItCutShortOrForAnotherProblem()
    {
        string problem = Repository.Model("no-solution.json"), proof = folder.PathOf("proof.jsonl");
        Assert.True(CliRun.Of("solve", problem, "--proof", proof, "--json").Json.GetProperty("proven").GetBoolean());
        var json = CliRun.Of("verify", problem, proof, "--json").Json;
        Assert.Equal((true, true, "no-solution"), (json.GetProperty("holds").GetBoolean(), json.GetProperty("exact").GetBoolean(), json.GetProperty("claim").GetString()));

        AssertVerdict(CliRun.Of("verify", Repository.Model("knapsack.json"), proof), 1, "line ");
        CliRun.Of("verify", Repository.Model("game.json"), proof).AssertRefused("proofs are about", "a game");
        string whole = File.ReadAllText(proof).TrimEnd();
        foreach (int length in new[] { 0, 12, whole.Length / 2, whole.LastIndexOf('\n') })
        {
            AssertVerdict(CliRun.Of("verify", problem, folder.Write("cut.jsonl", whole[..length])), 1, "rejected: ");
        }
    }

    [Fact]
    public void TakesMAndQAsTwoFilesAndATolerance()
    {
        string[] args = ["verify", folder.Write("m.csv", "3,-1\n-1,3"), folder.Write("q.csv", "-36,16"), folder.Write("z.csv", "12.000001,0")];
        AssertVerdict(CliRun.Of(args), 1, "above the tolerance");
        AssertVerdict(CliRun.Of([.. args, "--tolerance", "1e-6"]), 0, "verified: ");
    }

    [Fact]
    public void RefusesAFileThatIsNoAnswer() => CliRun.Of("verify", Repository.Model("contact.json"), Repository.Model("contact.json")).AssertRefused("this is no answer");

    private static void AssertVerdict(CliRun run, int code, string phrase)
    {
        Assert.Equal((code, ""), (run.ExitCode, run.Error));
        Assert.Contains(phrase, run.Output, StringComparison.Ordinal);
    }
}
