using System.Buffers.Binary;

namespace LcpMilp.Formats.Tests;

public class BinaryFormatTests
{
    public static TheoryData<string> WholeProblems => [.. Directory.GetFiles(Sample.Folder, "table*").Select(Path.GetFileName).Order(StringComparer.Ordinal)];

    [Theory]
    [MemberData(nameof(WholeProblems))]
    public void ReadsAProblemByItsContent(string name) => Sample.AssertSame(Sample.Problem, Sample.Read(File.ReadAllBytes(Sample.PathOf(name))));

    [Theory]
    [InlineData("m.npy", "q.npy")]
    [InlineData("m-csr.npz", "table-dense.mat")]
    [InlineData("m-csc.npz", "table-two-sheets.xlsx")]
    [InlineData("m-coo.npz", "table-positional.npz")]
    [InlineData("table-sparse-73.mat", "q.npy")]
    public void ReadsMAndQFromTwoFiles(string m, string q) => Sample.AssertSame(Sample.Problem, ProblemFile.ReadPair(Sample.PathOf(m), Sample.PathOf(q)));

    [Theory]
    [InlineData("mixed.mat")]
    [InlineData("mixed.npz")]
    public void ReadsBounds(string name) => Sample.AssertSame(Sample.Problem.WithBounds([double.NegativeInfinity, 0, 1], null), Read(name));

    [Theory]
    [InlineData("renamed.mat", "K", "f")]
    [InlineData("two-problems.xlsx", "Second", null)]
    [InlineData("misspelt.npz", "M", null)]
    public void ReadsWhatIsNamed(string name, string m, string? q) => Sample.AssertSame(Sample.Problem, Read(name, m, q));

    [Theory]
    [InlineData("renamed.mat", null, "no variable named M, only 'K', 'f', 'title', 'C'; choose one with --m-name")]
    [InlineData("renamed.mat", "title", "title is not a numeric array")]
    [InlineData("renamed.mat", "C", "C is complex")]
    [InlineData("pickled.npy", null, "pickled Python objects, which are never loaded")]
    [InlineData("complex.npy", null, "complex")]
    [InlineData("misspelt.npz", null, "unknown array 'lowr'; did you mean lower?")]
    [InlineData("m.npy", null, "no q")]
    [InlineData("two-problems.xlsx", null, "the sheets 'First', 'Second' all hold numbers")]
    [InlineData("date.xlsx", null, "sheet 'Sheet1', row 2, column 2: '2020-03-01' is not a number")]
    public void NamesTheCause(string name, string? m, string phrase) => Sample.AssertRefused(() => Read(name, m), name, phrase);

    [Fact]
    public void ReadsABigEndianMatFileWithPackedElements()
    {
        static byte[] Words(params uint[] words) => [.. words.SelectMany(word => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(word)))];

        // A 1 by 1 array of class double whose name and 16-bit value each share their tag.
        static byte[] Variable(char name, short value) => Words(14, 48, 6, 8, 6, 0, 5, 8, 1, 1, 0x10001, (uint)name << 24, 0x20003, (uint)(value << 16));

        Sample.AssertSame(Lcp.FromRows([[300]], [-2]), Sample.Read([.. new byte[124], 1, 0, .. "MI"u8, .. Variable('M', 300), .. Variable('q', -2)]));
    }

    private static Problem Read(string name, string m = null, string q = null) => ProblemFile.Read(Sample.PathOf(name), new ReadOptions { MatrixName = m, VectorName = q });
}
