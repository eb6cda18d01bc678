namespace LcpMilp.Formats.Tests;

public sealed class RoundTripTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(".json")]
    [InlineData(".csv")]
    [InlineData(".tsv")]
    [InlineData(".mtx")]
    [InlineData(".npz")]
    public void EveryDoubleComesBackExactly(string extension)
    {
        var random = new Random(1);
        double[] special = [double.Epsilon, double.MaxValue, double.MinValue, 0.1 + 0.2, 1.234, 1e23];
        double Next() => random.Next(8) switch
        {
            0 => special[random.Next(special.Length)],
            1 => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0_0000_0000_0000)) * (random.Next(2) - 0.5),
            _ => 0,
        };
        foreach (int order in new[] { 1, 2, 3, 5, 40 })
        {
            double[] Row() => [.. Enumerable.Range(0, order).Select(_ => Next())];
            AssertRoundTrip(Lcp.FromRows([.. Enumerable.Range(0, order).Select(_ => Row())], Row()), extension);
        }

        // Small whole numbers often look like row or column numbers.
        Assert.All(RandomProblems.Lcps(seed: 2, count: 150, 4).Where(lcp => lcp.Order > 0), lcp => AssertRoundTrip(lcp, extension));
    }

    [Theory]
    [InlineData(".json")]
    [InlineData(".npz")]
    public void EveryKindOfProblemComesBack(string extension)
    {
        Problem[] problems =
        [
            Lcp.FromRows([], []),
            Lpcc.FromMatrix(ProblemMatrix.FromEntries(0, 3, []), null, null, []),
            .. RandomProblems.MixedLcps(1, 20, 4), .. RandomProblems.Lpccs(1, 20, 4), .. RandomProblems.Games(1, 20, 4),
        ];
        Assert.All(problems, problem => AssertRoundTrip(problem, extension));
    }

    [Theory]
    [InlineData("p.csv", "holds only M and q, not a mixed LCP")]
    [InlineData("p.mtx", "holds only M and q, not a mixed LCP")]
    [InlineData("p.xlsx", ".xlsx cannot be written")]
    public void ARefusedWriteLeavesTheOldFile(string name, string phrase)
    {
        string path = folder.Write(name, "old");
        var error = Assert.Throws<InvalidProblemException>(() => ProblemFile.Write(Sample.Problem.WithBounds(null, [1, 1, 1]), path));
        Assert.Contains(phrase, error.Message, StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [SkippableFact]
    public void AWriteGoesThroughALinkAndKeepsThePermissions()
    {
        Skip.If(OperatingSystem.IsWindows(), "links need privileges on Windows");
        if (!OperatingSystem.IsWindows())
        {
            string target = folder.Write("target.json", "old"), link = folder.PathOf("link.json");
            File.SetUnixFileMode(target, UnixFileMode.UserRead | UnixFileMode.UserWrite);
            File.CreateSymbolicLink(link, target);
            ProblemFile.Write(Sample.Problem, link);
            Sample.AssertSame(Sample.Problem, ProblemFile.Read(target));
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(target));
        }
    }

    [Fact]
    public void TheManualsExampleRuns()
    {
        string mFile = Sample.PathOf("m.npy"), qFile = Sample.PathOf("q.npy"), matFile = Sample.PathOf("renamed.mat"), jsonFile = folder.PathOf("p.json");
        Problem fromTwo = ProblemFile.ReadPair(mFile, qFile);
        Problem fromMatlab = ProblemFile.Read(matFile, new ReadOptions { MatrixName = "K", VectorName = "f" });
        ProblemFile.Write(fromMatlab, jsonFile);
        Sample.AssertSame(fromTwo, ProblemFile.Read(jsonFile));
    }

    private void AssertRoundTrip(Problem problem, string extension)
    {
        string path = folder.PathOf($"p{extension}");
        ProblemFile.Write(problem, path);
        Sample.AssertSame(problem, ProblemFile.Read(path));
    }
}
