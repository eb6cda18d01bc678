using System.Buffers.Binary;
using System.IO.Compression;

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

    [Fact]
    public void ReadsMatlabsUnfinishedStreamsAndSparseLogicalMatrices()
    {
        static byte[] Words(params uint[] words) => [.. words.SelectMany(BitConverter.GetBytes)];
        static byte[] Flushed(byte[] body)
        {
            using var memory = new MemoryStream();
            using var zlib = new ZLibStream(memory, CompressionLevel.Optimal);
            zlib.Write([.. Words(14, (uint)body.Length), .. body]);
            zlib.Flush();
            return [.. Words(15, (uint)memory.Length), .. memory.ToArray()];
        }

        // The identity of order 2: row indices, column starts, and two bytes that are tagged as doubles.
        byte[] m = Words(6, 8, 0x205, 2, 5, 8, 2, 2, 0x10001, 'M', 5, 8, 0, 1, 5, 12, 0, 1, 2, 0, 9, 2, 0x0101, 0);
        byte[] q = Words(6, 8, 6, 0, 5, 8, 2, 1, 0x10001, 'q', 0x20002, 0x0403);
        byte[] file = [.. new byte[124], 0, 1, .. "IM"u8, .. Flushed(m), .. Flushed(q)];
        Assert.Equal([0, 0, 0xFF, 0xFF], file[^4..]);
        Sample.AssertSame(Lcp.FromRows([[1, 0], [0, 1]], [3, 4]), Sample.Read(file));
    }

    [Fact]
    public void ARepeatedTruthValueIsStillOne() => Sample.AssertSame(
        Lcp.FromRows([[1, 0, 0], [0, 1, 0], [0, 0, 1]], Sample.Problem.Q),
        ProblemFile.ReadPair(Sample.PathOf("m-truth.npz"), Sample.PathOf("q.npy")));

    private static Problem Read(string name, string m = null, string q = null) => ProblemFile.Read(Sample.PathOf(name), new ReadOptions { MatrixName = m, VectorName = q });
}
