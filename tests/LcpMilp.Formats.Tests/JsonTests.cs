namespace LcpMilp.Formats.Tests;

public class JsonTests
{
    [Theory]
    [InlineData("""{"M": [[2,-1,0],[4,3,7],[0,5,-6]], "q": [-1,8,9]}""")]
    [InlineData("""{"Q": [[-1],[8],[9]], " m ": [[2,-1,0],[4,3,7],[0,5,-6],], "Name": "x", "comment": ["a", {"b": 1}],}""")]
    [InlineData("""{"M": {"Entries": [[2,2,-6],[0,0,1],[0,1,-1],[1,0,4],[1,1,3],[1,2,7],[2.0,1,5],[0,0,1]]}, "q": [[-1,8,9]]}""")]
    [InlineData("""{"M": [["2","−1",0],[+4,3.,.7e1],[0,0.5D1,−6]], "q": [-1,08,9] /* 1D3 " */ }""")]
    [InlineData("// a comment\n# another\n{\"M\": [[2,-1,0], // row 0\n[4,3,7],[0,5,-6]],\u00A0\"q\": [-1,8,9]}")]
    [InlineData("[[2,-1,0,-1],[4,3,7,8],[0,5,-6,9]]")]
    public void ReadsEverySpelling(string text) => Sample.AssertSame(Sample.Problem, Sample.Read(text));

    [Theory]
    [InlineData("[null, 0, 1]")]
    [InlineData("[-Infinity, 0, 1]")]
    [InlineData("[\"-inf\", 0, 1]")]
    public void ReadsInfiniteBounds(string lower) => Sample.AssertSame(
        Sample.Problem.WithBounds([double.NegativeInfinity, 0, 1], null),
        Sample.Read($$"""{"M": [[2,-1,0],[4,3,7],[0,5,-6]], "q": [-1,8,9], "lower": {{lower}}}"""));

    [Theory]
    [InlineData("[0, 0, 2.5e0]", "")]
    [InlineData("[0.0, 0, \"2.5\"] /* odd */", "")]
    [InlineData("[0, 0, 0.25D1]", "")]
    [InlineData("[0, 0, 1e999]", "line 6001: M.entries[6000][2] is infinite")]
    [InlineData("[0, -1, 1]", "line 6001: M.entries[6000] has the index '-1'")]
    [InlineData("[0, 0, 1e]", "line 6001, column 10: not valid JSON")]
    [InlineData("[0, 0, 1 2]", "line 6001, column 10: not valid JSON")]
    public void ALongListOfEntriesIsReadLikeAShortOne(string entry, string fault)
    {
        string run = string.Concat(Enumerable.Repeat("[0,0,1],\n", 6000));
        Problem Read() => Sample.Read($$"""{"M": {"entries": [{{run}}{{entry}}, {{run}}[0,0,-0.25]]}, "q": [1]}""");
        if (fault.Length == 0)
        {
            Sample.AssertSame(Lcp.FromRows([[12002.25]], [1]), Read());
        }
        else
        {
            Sample.AssertRefused(Read, fault);
        }
    }

    [Fact]
    public void ReadsOrdersZeroAndOne()
    {
        Sample.AssertSame(Lcp.FromRows([], []), Sample.Read("""{"M": [], "q": []}"""));
        Sample.AssertSame(Lcp.FromRows([], []), Sample.Read("""{"M": {"entries": []}, "q": []}"""));
        Sample.AssertSame(Lcp.FromRows([[2]], [-1]), Sample.Read("""{"M": 2, "q": -1}"""));
    }

