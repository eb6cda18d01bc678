namespace LcpMilp.Cli.Tests;

public sealed class FileCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void GenerateWritesTheKnapsackExample() => Assert.Equal(
        File.ReadAllText(Repository.Model("knapsack.json")),
        CliRun.Of("generate", "form1-nsd", "--weights", "3,5,7,11,13", "--target", "19").Output);

    [Theory]
    [InlineData("form1-nsd")]
    [InlineData("form1-ind")]
    [InlineData("form2")]
    [InlineData("form3")]
    public void GenerateDrawsASolvableProblemOfTheOrderAskedFor(string form)
    {
        string Draw(string seed) => CliRun.Of("generate", form, "--size", "22", "--fill", "0.25", "--seed", seed).Output;
        Assert.Equal(Draw("3"), Draw("3"));
        Assert.NotEqual(Draw("3"), Draw("4"));
        Assert.Equal(22, CliRun.WithInput(Draw("3"), "solve", "-", "--json").Json.GetProperty("z").GetArrayLength());
    }

    [Theory]
    [InlineData("generate form4 --size 9", "unknown form")]
    [InlineData("generate form2", "give --size")]
    [InlineData("generate form2 --size 2", "from 3")]
    [InlineData("generate form2 --size 9 --fill 2", "--fill")]
    [InlineData("generate form2 --weights 1,2", "go together")]
    [InlineData("generate form2 --weights 1,-2 --target 1", "'-2'")]
    [InlineData("generate form2 --size 9 --weights 1,2 --target 1", "do not go with")]
    [InlineData("convert only.json", "OUT")]
    [InlineData("convert - - out.json", "the file is empty")]
    [InlineData("resolve", "unknown command 'resolve'")]
    public void BadUsageGetsOneLine(string line, string phrase) => CliRun.Of(line.Split(' ')).AssertRefused(phrase);

    [Fact]
    public void ConvertKeepsEveryNumberThroughEveryFormat()
    {
        string path = folder.PathOf("p.json");
        Assert.Equal(0, CliRun.Of("convert", folder.Write("m.txt", "3 -1\n-1 3"), folder.Write("q.txt", "-36\n16"), path).ExitCode);
        foreach (string next in new[] { "p.csv", "p.mtx", "p.npz", "p.tsv" }.Select(folder.PathOf))
        {
            Assert.Equal(0, CliRun.Of("convert", path, next).ExitCode);
            path = next;
        }

        Assert.Equal(File.ReadAllText(Repository.Model("contact.json")), CliRun.Of("convert", path, "-").Output);
    }

    [Fact]
    public void EveryCommandsHelpShowsAnExample() => Assert.All(CommandList.Create(), command =>
    {
        var run = CliRun.Of(command.Name, "--help");
        Assert.Equal(0, run.ExitCode);
        Assert.Contains($"Examples:\n  lcp {command.Name}", run.Output, StringComparison.Ordinal);
    });
}
