using System.Text;

namespace LcpMilp.Formats.Tests;

/// <summary>Small models, and ways to read and solve them.</summary>
internal static class ModelSample
{
    /// <summary>Maximise 7 + 3x − (y − 1)² with x + 2y ≤ 4, where y is whole and x ≥ 0 is complementary to 2 − x − y.</summary>
    public const string Nl = """
        g3 1 1 0 # problem
         2 2 1 0 0
         0 1 1 0 0 0
         0 0
         0 1 0
         0 0 0 1
         0 0 0 0 1
         4 1
         0 0
         0 0 0 0 1
        S1 1 sstatus
        0 1
        C0
        n0
        C1 # a constant
        n2
        V2 1 3
        0 1
        n-1
        O0 1
        o1
        n7
        o5
        v2
        n2
        d1
        0 0.5
        x1
        1 0.25
        r
        1 4
        5 1 2
        b
        0 0 3
        2 0
        k1
        2
        J0 2
        0 2
        1 1
        J1 2
        0 -1
        1 -1
        G0 1
        1 3

        """;

    /// <summary>The optimum is 20.5, at x = −2, y = 0, n = 3 and b = 1.</summary>
    public const string Lp = """
        \ A comment
        Maximize
         gain: - 4x + 3 y + 2 n + b + 7.5 - [ x ^ 2 ] / 2
        Subject To
         most: y + n + b <= 4.5
         range: -2 <= x + y <= 1
        Bounds
         x free
         -1 <= y <= 1
         n <= 3.5
        Generals
         n
        Binaries
         b
        SOS
         one: S1:: x:1 y:2
        End
        """;

    /// <summary>The same model as <see cref="Lp"/>.</summary>
    public const string Mps = """
        * A comment
        NAME          sample
        OBJSENSE
            MAX
        ROWS
         N  gain
         L  most
         E  range
        COLUMNS
            x         gain      -4             range     1
            y         gain      3              most      1
            y         range     1
            m         'MARKER'                 'INTORG'
            n         gain      2              most      1
            b         gain      1              most      1
            m         'MARKER'                 'INTEND'
        RHS
            rhs       gain      -7.5           most      4.5
            rhs       range     1
        RANGES
            rng       range     -3
        BOUNDS
         FR bnd       x
         LO bnd       y         -1
         UP bnd       y         1
         UP bnd       n         3.5
        SOS
         S1 SOS       one       1
            x         1
            y         2
        QUADOBJ
            x         x         -1
        ENDATA
        """;

    public static ImportedModel Read(string text, string name = "input") => Read(Encoding.UTF8.GetBytes(text), name);

    public static ImportedModel Read(byte[] bytes, string name = "input")
    {
        ProblemFile.Read(InputFile.Load(new MemoryStream(bytes), name), null, null, out var model);
        return Assert.IsType<ImportedModel>(model);
    }

    /// <summary>The text with one piece replaced, which must be there.</summary>
    public static string With(this string text, string piece, string replacement)
    {
        int at = text.IndexOf(piece, StringComparison.Ordinal);
        Assert.True(at >= 0, $"the sample has no {piece}");
        return text[..at] + replacement + text[(at + piece.Length)..];
    }

    public static void AssertSame(string expected, string actual) => Assert.Equal(Numbers(Read(expected)), Numbers(Read(actual)));

    public static void AssertRefused(string text, params string[] phrases) => Sample.AssertRefused(() => Sample.Read(text), phrases);

    public static SolveResult Solve(this ImportedModel model) => LcpSolver.Solve(model.Problem, new SolveOptions { Threads = 1 });

    /// <summary>Everything that a model says but its names.</summary>
    public static string Numbers(ImportedModel model)
    {
        static string List<T>(IEnumerable<T> items) => $"[{string.Join(' ', items)}]";
        var (source, objective) = (model.Source, model.Source.Objective);
        double[][] vectors =
            [source.RowLower, source.RowUpper, source.Lower, source.Upper, objective?.Cost ?? [], [objective?.Constant ?? 0]];
        return $"{List(source.Matrix.Entries)} {List(vectors.Select(vector => List(vector.Select(value => value + 0.0))))} "
            + $"{List(source.Integers)} {List(source.Conditions)} {List(source.Sets.Select(List))} "
            + $"{objective?.IsMaximised} {List(objective?.Quadratic?.Entries ?? [])}";
    }
}
