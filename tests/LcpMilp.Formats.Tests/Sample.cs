using System.Text;

namespace LcpMilp.Formats.Tests;

/// <summary>The one problem that most files in these tests hold, and ways to read and compare.</summary>
internal static class Sample
{
    public static Lcp Problem { get; } = Lcp.FromRows([[2, -1, 0], [4, 3, 7], [0, 5, -6]], [-1, 8, 9]);

    public static string Folder { get; } = Path.Combine(Repository.Root, "tests", "LcpMilp.Formats.Tests", "Samples");

    public static string PathOf(string name) => Path.Combine(Folder, name);

    public static Problem Read(string text, string name = "input", ReadOptions options = null) => Read(Encoding.UTF8.GetBytes(text), name, options);

    public static Problem Read(byte[] bytes, string name = "input", ReadOptions options = null) => ProblemFile.ReadStream(new MemoryStream(bytes), name, options);

    public static Problem ReadPair(string matrix, string vector, ReadOptions options = null)
    {
        using var folder = new ScratchFolder();
        return ProblemFile.ReadPair(folder.Write("m", matrix), folder.Write("q", vector), options);
    }

    public static void AssertSame(Problem expected, Problem actual) => Assert.Equal(Numbers(expected), Numbers(actual));

    public static void AssertRefused(Func<Problem> read, params string[] phrases)
    {
        string message = Assert.Throws<InvalidProblemException>(read).Message;
        Assert.DoesNotContain('\n', message);
        Assert.All(phrases, phrase => Assert.True(message.Contains(phrase, StringComparison.Ordinal), $"\"{phrase}\" is not in: {message}"));
    }

    /// <summary>Every number of a problem, spelt out without the writers under test.</summary>
    public static string Numbers(Problem problem) => problem switch
    {
        Lcp p => $"lcp {List(p.M)} {List(p.Q)}",
        MixedLcp p => $"mixed {List(p.M)} {List(p.Q)} {List(p.Lower)} {List(p.Upper)}",
        BimatrixGame p => $"game {List(p.A)} {List(p.B)}",
        Lpcc p => $"lpcc {(p.Objective is { } c ? List(c) : "none")} {List(p.Constraints)} {List(p.RowLower)} {List(p.RowUpper)} {List(p.Lower)} {List(p.Upper)} {string.Join(' ', p.Pairs)}",
        _ => throw new ArgumentOutOfRangeException(nameof(problem)),
    };

    private static string List(IEnumerable<double> values) => $"[{string.Join(' ', values.Select(value => value + 0.0))}]";

    private static string List(ProblemMatrix matrix) => $"{matrix.RowCount}x{matrix.ColumnCount}[{string.Join(' ', matrix.Entries.Select(e => $"{e.Row}:{e.Column}={e.Value}"))}]";
}
