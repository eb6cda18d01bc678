using System.Text;

namespace LcpMilp.Formats.Tests;

public class DamageTests
{
    private const int Mutations = 400;
    private const long MostAllocated = 4 << 20;

    private static readonly string[] Insertions = ["-", "9", "99999999999", "1e400", ",", ";", "\n", " ", "\"", "{", "}", "[", "]", "#", "NaN", "\\", "\\ud800", "0"];

    [Theory]
    [InlineData("""{"M": {"entries": [[0,0,1],[1,0,2.5]]}, "q": [-1,8], "lower": [null,0], "name": "x"}""")]
    [InlineData("""{"objective": [1,2], "constraints": [[1,1]], "rowLower": [1], "pairs": [[0,1]]}""")]
    [InlineData("title\n,z1,z2,q\n0,2,-1.5,0\n1,4,3,7\n")]
    [InlineData("2 1\n1 2\n\n3 4\n")]
    [InlineData("1,5;2")]
    [InlineData(TextFormatTests.Coordinates)]
    [InlineData(TextFormatTests.Columns)]
    [InlineData(TextFormatTests.SiconosDense)]
    [InlineData(TextFormatTests.SiconosBlocks)]
    [InlineData(TextFormatTests.SiconosMixed)]
    [InlineData(TextFormatTests.SiconosTriplets)]
    [InlineData(TextFormatTests.SiconosColumns + "0 0 0\n1 1 inf")]
    [InlineData("t\n,ub,z1,z2,q (N),lb\na,inf,2,-1.5,0,0\nb,1,4,3,7,-1\n")]
    [InlineData("M =\n1.0e+03 *\n1 2\n3 4\nq =\n1 2\n")]
    [InlineData(TextFormatTests.NfgPayoffs)]
    [InlineData(TextFormatTests.NfgOutcomes)]
    [InlineData(ModelSample.Nl)]
    [InlineData(ModelSample.Lp)]
    [InlineData(ModelSample.Mps)]
    public void MutatedTextIsReadOrRefused(string text) => ReadMutants(Encoding.UTF8.GetBytes(text), 3 * Mutations);

    [Theory]
    [InlineData("""{"status": "solved", "z": [1, 0], "objective": 1, "solutions": [{"z": [1, 0]}], "equilibria": [{"x": [1], "y": [1]}]}""")]
    [InlineData("solution,index,x,y\n0,0,1,1\n0,1,0,\n1,0,0.5,1\n")]
    [InlineData("status\nunknown\n")]
    [InlineData("z\n1\n2\n")]
    public void AMutatedAnswerIsReadOrRefused(string text) => ReadMutants(Encoding.UTF8.GetBytes(text), Mutations, file => AnswerFile.Read(file, new ReadOptions()));

    [Theory]
    [InlineData("z1\n1,5\n")]
    [InlineData(",0\n0,2\n")]
    [InlineData("{\"entries\": [[0, 0, 1]]}")]
    public void AMutatedPairOfFilesIsReadOrRefused(string text) => ReadMutants(Encoding.UTF8.GetBytes(text), Mutations, file => ProblemFile.Read(file, file, null));

    [Theory]
    [InlineData("table-f8.npy")]
    [InlineData("table-dense.mat")]
    [InlineData("unused.mat")]
    [InlineData("bounded-struct-73.mat")]
    [InlineData("table-sparse-73.mat")]
    public void MutatedBinaryIsReadOrRefused(string name) => ReadMutants(File.ReadAllBytes(Sample.PathOf(name)), Mutations);

    [Fact]
    public void AMutatedRandomModelIsReadOrRefused() => Assert.All(Enumerable.Range(0, 12), seed =>
        ReadMutants(seed % 2 == 0 ? new RandomNl(seed).Text() : new RandomNl(seed).Binary(isBigEndian: seed % 4 == 1), Mutations));

