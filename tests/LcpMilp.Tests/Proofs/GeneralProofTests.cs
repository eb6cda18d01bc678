using System.Diagnostics;
using LcpMilp.Formats;
using LcpMilp.Tests.Optimisation;

namespace LcpMilp.Tests.Proofs;

public sealed class GeneralProofTests : IDisposable
{
    /// <summary>Minimise −x − 3y with x + 2y ≤ 4 and x ⊥ y, where y is whole.</summary>
    private const string Proof = """
        {"format":"lcp-proof/2","claim":"optimal","bound":"-6"}
        {"x":["0","2"]}
        {"lemma":[{"split":1,"at":"2","side":1}]}
        {"farkas":[[0,"-1"]]}
        {"branch":0}
        {"split":1,"at":"2"}
        {"dual":[]}
        {"use":0}
        {"dual":[[0,"-2"]],"over":"2"}
        """;

    private static readonly Lpcc Small =
        Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 2]]), null, [4], [new(0, 1)], [-1, -3]).WithIntegers([1]);

    private static readonly (string Original, string Changed, string Message)[] Changes =
    [
        ("\"-2\"", "\"-1\"", "line 9: the multipliers need an upper bound on x[0]"),
        ("\"-2\"", "\"-4\"", "line 9: the multipliers give less than the bound"),
        ("\"-1\"", "\"1\"", "line 4: the multipliers need a lower bound on row 0"),
        ("\n{\"dual\":[[0,\"-2\"]],\"over\":\"2\"}", "", "line 9: the proof ends"),
        ("{\"dual\":[]}\n", "", "line 7: the limits of that lemma do not all hold"),
        ("\"-6\"", "\"-5\"", "line 2: the objective of x is not the bound"),
        ("\"optimal\",\"bound\":\"-6\"", "\"bound\",\"bound\":\"-5\"", "line 7: the multipliers give less"),
        ("\"-6\"}\n{\"x\":[\"0\",\"2\"]", "\"-4\"}\n{\"x\":[\"4\",\"0\"]", "line 7: the multipliers give less"),
        ("\"0\",\"2\"", "\"3/2\",\"3/2\"", "line 2: x[1] is not a whole number"),
        ("\"0\",\"2\"", "\"2\",\"1\"", "line 2: pair 0 is not complementary"),
        ("\"at\":\"2\",\"side\"", "\"at\":\"1\",\"side\"", "line 4: the multipliers give no contradiction"),
        ("\"over\":\"2\"", "\"over\":\"-2\"", "line 9: \"over\" is not positive"),
        ("{\"use\":0}", "{\"use\":1}", "line 8: the lemma is not an index"),
        ("{\"use\":0}", "{\"farkas\":[]}", "line 8: the multipliers give no contradiction"),
        ("\"optimal\",\"bound\":\"-6\"}\n{\"x\":[\"0\",\"2\"]}", "\"no-solution\"}", "line 6: no bound is claimed"),
    ];

    private readonly ScratchFolder folder = new();

    private string ProofPath => folder.PathOf("proof.jsonl");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryOutcomeOfRandomProblemsIsProven()
    {
        Assert.All(
            RandomProblems.MixedLcps(seed: 41, count: 300), problem => Assert.Equal(BruteForce.Status(problem), Prove(problem).Status));
        Assert.All(RandomProblems.Lpccs(seed: 42, count: 500), problem => AssertOptimum(BruteForce.Optimum(problem), Prove(problem)));
    }

    [Fact]
    public void ProblemsWithIntegersAreProven() => Assert.All(WithIntegers(200), problem =>
    {
        var plain = LcpSolver.Solve(problem);
        AssertOptimum((plain.Status, plain.Objective), Prove(problem));
    });

    [Fact]
    public void RoundedAndScaledDataGetTheirExactAnswerOrAreSaidNotTo()
    {
        var random = new Random(44);
        int unproven = 0;
        foreach (var plain in RandomProblems.Lpccs(seed: 44, count: 400))
        {
            double[] units = [.. plain.RowLower.Select(_ => Math.ScaleB(0.1, random.Next(-15, 16)))];
            var matrix = ProblemMatrix.FromEntries(
                units.Length, plain.VariableCount, plain.Constraints.Entries.Select(e => e with { Value = e.Value * units[e.Row] }));
            var problem = Lpcc.FromMatrix(
                matrix, plain.RowLower.Zip(units, (b, u) => b * u), plain.RowUpper.Zip(units, (b, u) => b * u), plain.Pairs,
                plain.Objective?.Select(c => 0.7 * c), plain.Lower, plain.Upper);
            var result = Prove(problem, mustProve: false);
            unproven += result.Proven ? 0 : 1;
            AssertOptimum(result.Proven ? BruteForce.Optimum(problem) : BruteForce.Optimum(plain) with { Objective = null }, result);
        }

        Assert.InRange(unproven, 0, 40);
    }

    [Fact]
    public void AGapIsProvenAsABound()
    {
        var results = Enumerable.Range(0, 12).Select(seed => (LpccResult)Prove(LpccSamples.Planted(seed, 25), gap: 0.3)).ToList();
        Assert.All(results, result => Assert.InRange(result.Gap.Value, 0, 0.3));
        Assert.Contains(results, result => result.Reason == StopReason.GapLimit);
    }

    [Fact]
    public void AChangedProofIsRejectedAtTheLineThatFails()
    {
        Assert.True(Check(Small, Proof).Holds, Check(Small, Proof).Message);
        Assert.All(Changes, change =>
            Assert.StartsWith(change.Message,
                Check(Small, Proof.Replace(change.Original, change.Changed, StringComparison.Ordinal)).Message, StringComparison.Ordinal));
        Assert.All(Enumerable.Range(0, Proof.Length), length => Assert.False(Check(Small, Proof[..length]).Holds));
        Assert.False(Check(Lpcc.FromMatrix(Small.Constraints, null, [6], Small.Pairs, [-1, -3]).WithIntegers([1]), Proof).Holds);
        Assert.False(Check(Small.WithIntegers([]), Proof).Holds);
    }

    [SkippableFact]
    public void TheScriptAcceptsAndRejectsTheSameProofs()
    {
        Skip.IfNot(File.Exists("/usr/bin/python3"), "there is no Python");
        List<string> expected = [];
        void Add(Problem problem, string proof)
        {
            ProblemFile.Write(problem, folder.PathOf($"{expected.Count}.json"));
            File.WriteAllText(folder.PathOf($"{expected.Count}.jsonl"), proof);
            expected.Add(Check(problem, proof).Holds.ToString());
        }

        Array.ForEach(Changes, change => Add(Small, Proof.Replace(change.Original, change.Changed, StringComparison.Ordinal)));
        Add(Small, Proof);
        Problem[] problems =
            [.. RandomProblems.Lcps(45, 30), .. RandomProblems.MixedLcps(45, 60), .. RandomProblems.Lpccs(45, 60), .. WithIntegers(60)];
        foreach (var problem in problems)
        {
            Prove(problem);
            Add(problem, File.ReadAllText(ProofPath));
            Add(problem, File.ReadAllText(ProofPath).Replace("\"-", "\"", StringComparison.Ordinal));
        }

        const string script = """
            import sys, check_proof
            for k in range(int(sys.argv[2])):
                try: print(bool(check_proof.check(f"{sys.argv[1]}/{k}.json", f"{sys.argv[1]}/{k}.jsonl")))
                except (ValueError, StopIteration): print(False)
            """;
        var start = new ProcessStartInfo("/usr/bin/python3", ["-B", "-c", script, folder.Root, $"{expected.Count}"]);
        (start.WorkingDirectory, start.RedirectStandardOutput) = (Path.Combine(Repository.Root, "bench"), true);
        using var python = Process.Start(start);
        Assert.Equal(expected, python.StandardOutput.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    private static Verification Check(Problem problem, string proof) => Verifier.CheckProof(problem, new StringReader(proof));

    private static void AssertOptimum((SolveStatus Status, double? Objective) expected, SolveResult result)
    {
        Assert.Equal(expected.Status, result.Status);
        if (expected is (SolveStatus.Optimal, { } objective))
        {
            Assert.Equal(objective, ((LpccResult)result).Objective.Value, 1e-7 * (1 + Math.Abs(objective)));
        }
    }

    private static IEnumerable<Lpcc> WithIntegers(int count) => RandomProblems.Lpccs(seed: 43, count).Select((problem, k) =>
        Lpcc.FromMatrix(
            problem.Constraints, problem.RowLower, problem.RowUpper, problem.Pairs, problem.Objective,
            problem.Lower.Select(bound => Math.Max(bound, -7.5)), problem.Upper.Select(bound => Math.Min(bound, 7.5)))
        .WithIntegers(Enumerable.Range(0, problem.VariableCount).Where(j => k % 2 == 0 || j % 2 == 0)));

    private SolveResult Prove(Problem problem, double gap = 0, bool mustProve = true)
    {
        File.Delete(ProofPath);
        var result = LcpSolver.Solve(problem, new SolveOptions { ProofPath = ProofPath, Threads = 1, RelativeGap = gap });
        string described = $"{result} {result.Detail} for {RandomProblems.Describe(problem)}";
        Assert.True(result.Proven == File.Exists(ProofPath) && (result.Proven || !mustProve), described);
        if (result.Proven)
        {
            var verification = Check(problem, File.ReadAllText(ProofPath));
            Assert.True(verification.Holds && verification.Claim == result.Status, $"{verification}: {described}");
        }

        return result;
    }
}
