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
        Assert.Matches(@"^LcpMilp .*objective 6\n\nOptions\n3\n1\n1\n0\n2\n2\n2\n2\n1.5\n-0.5\n0\n2\nobjno 0 0\n"
            + @"suffix 6 1 10 0 0\nbestbound\n0 6(\.0{9}\d+)?\n",
            File.ReadAllText(folder.PathOf("a.b.sol")));
    }

    [Theory]
    [InlineData("r\n1 4", "r\n1 -1", "", "2 0 2 0", 200)]
    [InlineData("r\n1 4", "r\n3", "", "2 0 2 2", 300)]
    [InlineData("r\n1 4", "r\n1 4", "time_limit=0", "2 0 2 0", 472)]
    [InlineData("0 0 0 0 0\n3 2", "0 1 0 0 0\n3 2", "", "2 2 2 2", 0)]
    [InlineData("O0 1\nn0", "O0 1\no16\no77\nv1", "", "2 2 2 2", 0)]
    [InlineData("C0\nn0", "C0\no44\nv0", "", "2 0 2 0", 500)]
    [InlineData("g3", "x3", "", "0 0 0 0", 500)]
    public void EachOutcomeHasItsCodeAndCounts(string piece, string replacement, string option, string counts, int code)
    {
        string[] lines = Solve(Model.Replace(piece, replacement, StringComparison.Ordinal), option).Answer;
        Assert.Equal((counts, $"objno 0 {code}"),
            (string.Join(' ', lines[7..11]), Array.Find(lines, line => line.StartsWith("objno", StringComparison.Ordinal))));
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
    [InlineData("version timelim 5 outlev=1 wantsol=1 bestbound=1", "mip:gap=0.1", "--time-limit 5 --gap 0.1 --log")]
    [InlineData("time-limit=5 log=1", "time_limit=7 log=0", "--time-limit 7")]
    [InlineData("backend_option='a=1 b=2' output=\"my answer.json\"", "",
        "--backend-option a=1 --backend-option b=2 --output my answer.json")]
    public void TheEnvironmentGivesOptionsThatTheCommandLineReplaces(string environment, string typed, string expected)
    {
        var arguments =
            AmplOptions.ToArguments(new SolveCommand(), environment, typed.Split(' ', StringSplitOptions.RemoveEmptyEntries), out _);
        Assert.Equal(expected, string.Join(' ', arguments));
    }

    [Theory]
    [InlineData("g3 0 1 0", "3 0 1 0 2 2 2 2 1.5")]
    [InlineData("g9 2 1 0 4 20081213 0 4 0 240 # name", "9 2 1 0 4 20081213 0 4 0 240 2 2 2 2 1.5")]
    [InlineData("g3 1 3 0 1e-7", "5 1 3 0 2 2 2 2 1e-7 1.5")]
    public void TheOptionsOfTheHeaderAreEchoed(string header, string echo) =>
        Assert.StartsWith(echo, string.Join(' ', Solve(Model.Replace("g3 1 1 0", header, StringComparison.Ordinal), "").Answer[3..]));

    [Fact]
    public void BoundsHaveTheirDuals()
    {
        // Maximise x + 3y with x + 2y ≤ 4, x ≥ 3 and y ≤ 1, and then with x ≥ 0.
        string model = Model.Replace("5 1 2\nb\n3\n2 0", "3\nb\n2 3\n1 1", StringComparison.Ordinal);
        Assert.EndsWith("rc|0 -0.5|1 0|suffix 4 1 13 0 0|ipopt_zL_out|0 -0.5", string.Join('|', Solve(model, "").Answer));
        model = model.Replace("b\n2 3", "b\n2 0", StringComparison.Ordinal);
        Assert.EndsWith("rc|0 0|1 1|suffix 4 1 13 0 0|ipopt_zU_out|1 1", string.Join('|', Solve(model, "").Answer));
    }

    [Theory]
    [InlineData("objno=2", "objective 4", "objno 1 0")]
    [InlineData("objno=1", "objective 6", "objno 0 0")]
    [InlineData("objno=0", "solved", "objno 0 0")]
    [InlineData("objno=3", "only 2 objectives", "objno 0 500")]
    public void ObjnoChoosesTheObjective(string option, string phrase, string last)
    {
        string model = Model.Replace("2 2 1 0 0", "2 2 2 0 0", StringComparison.Ordinal) + "O1 1\nn0\nG1 1\n0 1\n";
        string[] lines = Solve(model, option).Answer;
        Assert.Contains(phrase, lines[0], StringComparison.Ordinal);
        Assert.Contains(last, lines);
    }

    [Fact]
    public void OutlevAndWantsolSayWhatIsPrinted()
    {
        string path = folder.Write("model.nl", Model);
        Assert.Equal("_svar[1] 0\n_svar[2] 2\n", CliRun.Of(path, "wantsol=10").Output);
        Assert.False(File.Exists(folder.PathOf("model.sol")));
        Assert.Matches("^LcpMilp .*objective 6\n$", CliRun.Of("-s", path).Output);
        Assert.True(File.Exists(folder.PathOf("model.sol")));
        Assert.Matches("^LcpMilp .*objective 6\n$", Solve(Model, "outlev=0").Run.Output);
        Assert.NotEmpty(Solve(Model, "outlev=1").Run.Error);
        Assert.Contains("time_limit", CliRun.Of("-=").Output, StringComparison.Ordinal);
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
