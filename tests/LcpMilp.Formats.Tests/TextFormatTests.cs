namespace LcpMilp.Formats.Tests;

public class TextFormatTests
{
    internal const string Coordinates = "%%MatrixMarket matrix coordinate real general\n% remark\n\n3 4 10\n1 1 2\n1 2 -1\n2 1 4\n2 2 3\n2 3 7\n3 2 5\n3 3 -6\n1 4 -1\n2 4 8\n3 4 0.9D1\n";
    internal const string Columns = "%%matrixmarket Matrix Array Integer General\n3 4\n2\n4\n0\n-1\n3\n5\n0\n7\n-6\n-1\n8\n9\n";
    internal const string SiconosDense = "3\n0\n3\n3\n3\t3\n2 4 0\n-1 3 5\n0 7 -6\n-1 8 9\n\n2009, page 4\n";
    internal const string SiconosBlocks = "3\n1\n3\n3\n4\n2\n2\n2 3\n2 3\n3\n4\n0 2 4\n0 1 0 1\n0\n2 4 -1 3\n1\n0 7\n2\n0 5\n3\n-6\n-1 8 9\n";
    internal const string SiconosMixed = "1\n0\n1\n2\n0 1 2 3\n1 0 1\n0\n3\n3\n3\t3\n2 4 0\n-1 3 5\n0 7 -6\n-1 8 9\n";
    internal const string SiconosTriplets = "3\n2\n3\n3\n1\nCSparse Version 3.2.0\ntriplet: 3-by-3, nzmax: 8 nnz: 7\n"
        + "0 0 : 2\n1 0 : 4\n0 1 : -1\n1 1 : 3\n2 1 : 5\n1 2 : 7\n2 2 : -6\n-1 8 9\n";
    internal const string SiconosColumns = "3\n2\n3\n3\n2\nCSparse Version 3.2.0\n3-by-3, nzmax: 7 nnz: 7, 1-norm: 13\n"
        + "col 0 : locations 0 to 1\n0 : 2\n1 : 4\ncol 1 : locations 2 to 4\n0 : -1\n1 : 3\n2 : 5\n"
        + "col 2 : locations 5 to 6\n1 : 7\n2 : -6\n-1 8 9\n";
    internal const string NfgPayoffs = "NFG 1 R \"a \\\"title\\\" {\" { \"Row\" \"Column\" } { 3 2 }\n\n1 -1/2 2 0 0 0 4 .5 5 0 1 -1/2\n";
    internal const string NfgOutcomes = "NFG 1 R \"\" { \"\" \"\" }\n{ { \"a\" \"b\" \"c\" }\n{ \"d\" \"e\" } }\n\"remark\"\n"
        + "{\n{ \"\" 1, -1/2 }\n{ \"\" 2, 0 }\n{ \"\" 4 0.5 }\n{\"\" 5,0}\n}\n1 2 0 3 4 1\n";

    [Theory]
    [InlineData(Coordinates)]
    [InlineData(Columns)]
    [InlineData(SiconosDense)]
    [InlineData(SiconosBlocks)]
    [InlineData(SiconosTriplets)]
    [InlineData(SiconosColumns)]
    [InlineData(SiconosColumns + "2009 page 4")]
    public void ReadsAnLcp(string text) => Sample.AssertSame(Sample.Problem, Sample.Read(text));

    [Theory]
    [InlineData("coordinate real symmetric\n2 2 2\n1 1 3\n2 1 5", 3, 5, 5, 0)]
    [InlineData("coordinate real symmetric\n2 2 1\n1 2 5", 0, 5, 5, 0)]
    [InlineData("coordinate integer skew-symmetric\n2 2 1\n2 1 5", 0, -5, 5, 0)]
    [InlineData("coordinate pattern general\n2 2 2\n1 2\n2 2", 0, 1, 0, 1)]
    [InlineData("array real symmetric\n2 2\n3\n5\n7", 3, 5, 5, 7)]
    [InlineData("array real skew-symmetric\n2 2\n5", 0, -5, 5, 0)]
    public void FillsInWhatMatrixMarketLeavesOut(string text, double a, double b, double c, double d) =>
        Sample.AssertSame(Lcp.FromRows([[a, b], [c, d]], [1, 2]), Sample.ReadPair($"%%MatrixMarket matrix {text}", "1 2"));

