namespace LcpMilp.Cli.Tests;

/// <summary>What people try first, and what they then read.</summary>
public sealed class NewcomerTests : IDisposable
{
    private static readonly string Contact = Repository.Model("contact.json");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void HelpIsACommand()
    {
        Assert.Equal(CliRun.Of("--help"), CliRun.Of("help"));
        Assert.Equal(CliRun.Of("solve", "--help"), CliRun.Of("help", "solve"));
    }

    [Theory]
    [InlineData("answer.csv", "solve")]
    [InlineData("problem.csv", "convert")]
    [InlineData("model.lp", "export", "--method", "rlt:highs")]
    public void MinusONamesTheOutput(string name, params string[] command)
    {
        Assert.Equal(0, CliRun.Of([.. command, Contact, "-o", folder.PathOf(name)]).ExitCode);
        Assert.NotEmpty(File.ReadAllText(folder.PathOf(name)));
    }

    [Fact]
    public void ExportAppliesTheBridgesOfTheBackEndAfterTheColon()
    {
        string Exported(params string[] method)
        {
            Assert.Equal(
                0, CliRun.Of(["export", Repository.Model("knapsack.json"), "-o", folder.PathOf("m.lp"), "--method", .. method]).ExitCode);
            return File.ReadAllText(folder.PathOf("m.lp"));
        }

        Assert.Equal(Exported("miblp", "--backend", "highs"), Exported("miblp:highs"));
        Assert.NotEqual(Exported("miblp"), Exported("miblp:highs"));
    }

    [Fact]
    public void OneEntryIsSingular() =>
        CliRun.WithInput("""{"M": [[1, 0], [0, 1]], "q": [1]}""", "solve", "-").AssertRefused("q has 1 entry, but M has 2 rows");

    [Fact]
    public void RoundingIsShownAsZeroOnlyWhereThePairMakesItSo()
    {
        var problem = Lcp.FromRows([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [-3000, 1e-13, -2]);
        Assert.Equal<double>([0, 1e-13, 1e-9], RoundingNoise.Removed(problem, [3000, 0, 2], [-5.8e-13, 1e-13, 1e-9], 3));
    }

    [Fact]
    public void AWarningGoesToStandardErrorAlone()
    {
        var run = CliRun.Of("solve", Contact, folder.Write("other.json", """{"q": [-5, -6]}"""), "--json");
        Assert.Equal("solved", run.Status);
        Assert.Matches(@"\Alcp: warning: .*contact\.json: its q is not used; the q of .*other\.json replaces it\n\z", run.Error);
    }

    [Fact]
    public void TablesFitEightyColumns()
    {
        string text = CliRun.Of("backends").Output + CliRun.Of("inspect", Contact).Output;
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }
}