    [Fact]
    public void TakesTheShapeOfASparseMatrixFromTheOtherParts()
    {
        Sample.AssertSame(
            Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 0, 0], [0, 0, 0]]), [1, double.NegativeInfinity], null, [new(0, 2)]),
            Sample.Read("""{"constraints": {"entries": [[0,0,1]]}, "rowLower": [1, null], "pairs": [[0, 2]]}"""));
        Sample.AssertSame(
            BimatrixGame.FromRows([[0, 1], [0, 0]], [[0, 0], [2, 0]]),
            Sample.Read("""{"A": {"entries": [[0,1,1]]}, "B": {"entries": [[1,0,2]]}}"""));
    }

    [Theory]
    [InlineData("{\"M\": [[1]],\n\"q\": [1}", "line 2, column 8: not valid JSON")]
    [InlineData("{\"M\": [[1]], \"q\": [1", "ends before")]
    [InlineData("{\"M\": [[1]], \"q\": [1]} {}", "not valid JSON")]
    [InlineData("{\"M\": [[1, 2]], \"q\": [1]}", "M is not square")]
    [InlineData("{\"M\": [[1, 2],\n[3]], \"q\": [1, 2]}", "line 2: M[1] has 1 entry, but M[0] has 2")]
    [InlineData("{\"M\": [[1]], \"q\": [1, 2]}", "q has 2 entries, but M has 1 row")]
    [InlineData("{\"M\": [[1, 0], [0, 1]], \"q\": [[1, 2], [3, 4]]}", "q must be one row or one column")]
    [InlineData("{\"M\": [[NaN]], \"q\": [1]}", "M[0][0] is NaN")]
    [InlineData("{\"M\": [[1]], \"q\": [-Infinity]}", "q[0] is infinite")]
    [InlineData("{\"M\": [[1]], \"q\": [1e999]}", "q[0] is infinite")]
    [InlineData("{\"M\": [[1]], \"q\": [null]}", "q[0] must be a number, but it is 'null'")]
    [InlineData("{\"M\": [[\"1,5\"]], \"q\": [1]}", "M[0][0] must be a number, but it is '1,5'")]
    [InlineData("{\"M\": [[1]], \"q\": [1], \"lowr\": [0]}", "unknown key 'lowr'; did you mean lower?")]
    [InlineData("{\"M\": [[1]], \"q\": [1], \"Q\": [2]}", "q is given twice")]
    [InlineData("{\"M\": [[1]], \"q\": [1], \"objective\": [2]}", "objective does not belong in an LCP")]
    [InlineData("{\"M\": [[1]], \"q\": [1], \"lower\": [2], \"upper\": [1]}", "lower[0] = 2 is above upper[0] = 1")]
    [InlineData("{\"M\": {\"entries\": [[0, 0, 1e308], [0, 0, 1e308]]}, \"q\": [1]}", "M: entry (0, 0) is infinite")]
    [InlineData("{\"M\": [[1]]}", "q is missing")]
    [InlineData("{}", "no problem in it")]
    [InlineData("{\"M\": {\"entries\": [[1, 0, 1]]}, \"q\": [1]}", "M: entry (1, 0) lies outside a 1 by 1 matrix")]
    [InlineData("{\"M\": {\"entries\": [[0.5, 0, 1]]}, \"q\": [1]}", "M.entries[0] has the index '0.5'")]
    [InlineData("{\"M\": {\"entries\": [[0, 0]]}, \"q\": [1]}", "M.entries[0] must be [row, column, value]")]
    [InlineData(
        "{\"constraints\": [[1, 1]], \"rowLower\": [1], \"pairs\": [[0, 2]]}", "pairs[0] is [0, 2], but the problem has 2 variables")]
    [InlineData("{\"constraints\": [[1, 1]], \"pairs\": [[0, 1]]}", "needs rowLower or rowUpper")]
    [InlineData("{\"A\": [[1, 2]], \"B\": [[1], [2]]}", "A is 1 by 2, but B is 2 by 1")]
    [InlineData("{\"comment\": [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]}", "depth")]
    public void NamesThePlaceAndTheCause(string text, string phrase) => Sample.AssertRefused(() => Sample.Read(text, "p.json"), "p.json: ", phrase);
}
