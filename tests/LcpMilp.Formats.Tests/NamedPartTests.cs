namespace LcpMilp.Formats.Tests;

/// <summary>What headers, sheets and variables say about their numbers is heeded, and what goes unused is reported.</summary>
public class NamedPartTests
{
    private const string QLast = "2,-1,0,-1\n4,3,7,8\n0,5,-6,9\n";
    private const string QFirst = "-1,2,-1,0\n8,4,3,7\n9,0,5,-6\n";

    private static readonly MixedLcp Bounded = Sample.Problem.WithBounds(null, [5, double.PositiveInfinity, 7]);

    private readonly List<string> warnings = [];

    private ReadOptions Options => new() { OnWarning = warnings.Add };

    [Theory]
    [InlineData("q (N),z1,z2,z3\n" + QFirst)]
    [InlineData("q（N）,z1,z2,z3\n" + QFirst)]
    [InlineData("q_i,M_i1,M_i2,M_i3\n" + QFirst)]
    [InlineData("RHS,left,middle,right\n" + QFirst)]
    [InlineData("b,x1,x2,x3\n" + QFirst)]
    [InlineData("b,x,y,z\n" + QFirst)]
    [InlineData("q,z1,z2,z3\nkN,mm,mm,mm\n" + QFirst)]
    [InlineData("q [kN] z1 z2 z3\n-1 2 -1 0\n8 4 3 7\n9 0 5 -6\n")]
    [InlineData("A,B,C,D\n" + QLast)]
    [InlineData("A,B,C,D,E\nr1,2,-1,0,-1\nr2,4,3,7,8\nr3,0,5,-6,9\n")]
    [InlineData("Problem b from class\n2 -1 0 -1\n4 3 7 8\n0 5 -6 9\n")]
    [InlineData("a,b,c,q\n" + QLast)]
    [InlineData("a,b,c,rhs\n" + QLast)]
    [InlineData("V1,V2,V3,V4\n" + QLast)]
    [InlineData("a1,a2,a3,b\n" + QLast)]
    [InlineData("LCP with no upper bounds\n2 -1 0 -1\n4 3 7 8\n0 5 -6 9\n")]
    [InlineData(",lower,middle,upper,q\nlower,2,-1,0,-1\nmiddle,4,3,7,8\nupper,0,5,-6,9\n")]
    [InlineData("a,2,-1,0,-1\nb,4,3,7,8\ntotal,0,5,-6,9\n")]
    [InlineData("z1,z2,z3,q,lb,ub\n2,-1,0,-1,0,inf\n4,3,7,8,0,inf\n0,5,-6,9,0,inf\n")]
    [InlineData("M =\n\n   1.0e+03 *\n\n 0.0020 -0.0010 0\n 0.0040 0.0030 0.0070\n 0 0.0050 -0.0060\n\nq =\n\n -1 8 9\n")]
    [InlineData("M =\n 2 -1 0\n 4 3 7\n 0 5 -6\n\nq =\n 1.0e-05 *\n -100000 800000 900000\n")]
    public void FindsQWithoutAWord(string text)
    {
        Sample.AssertSame(Sample.Problem, Sample.Read(text, options: Options));
        Assert.Empty(warnings);
    }

    [Fact]
    public void AFactorRoundsAsTheTypedNumberWould() =>
        Sample.AssertSame(Lcp.FromRows([[1001]], [-1003]), Sample.Read("1.0e+03 *\n1.001 -1.003\n"));

    [Theory]
    [InlineData("z1,z2,z3,q,ub\n2,-1,0,-1,5\n4,3,7,8,inf\n0,5,-6,9,7\n")]
    [InlineData("Title\n\nupper bounds;lb;q;a;b;c\n5;0;-1;2;-1;0\nInf;0;8;4;3;7\n7;0;9;0;5;-6\n")]
    [InlineData(",0,1,2,3,upper\n0,2,-1,0,-1,5\n1,4,3,7,8,inf\n2,0,5,-6,9,7\n")]
    [InlineData("z1 z2 z3 upper bound q\nw1 2 -1 0 5 -1\nw2 4 3 7 inf 8\nw3 0 5 -6 7 9\n")]
    [InlineData("""{"M": [[2,-1,0],[4,3,7],[0,5,-6]], "q": [-1,8,9], "ub": [5,null,7]}""")]
    public void ReadsBoundsUnderTheirUsualNames(string text)
    {
        Sample.AssertSame(Bounded, Sample.Read(text, options: Options));
        Assert.Empty(warnings);
    }

    [Theory]
    [InlineData("bounded.npz")]
    [InlineData("bounded-struct.mat")]
    [InlineData("bounded-struct-73.mat")]
    [InlineData("bounded-sheets.xlsx")]
    [InlineData("bounded-one-table.xlsx")]
    [InlineData("bounded-columns.xlsx")]
    [InlineData("bounded-q-sheet.xlsx")]
    public void ReadsBoundsFromSheetsVariablesAndFields(string name)
    {
        Sample.AssertSame(Bounded, ProblemFile.Read(Sample.PathOf(name), Options));
        Assert.Empty(warnings);
    }

    [Fact]
    public void ReadsBoundsBesideQ()
    {
        Sample.AssertSame(Bounded, Sample.ReadPair("2,-1,0\n4,3,7\n0,5,-6\n", "q,ub\n-1,5\n8,\n9,7\n", Options));
        Assert.Contains("line 3: an empty upper bound is read as none", Assert.Single(warnings));
        Sample.AssertRefused(() => Sample.ReadPair("1", "upper\n5\n"), "'upper' holds bounds", "there is no q");
    }

