namespace LcpMilp.Tests.Proofs;

public class VerifierTests
{
    private const string Proof = """
        {"format": "lcp-proof/1", "claim": "no-solution"}
        {"branch": 0}
        {"branch": 1}
        {"farkas": [[2, "1/3"]]}
        {"farkas": [[1, "-1"]]}
        {"farkas": [[0, "-5"]]}
        """;

    private static readonly Lcp Unsolvable = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], [1, 1, -1]);

    [Fact]
    public void AcceptsAProofFromElsewhere() =>
        Assert.Equal("the problem has no solution: all 3 leaves hold exactly", Check(Unsolvable, Proof + "\r\n\r\n").Message);

    [Theory]
    [InlineData("{\"farkas\": [[0, \"-5\"]]}", "", "line 6: the proof ends where the subtree with w[0] = 0 should begin")]
    [InlineData("\"-5\"]]}", "\"-5\"]]}\n{\"branch\": 0}", "line 7: the proof is complete")]
    [InlineData("{\"branch\": 1}\n", "", "line 3: (y'M)[1] is positive, but z[1] is not fixed")]
    [InlineData("\"-1\"", "\"1\"", "line 5: y'q is not negative")]
    [InlineData("[0, \"-5\"]", "[1, \"-5\"]", "line 6: the multiplier of row 1 is negative, but w[1] is not fixed")]
    [InlineData("[[2, \"1/3\"]]", "[]", "line 4: y'q is not negative")]
    [InlineData("1/3", "1/0", "line 4: entry 0 is not a fraction")]
    [InlineData("1/3", "-1/-3", "line 4: entry 0 is not a fraction")]
    [InlineData("[2, ", "[3, ", "line 4: a multiplier's row is not an index")]
    [InlineData("\"branch\": 1", "\"branch\": -1", "line 3: the branch is not an index")]
    [InlineData("no-solution", "infeasible", "line 2: a proof of infeasibility may not branch")]
    [InlineData("no-solution", "solved", "line 2: it has no list \"z\"")]
    [InlineData("no-solution", "optimal", "line 1: the claim is not")]
    [InlineData("proof/1", "proof/2", "line 1: the header does not say")]
    public void NamesTheFirstLineThatFails(string original, string changed, string message)
    {
        var verification = Check(Unsolvable, Proof.Replace(original, changed, StringComparison.Ordinal));
        Assert.False(verification.Holds);
        Assert.StartsWith(message, verification.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void RejectsAProofCutAnywhere() => Assert.All(Enumerable.Range(0, Proof.Length), length => Assert.False(Check(Unsolvable, Proof[..length]).Holds));

    [Fact]
    public void NoDamageMakesAProofHoldForASolvableProblem()
    {
        const string Alphabet = "-0123/\"[]{},:\n\\uz. ";
        var solvable = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, double.Epsilon]], [1, 1, -1]);
        var random = new Random(1);
        Assert.StartsWith("line 4: (y'M)[2] is positive", Check(solvable, Proof).Message, StringComparison.Ordinal);
        for (int k = 0; k < 3000; k++)
        {
            int place = random.Next(Proof.Length - 3);
            Assert.False(Check(solvable, Proof.Remove(place, random.Next(3)).Insert(place, Alphabet[random.Next(Alphabet.Length)].ToString())).Holds);
        }
    }

    [Theory]
    [InlineData("\"1/3\", \"0\"", "z solves the problem exactly")]
    [InlineData("\"3333333333333333/10000000000000000\", \"0\"", "line 2: in pair 0, w is negative")]
    [InlineData("\"1/3\", \"1\"", "line 2: in pair 1, z and w are both positive")]
    [InlineData("\"1/3\", \"-1\"", "line 2: in pair 1, z is negative")]
    [InlineData("\"1/3\"", "line 2: z has 1 entry, but the problem has order 2")]
    public void ChecksASolutionWithoutRounding(string z, string message) =>
        Assert.Equal(message, Check(Lcp.FromRows([[3, 0], [0, 1]], [-1, 1]), $"{{\"format\": \"lcp-proof/1\", \"claim\": \"solved\"}}\n{{\"z\": [{z}]}}").Message);

    [Fact]
    public void NamesTheFirstPairOfAPointThatFails()
    {
        var problem = Lcp.FromRows([[3, 0], [0, 1]], [-1, 1]);
        Assert.True(Verifier.CheckPoint(problem, [1.0 / 3, 0]).Holds);
        Assert.True(Verifier.CheckPoint(problem, [0.3333, 0], tolerance: 1e-3).Holds);
        Assert.True(Verifier.CheckPoint(problem.WithBounds([0, double.NegativeInfinity], [0.25, 0]), [0.25, -1]).Holds);
        AssertRejects("pair 0 has z = 0.3333", Verifier.CheckPoint(problem, [0.3333, 1]));
        AssertRejects("pair 0", Verifier.CheckPoint(problem.WithBounds(null, [0.25, 1]), [1.0 / 3, 0]));
        AssertRejects("z[1] is not finite", Verifier.CheckPoint(problem, [0, double.NaN]));
        AssertRejects("z has 1 entry", Verifier.CheckPoint(problem, [0]));
    }

    [Fact]
    public void RejectsAPointThatPassesOnlyByItsScale()
    {
        AssertRejects("pair 0", Verifier.CheckPoint(Lcp.FromRows([[1, -1], [-1, 1]], [-1, 0]), [1e12, 1e12]));
        AssertRejects("pair 0", Verifier.CheckPoint(Lcp.FromRows([[-1e-12]], [-1e-12]), [0]));
    }

    [Fact]
    public void ChecksTheConstraintsOfAnLpcc()
    {
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1]]), [1], null, [new(0, 1)], [1, 1], upper: [2, 2]);
        Assert.True(Verifier.CheckPoint(problem, [0, 2]).Holds);
        AssertRejects("x[1] = 3", Verifier.CheckPoint(problem, [0, 3]));
        AssertRejects("row 0", Verifier.CheckPoint(problem, [0, 0.5]));
        AssertRejects("pair 0", Verifier.CheckPoint(problem, [1, 1]));
    }

    [Fact]
    public void ChecksBestRepliesAmongHugePayoffs()
    {
        var game = BimatrixGame.FromRows([[1e16 + 2, 1e16], [1e16, 1e16 + 2]], [[0, 1], [1, 0]]);
        Assert.True(Verifier.CheckEquilibrium(game, [0.5, 0.5], [0.5, 0.5]).Holds);
        AssertRejects("x[1] = 0.5 is on a strategy that pays 2 less", Verifier.CheckEquilibrium(game, [0.5, 0.5], [1, 0]));
        AssertRejects("y[0]", Verifier.CheckEquilibrium(game, [1, 0], [0.5, 0.5]));
        AssertRejects("x sums to 2", Verifier.CheckEquilibrium(game, [1, 1], [0.5, 0.5]));
    }

    private static Verification Check(Lcp problem, string proof) => Verifier.CheckProof(problem, new StringReader(proof));

    private static void AssertRejects(string start, Verification verification)
    {
        Assert.False(verification.Holds);
        Assert.StartsWith(start, verification.Message, StringComparison.Ordinal);
    }
}
