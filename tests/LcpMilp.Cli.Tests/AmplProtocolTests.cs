namespace LcpMilp.Cli.Tests;

public sealed class AmplProtocolTests : IDisposable
{
    /// <summary>
    /// Maximise x + 3y with x + 2y ≤ 4, where y ≥ 0 is complementary to x ≥ 0. The optimum is 6, and the first row's dual 1.5.
    /// </summary>
    private const string Model = "g3 1 1 0\n2 2 1 0 0\n0 0 1 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n3 2\n0 0\n0 0 0 0 0\n"
        + "C0\nn0\nC1\nn0\nO0 1\nn0\nr\n1 4\n5 1 2\nb\n3\n2 0\nk1\n2\nJ0 2\n0 1\n1 2\nJ1 1\n0 1\nG0 2\n0 1\n1 3\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TheVersionIsDotted() => Assert.Matches(@"^LcpMilp \d+\.\d+\.\d+\n$", CliRun.Of("-v").Output);

    [Theory]
    [InlineData("a.b")]
    [InlineData("a.b.nl")]
    public void TheAnswerFileHasDualsAndValues(string stub)
    {
        folder.Write("a.b.nl", Model);
        Assert.Equal(0, CliRun.Of(folder.PathOf(stub), "-AMPL").ExitCode);
        Assert.Matches(@"^LcpMilp .*objective 6\n\nOptions\n3\n1\n1\n0\n2\n2\n2\n2\n1.5\n-0.5\n0\n2\nobjno 0 0\n$",
            File.ReadAllText(folder.PathOf("a.b.sol")));
    }

    [Theory]
    [InlineData("r\n1 4", "r\n1 -1", "", "2 0 2 0", 200)]
    [InlineData("r\n1 4", "r\n3", "", "2 0 2 2", 300)]
    [InlineData("r\n1 4", "r\n1 4", "time_limit=0", "2 0 2 0", 400)]
    [InlineData("0 0 0 0 0\n3 2", "0 1 0 0 0\n3 2", "", "2 0 2 2", 0)]
    [InlineData("O0 1\nn0", "O0 1\no16\no77\nv1", "", "2 2 2 2", 0)]
    [InlineData("C0\nn0", "C0\no44\nv0", "", "2 0 2 0", 500)]
    [InlineData("g3", "x3", "", "0 0 0 0", 500)]
    public void EachOutcomeHasItsCodeAndCounts(string piece, string replacement, string option, string counts, int code)
    {
        string[] lines = Solve(Model.Replace(piece, replacement, StringComparison.Ordinal), option).Answer;
        Assert.Equal((counts, $"objno 0 {code}"), (string.Join(' ', lines[7..11]), lines[^1]));
    }

    [Theory]
    [InlineData("nonesuch=1", "unknown option 'nonesuch'; the options are")]
    [InlineData("time_limit=soon", "must be a number")]
    [InlineData("threads=", "needs a value")]
    [InlineData("json=maybe", "must be 0 or 1")]
    [InlineData("method=lemke", "lemke")]
    public void ABadOptionIsAFailureThatIsAlsoPrinted(string option, string phrase)
    {
        var (run, lines) = Solve(Model, option);
        Assert.Equal("objno 0 500", lines[^1]);
        Assert.All([run.Error, lines[0]], text => Assert.Contains(phrase, text, StringComparison.Ordinal));
    }

    [Fact]
    public void OptionsChooseTheBackEnd() =>
        Assert.Equal("scip", Solve(Model, "Method=\"sos1\" backend=scip json=1").Run.Json.GetProperty("backend").GetString());

    [Theory]
    [InlineData("timelimit=5 threads 1 log seed = 3", "", "--time-limit 5 --threads 1 --log --seed 3")]
    [InlineData("time-limit=5 log=1", "time_limit=7 log=0", "--time-limit 7")]
    [InlineData("backend_option='a=1 b=2' output=\"my answer.json\"", "",
        "--backend-option a=1 --backend-option b=2 --output my answer.json")]
    public void TheEnvironmentGivesOptionsThatTheCommandLineReplaces(string environment, string typed, string expected)
    {
        var arguments = AmplOptions.ToArguments(new SolveCommand(), environment, typed.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.Equal(expected, string.Join(' ', arguments));
    }

    [Fact]
    public void AMissingModelWritesNothing()
    {
        CliRun.Of(folder.PathOf("absent"), "-AMPL").AssertRefused("absent.nl: no such file");
        Assert.Empty(Directory.GetFiles(folder.Root));
    }

    private (CliRun Run, string[] Answer) Solve(string model, string options)
    {
        var run = CliRun.Of([folder.Write("model.nl", model), "-AMPL", .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.Equal(0, run.ExitCode);
        return (run, File.ReadAllLines(folder.PathOf("model.sol")));
    }
}