    [Fact]
    public void ReadsTheFieldsThatAreNamed()
    {
        var options = Options with { MatrixName = "second.data.K", VectorName = "f" };
        Sample.AssertSame(Sample.Problem, ProblemFile.Read(Sample.PathOf("nested.mat"), options));
        Assert.Contains("'first.K', 'first.f'", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("z1,z2,upper\n3,-1,5\n-1,3,5", "'upper' holds bounds", "no q")]
    [InlineData("a,b,lb\n3,-1,5\n-1,3,5", "'lb' holds bounds", "no q")]
    [InlineData("z1,z2,solution\n3,-1,5\n-1,3,5", "column 3 is headed 'solution'", "no q")]
    [InlineData("z1,z2,z3\n3,-1,5\n-1,3,5", "column 3 is headed 'z3'", "no q")]
    [InlineData("load,x1,x2\n5,3,-1\n5,-1,3", "column 3 is headed 'x2'", "no q")]
    [InlineData(",load,left,right\nleft,5,3,-1\nright,5,-1,3", "headed 'right'", "no q")]
    [InlineData("z1,q,q (kN)\n3,-1,5\n-1,3,5", "column 2 is headed 'q'", "only one is q")]
    [InlineData(",ub,z1,z2,q\na,5,NaN,1,2\nb,5,1,2,3", "line 2, column 3", "'NaN'")]
    [InlineData(",z1,z2,q,ub\na,NaN,1,2,5\nb,1,2,3,5", "line 2, column 2", "'NaN'")]
    [InlineData("z1,q,lb\n3,-1,\n", "line 2, column 3", "write 0 or -inf")]
    [InlineData("z1,q,ub\n3,-1,#N/A\n", "line 2, column 3", "'#N/A'")]
    [InlineData("a,3,-1,5\nb,-1,3,5\nTotal,2,2,10", "line 3", "row of totals")]
    [InlineData("3,-1,5\n-1,3,5\n2,2,10", "line 3", "row of totals")]
    [InlineData(",z1,z2,q,Sum\na,3,-1,5,7\nb,-1,3,5,7\nSum,2,2,10,14", "line 4", "row of totals")]
    [InlineData("z1,z2,z3,total,q\n1,2,3,6,5\n1,2,4,7,5\n2,2,3,7,5\n1,1,3,5,5", "headed 'total'", "holds totals")]
    [InlineData("a,3,-1\nb,-1,3\nq,1,1\nub,5,5", "line 4", "bounds are read from a column")]
    [InlineData("#WERT!;1;2\n3;4;5", "line 1, column 1", "'#WERT!'")]
    [InlineData("Columns 1 through 2\n\n1 2\n3 4\n\nColumn 3\n\n5\n6", "line 1", "wrapped the columns")]
    [InlineData("2.5 *\n1 2 3\n4 5 6", "line 1", "no power of ten")]
    public void RefusesWithTheRealCause(string text, string place, string cause) =>
        Sample.AssertRefused(() => Sample.Read(text), place, cause);

    [Fact]
    public void NamesAnErrorValueInASheet() =>
        Sample.AssertRefused(() => ProblemFile.Read(Sample.PathOf("error-value.xlsx")), "row 1, column 2: '#DIV/0!' is not a number");

    [Theory]
    [InlineData("z1,z2,z3,load\n" + QLast, "column 4 is headed 'load', and is read as q")]
    [InlineData("ub,5,6,7\n\na,2,-1,0,-1\nb,4,3,7,8\nc,0,5,-6,9\n", "line 1 is taken for a heading")]
    [InlineData("z1,z2,upper,q\n" + QLast, "'upper' is read as a column of M")]
    public void SaysWhatItAssumed(string text, string warning)
    {
        Sample.AssertSame(Sample.Problem, Sample.Read(text, "t.csv", Options));
        Assert.StartsWith("t.csv: ", Assert.Single(warnings));
        Assert.Contains(warning, warnings[0]);
    }

    [Theory]
    [InlineData("unused.npz", "the array 'caps' has a size that fits")]
    [InlineData("unused.xlsx", "the sheet 'limits' has a size that fits")]
    [InlineData("unused-ragged.xlsx", "the sheet 'ranges' has a size that fits")]
    [InlineData("unused.mat", "'ub' is not used: it is 1 by 1, not 3 bounds", "the variable 'options.start' has")]
    public void NamesWhatCouldBeDataAndIsNotUsed(string name, params string[] expected)
    {
        Sample.AssertSame(Sample.Problem, ProblemFile.Read(Sample.PathOf(name), Options));
        Assert.Equal(expected.Length, warnings.Count);
        Assert.All(expected.Zip(warnings), each => Assert.Contains(each.First, each.Second));
    }

    [Fact]
    public void SaysWhichQIsUsed()
    {
        var problem = Sample.ReadPair("""{"M": [[1]], "q": [2]}""", """{"M": [[3]], "q": [4]}""", Options);
        Sample.AssertSame(Lcp.FromRows([[1]], [4]), problem);
        Assert.Collection(
            warnings,
            first => Assert.Matches("m: its q is not used; the q of .*q replaces it", first),
            second => Assert.Contains("q: its M is not used", second));
    }

    [Fact]
    public void SaysThatAPairRaisesANegativeBound()
    {
        Sample.Read("""{"objective": [1,0,0], "lower": [-5,0,-7], "pairs": [[0,1]]}""", options: Options);
        Assert.Equal("input: variable 0 is in a pair, so its lower bound is 0 and not -5", Assert.Single(warnings));
    }
}