    /// <summary>Words of the format itself reach deeper into its grammar than random bytes do.</summary>
    [Theory]
    [InlineData(ModelSample.Nl)]
    [InlineData(ModelSample.Lp)]
    [InlineData(ModelSample.Mps)]
    public void AModelWithShuffledWordsIsReadOrRefused(string text)
    {
        string[] words = System.Text.RegularExpressions.Regex.Split(text, @"(?<=\S)(?=\s)");
        var random = new Random(words.Length);
        for (int i = 0; i < 3 * Mutations; i++)
        {
            string[] changed = [.. words];
            for (int k = random.Next(3); k >= 0; k--)
            {
                changed[random.Next(words.Length)] = string.Concat(random.GetItems(words, random.Next(3)));
            }

            var error = Record.Exception(() => Sample.Read(string.Concat(changed)));
            Assert.True(error is null or InvalidProblemException, $"{string.Concat(changed)}\n{error}");
        }
    }

    [Theory]
    [InlineData("table-named.npz")]
    [InlineData("table-positional.npz")]
    [InlineData("table-sparse.mat")]
    [InlineData("table-plain.xlsx")]
    [InlineData("table.mtx.gz")]
    public void DamageUnderAChecksumIsNeverMisread(string name) =>
        Assert.All(ReadMutants(File.ReadAllBytes(Sample.PathOf(name)), Mutations), problem => Sample.AssertSame(Sample.Problem, problem));

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2000000000 2000000000 1\n1 1 1\n")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n9000 9001 90000000\n1 1 1\n")]
    [InlineData("%%MatrixMarket matrix array real general\n9000 9001\n1\n")]
    [InlineData("%%MatrixMarket matrix array real symmetric\n9000 9000\n1\n")]
    [InlineData("9000\n0\n9000\n9000\n9000 9000\n1 2 3\n")]
    [InlineData("9000000\n1\n9000000\n9000000\n90000000\n9000000\n9000000\n1 2 3\n")]
    [InlineData("1\n1\n5000000\n5000000\n0 5000000 10000000\n")]
    [InlineData("g3 1 1 0\n9000000 9000000 0\n0 0\n0 0\n0 0\n0 0\n0 0\n90000000 0\n0 0\n9000000 0 0\nb\n")]
    [InlineData("NFG 1 R \"\" { \"a\" \"b\" } { 9000 9000 } 1 2")]
    [InlineData("{\"A\": {\"entries\": [[2000000000, 0, 1]]}, \"B\": {\"entries\": []}}")]
    [InlineData("\u0093NUMPY\u0001\0\u0040\0{'descr': '<f8', 'fortran_order': False, 'shape': (9000, 9001)}\n")]
    public void ASmallFileThatDeclaresAHugeSizeIsRefusedBeforeAllocating(string content)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Sample.AssertRefused(() => Sample.Read(Encoding.Latin1.GetBytes(content)));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostAllocated);
    }

    private static List<Problem> ReadMutants(byte[] original, int count) => ReadMutants(original, count, file => ProblemFile.Read(file, null, null));

    /// <summary>What was read. Any exception but the one for bad input fails the test.</summary>
    private static List<T> ReadMutants<T>(byte[] original, int count, Func<InputFile, T> reader)
    {
        var random = new Random(original.Length);
        List<T> read = [];
        for (int i = 0; i < count; i++)
        {
            byte[] mutant = i % 3 == 0 ? Mutate(Mutate(original, random), random) : Mutate(original, random);
            try
            {
                read.Add(reader(InputFile.Load(new MemoryStream(mutant), "input")));
            }
            catch (InvalidProblemException error)
            {
                Assert.Matches(@"\Ainput( and input)?: [^\n]+\z", error.Message);
            }
            catch (Exception error)
            {
                Assert.Fail($"mutant {i}: {Encoding.Latin1.GetString(mutant)}\n{error}");
            }
        }

        Assert.InRange(read.Count, 0, count - 1);
        return read;
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length + 1), end = Math.Min(bytes.Length, at + 1), further = Math.Min(bytes.Length, at + random.Next(1, 9));
        return random.Next(6) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[further..]],
            2 => [.. bytes[..further], .. bytes[at..]],
            3 => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]), .. bytes[end..]],
            _ => [.. bytes[..at], (byte)random.Next(256), .. bytes[end..]],
        };
    }
}
