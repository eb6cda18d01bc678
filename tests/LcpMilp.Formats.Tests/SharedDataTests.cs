namespace LcpMilp.Formats.Tests;

public class SharedDataTests
{
    [SkippableTheory]
    [InlineData("siconos", "*.dat")]
    [InlineData("matlab", "*.mat")]
    public void EveryFileHoldsTheNumbersOfItsJsonTwin(string folder, string pattern)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        string[] files = Directory.GetFiles(Repository.Shared($"data/{folder}"), pattern);
        Assert.NotEmpty(files);
        Assert.All(files, path => Sample.AssertSame(ProblemFile.Read(Path.ChangeExtension(path, ".json")), ProblemFile.Read(path)));
    }
}