    [Fact]
    public void FreesTheVariablesOfSiconosEquations()
    {
        const double Free = double.NegativeInfinity;
        Sample.AssertSame(Sample.Problem.WithBounds([0, Free, 0], null), Sample.Read(SiconosMixed));
        Sample.AssertSame(Sample.Problem.WithBounds([Free, 0, 0], null), Sample.Read("0\n1\n1\n2\n2\n3 7\n5 -6\n-1 0\n4\n0\n-1\n8 9\n"));
    }

    [Fact]
    public void ReadsTheBoundsOfARelay() => Sample.AssertSame(
        Sample.Problem.WithBounds([-1, double.NegativeInfinity, 0], [1, 2, double.PositiveInfinity]),
        Sample.Read(SiconosColumns + "-1 -inf 0\n1 2 inf"));

    [Theory]
    [InlineData(NfgPayoffs)]
    [InlineData(NfgOutcomes)]
    public void ReadsBothLayoutsOfAGame(string text) =>
        Sample.AssertSame(BimatrixGame.FromRows([[1, 4], [2, 5], [0, 1]], [[-0.5, 0.5], [0, 0], [0, -0.5]]), Sample.Read(text));

    [Theory]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n1 2 0", "line 1: the matrix is complex")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 2 1\n0 1 5", "line 3: the row of an entry must be 1, not '0'")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1\n1 2 3.000", "line 3: an entry is a row, a column and a value")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 2 1\n1 1 5\n1 2 3", "line 4: there are more entries")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n1 2 2\n1 1 5.00000000\n", "the file ends early")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5", "line 4: a symmetric matrix stores one triangle")]
    [InlineData("%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n1 1 5", "zero diagonal")]
    [InlineData("%%MatrixMarket matrix array real general\n2 3\n1 2 3\n4 5 6", "line 3: an array has one entry to a line")]
    [InlineData("2\n0\n2\n3\n2 2\n1 2 3 4\n5 6", "line 4: the number of columns of M must be 2, not '3'")]
    [InlineData("2\n0\n2\n2\n2 2\n1 2\n3 4\n5.0\nremark", "line 9: q must be a finite number, not 'remark'")]
    [InlineData("2\n0\n2\n2\n2 2\n1 2\n3 4\n5 6\n7 8", "line 9: there are more numbers")]
    [InlineData("3\n1\n0\n3\n3\n3 3\n1 0 0\n0 1 0\n0 0 1\n-1 1 1\n0.3\n", "a Siconos friction-contact problem")]
    [InlineData("EFG 2 R \"\" { \"a\" \"b\" }", "a Gambit game in extensive form")]
    [InlineData("NFG 1 R \"\" { \"a\" \"b\" \"c\" } { 1 1 1 } 1 2 3", "3 players")]
    [InlineData("NFG 1 R \"\" { \"a\" \"b\" } { 1 1 }\n1 2/0", "line 2: expected a payoff, not '2/0'")]
    [InlineData("NFG 1 R \"\" { \"a\" \"b\" } { 1 1 }\n1 2 3", "there is more than a 1 by 1 game has")]
    [InlineData("NFG 1 R \"\" { \"a\" \"b\" } { 1 1 } { { \"\" 1 2 } } 2", "an outcome from 0 to 1")]
    public void NamesTheLineAndTheCause(string text, string phrase) => Sample.AssertRefused(() => Sample.Read(text), phrase);

    [Fact]
    public void DoesNotTakeEntriesWithoutTheirBannerForATable() => Sample.AssertRefused(() => Sample.Read("2 2 1\n1 1 5\n", "m.mtx"), "banner is missing");
}
