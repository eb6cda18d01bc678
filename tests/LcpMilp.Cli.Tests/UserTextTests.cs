namespace LcpMilp.Cli.Tests;

public class UserTextTests
{
    /// <summary>Minimises x from −2 to 3.</summary>
    private const string Model = "g3 1 1 0\n 1 0 1 0 0\n 0 0\n 0 0\n 0 0 0\n 0 0 0 1\n 0 0 0 0 0\n 0 1\n 0 0\n 0 0 0 0 0\nO0 0\nn0\nb\n0 -2 3\nG0 1\n0 1\n";

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+a", "'+a")]
    [InlineData("-a", "'-a")]
    [InlineData("@a", "'@a")]
    [InlineData("a;=b", "a;'=b")]
    [InlineData("a\e[31m", "a\\u001b[31m")]
    [InlineData("x[1,2]", "x[1,2]")]
    public void ANameStaysTextInAnAnswerWhichIsReadWithOrWithoutItsGuard(string name, string cell)
    {
        using var folder = new ScratchFolder();
        string model = folder.Write("m.nl", Model), answer = folder.PathOf("answer.csv");
        folder.Write("m.col", name + "\n");

        Assert.Equal(0, CliRun.Of("solve", model, "-o", answer).ExitCode);
        Assert.Equal($"index,x,name\n0,-2,\"{cell}\"\n", File.ReadAllText(answer));
        Assert.Equal(0, CliRun.Of("verify", model, answer).ExitCode);
        Assert.Equal(0, CliRun.Of("verify", model, folder.Write("plain.csv", $"index,x,name\n0,-2,\"{name}\"\n")).ExitCode);
    }

    [Theory]
    [InlineData(0x1b)]
    [InlineData(0x7f)]
    [InlineData(0x9b)]
    [InlineData(0x202e)]
    [InlineData(0x2066)]
    public void AControlCharacterIsPrintedAsAnEscapeAndJsonKeepsIt(int code)
    {
        using var folder = new ScratchFolder();
        string name = $"a{(char)code}b", model = folder.Write($"{name}.nl", Model);
        folder.Write($"{name}.col", name + "\n");
        string[][] commands =
        [
            ["solve", model],
            ["solve", model + ".missing"],
            ["solve", folder.Write("bad.csv", $"2,1,0,-1\n1,{name},0,-1\n0,0,1,1\n")],
            ["verify", model, folder.Write("far.json", "{\"x\": [9]}")],
            ["compare", model, "--methods", "auto"],
            [name],
        ];
        Assert.All(commands.Select(CliRun.Of), run =>
        {
            Assert.DoesNotContain((char)code, run.Output + run.Error);
            Assert.Contains($"a\\u{code:x4}b", run.Output + run.Error, StringComparison.Ordinal);
        });

        var json = CliRun.Of("solve", model, "--json");
        Assert.DoesNotContain((char)code, json.Output);
        Assert.Equal(name, json.Json.GetProperty("names")[0].GetString());
    }
}
