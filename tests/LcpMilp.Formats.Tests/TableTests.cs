using System.Globalization;
using System.Text;

namespace LcpMilp.Formats.Tests;

public class TableTests
{
    private const string Matrix = "2,-1,0\n4,3,7\n0,5,-6\n";

    [Theory]
    [InlineData("2,-1,0,-1\n4,3,7,8\n0,5,-6,9\n")]
    [InlineData("2\t-1\t0\t-1\r\n4\t3\t7\t8\r\n0\t5\t-6\t9")]
    [InlineData("  2  -1 0 -1;\r 4 3\t7 8;\r0 5 -6 9\r\u001A")]
    [InlineData("2,0;-1,0;0;-1\n4;0,3e1;7;8\n0;5;-6;9,00\n")]
    [InlineData("2,0 -1,0 0 -1\n4 3 7 8\n0 5 -6 9,00\n")]
    [InlineData("\"2,0\",\"-1\",\"0\",\"-1\"\n4, \"3\" ,7,8\n0,5,-6,9\n")]
    [InlineData("sep=|\n2|-1|0|-1\n4|3|7|8\n0|5|-6|9\n")]
    [InlineData("0.2D1,−1,0,-1\n+4,3.,7,\u00A08\n0,5,–6,9\n")]
    [InlineData("# made, by \"hand\n2,-1,0,-1 # first\n% 1,2,3,4\n\n4,3,7,8,,\n,,,\n// end\n0,5,-6,9 % last\n")]
    [InlineData("A 5\" beam; run 3\nExported,2024-05-01\n\nz1,z2,z3,q\n2,-1,0,-1\n4,3,7,8\n0,5,-6,9\n\nSource: us\n")]
    [InlineData("Problem 3\nz1 z2 z3 q\nw1 2 -1 0 -1\nw2 4 3 7 8\nw3 0 5 -6 9\n")]
    [InlineData("Problem 3\nrow 1\t2\t-1\t0\t-1\nrow 2\t4\t3\t7\t8\nrow 3\t0\t5\t-6\t9\n")]
    [InlineData(",0,1,2,3\n0,2,-1,0,-1\n1,4,3,7,8\n2,0,5,-6,9\n")]
    [InlineData("0,1,2,3\n2,-1,0,-1\n4,3,7,8\n0,5,-6,9\n")]
    [InlineData("0,1,2,q\n2,-1,0,-1\n4,3,7,8\n0,5,-6,9\n")]
    [InlineData("#,a,b,c,q\n1,2,-1,0,-1\n2,4,3,7,8\n3,0,5,-6,9\n")]
    [InlineData("\"V1\" \"V2\" \"V3\" \"q\"\n\"1\" 2 -1 0 -1\n\"2\" 4 3 7 8\n\"3\" 0 5 -6 9\n")]
    [InlineData("q,z1,z2,z3\n-1,2,-1,0\n8,4,3,7\n9,0,5,-6\n")]
    [InlineData(",M,,,,q\n,2,-1,0,,-1,a note\n,4,3,7,,8\n,0,5,-6,,9\n")]
    [InlineData("M q\n2 -1 0 -1\n4 3 7 8\n0 5 -6 9\n")]
    [InlineData(",n7,n2,n4,q\nn7,２．０,－１,0,-1\nn2,4,3,7,8\nn4,0,5,-6,9\n")]
    [InlineData("3\n2 -1 0 -1\n4 3 7 8\n0 5 -6 9\n")]
    [InlineData("2,-1,0\n4,3,7\n0,5,-6\n\n-1,8,9\n")]
    [InlineData("M =\n2 -1 0\n4 3 7\n0 5 -6\nq =\n-1 8 9\n")]
    [InlineData("w1,2,-1,0\nw2,4,3,7\nw3,0,5,-6\nq,-1,8,9\n")]
    public void ReadsATableAsPeopleSaveIt(string text) => Sample.AssertSame(Sample.Problem, Sample.Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void ReadsEveryEncoding(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] Encode(string text) => [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
        Sample.AssertSame(Sample.Problem, Sample.Read(Encode("Größe;b;c;q\r\n2;-1;0;-1\r\n4;3;7;8\r\n0;5;-6;9\r\n")));
        Sample.AssertSame(Sample.Problem, Sample.Read(Encode("""{"name": "Größe", "M": [[2,-1,0],[4,3,7],[0,5,-6]], "q": [-1,8,9]}""")));
    }

    [Theory]
    [InlineData(932, "応力表データ")]
    [InlineData(932, "性能")]
    [InlineData(950, "成功案例")]
    [InlineData(1252, "café\\\" crème\\n")]
    public void ReadsJsonWhoseNameHasTheByteOfABackslash(int codePage, string name)
    {
        string json = $$"""{"name": "{{name}}", "M": [[2,-1,0],[4,3,7],[0,5,-6]], "q": [-1,8,9]}""";
        Sample.AssertSame(Sample.Problem, Sample.Read(CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(json)));
    }

    [Theory]
    [InlineData("-1,8,9")]
    [InlineData("q\n-1\n8\n9\n")]
    [InlineData("q;-1;8;9")]
    [InlineData(",0\n0,-1\n1,8\n2,9\n")]
    [InlineData("-1,0\n8\n9\n")]
    [InlineData("[-1, 8, 9]")]
    [InlineData("{\"q\": [-1, 8, 9]}")]
    [InlineData("%%MatrixMarket matrix array real general\n3 1\n-1\n8\n9\n")]
    public void ReadsQFromASecondFile(string q) => Sample.AssertSame(Sample.Problem, Sample.ReadPair(Matrix, q));

    [Fact]
    public void ReadsAColumnOfDecimalCommasOnlyWithEvidence()
    {
        var expected = Sample.Problem.WithQ([1.5, 2.25, 4.5]);
        const string Column = "1,5\n2,25\n4,5\n";
        Sample.AssertSame(expected, Sample.ReadPair(Matrix.Replace(',', ';'), Column));
        Sample.AssertSame(expected, Sample.ReadPair(Matrix, Column, new ReadOptions { DecimalMark = DecimalMark.Comma }));
        Sample.AssertRefused(() => Sample.ReadPair(Matrix, Column), "--decimal comma");
    }

    [Theory]
    [InlineData("1,234;5", DecimalMark.Detect, 1.234)]
    [InlineData("1.234,5", DecimalMark.Detect, 1.234)]
    [InlineData("1.234;0.5", DecimalMark.Detect, 1.234)]
    [InlineData("1.234,5;5", DecimalMark.Detect, 1234.5)]
    [InlineData("\"1,234.5\",5", DecimalMark.Detect, 1234.5)]
    [InlineData("1\u202F234,5;5", DecimalMark.Detect, 1234.5)]
    [InlineData("1.234;5", DecimalMark.Comma, 1234)]
    [InlineData("1.234;5", DecimalMark.Point, 1.234)]
    [InlineData("\"1,234\",5", DecimalMark.Point, 1234)]
    public void SettlesTheDecimalMark(string text, DecimalMark mark, double expected) =>
        Assert.Equal(expected, ((Lcp)Sample.Read(text, options: new ReadOptions { DecimalMark = mark })).M[0, 0]);

    [Theory]
    [InlineData("1.234;5", "line 1: '1.234' could have a decimal mark or group thousands")]
    [InlineData("\"1,234\",5", "line 1: '1,234' could have a decimal mark or group thousands")]
    [InlineData("1,5;2;3\n4;2.125;6", "line 2: '2.125' and '1,5' in line 1 differ")]
    [InlineData("1,2,3\n4,x,6", "line 2, column 2: 'x' is not a number")]
    [InlineData("1,x,3\n4,5,6", "line 1, column 2: 'x' is not a number")]
    [InlineData("1,2,3\n4,5,x", "line 2, column 3: 'x' is not a number")]
    [InlineData("1,2,3\n#N/A,5,6", "line 2, column 1: '#N/A' is not a number")]
    [InlineData("NaN,2,3\n4,5,6", "line 1, column 1: 'NaN' is not a finite number")]
    [InlineData("1,2,inf\n4,5,inf", "line 1, column 3: 'inf' is not a finite number")]
    [InlineData("1,2,3\n4,5 %,6", "'5 %' is not a number")]
    [InlineData("\n\n1,2,3\n4,,6", "line 4, column 2: the cell is empty")]
    [InlineData("1,2,3\n4,5", "line 2: there are 2 numbers, but line 1 has 3")]
    [InlineData("1,2,3,4\n4,5,6,7,8\n1,1,1,1", "line 2: there are 5 numbers, but line 3 has 4")]
    [InlineData("1,2,3\n4,5,6\n7,8,9", "no q")]
    [InlineData(",a,b\n0,5,6\n1,7,8", "no q")]
    [InlineData("1,2\n3,4\n5,6", "if the last row is q")]
    [InlineData("0,1,3,4\n1,0,5,6", "2 rows of 4 numbers")]
    [InlineData("q comes last\n1 2 3\n4 5 6", "column 1 is headed q")]
    [InlineData("q,z2,z1\n1,2,3\n4,5,6", "the column 'z2' is not in the same place as its row")]
    [InlineData(",z1,z2,q\nw2,1,2,3\nw1,4,5,6", "the column 'z1' is not in the same place as its row")]
    [InlineData("a,1,2\nb,3,4\n\nTotal,4,6", "line 4: this is a row of totals")]
    [InlineData("a,b,q\n1,(2),3\n4,(5),6", "line 2, column 2: '(2)' is not a number")]
    [InlineData("just words", "there are no numbers")]
    [InlineData("1,2\0,3", "zero byte")]
    [InlineData("# Created by Octave\n# name: M\n# type: sparse matrix\n1 1 2\n2 2 3\n", "save -v7")]
    public void RefusesWhatIsAmbiguousOrDamaged(string text, string phrase) => Sample.AssertRefused(() => Sample.Read(text, "t.csv"), "t.csv: ", phrase);

    [Theory]
    [InlineData("\"a\nb\",c\n", ',')]
    [InlineData("# a\n\n", ' ')]
    public void CountsLinesThroughALongFile(string opening, char separator)
    {
        string rows = string.Concat(Enumerable.Repeat($"1.5{separator}2\r\n", 20_000));
        Sample.AssertRefused(() => Sample.Read($"{opening}{rows}1{separator}x\n{rows}"), "line 20003, column 2");
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    public void ReadsAndWritesAlikeInEveryLocale(string name)
    {
        var problem = Lcp.FromRows([[-1.5, 1e-30], [1234.5, 1]], [-0.25, 2]);
        var culture = new CultureInfo(CultureInfo.GetCultures(CultureTypes.AllCultures).Any(known => known.Name == name) ? name : "")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
        };
        using var folder = new ScratchFolder();
        CultureInfo.CurrentCulture = culture;
        ProblemFile.Write(problem, folder.PathOf("p.csv"));
        Assert.Equal("-1.5,1E-30,-0.25\n1234.5,1,2\n", File.ReadAllText(folder.PathOf("p.csv")));
        Sample.AssertSame(problem, ProblemFile.Read(folder.PathOf("p.csv")));
    }
}
