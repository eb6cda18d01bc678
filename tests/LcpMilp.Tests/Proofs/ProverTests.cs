using LcpMilp.Certify;
using LcpMilp.Formats;
using LcpMilp.Proofs;

namespace LcpMilp.Tests.Proofs;

public sealed class ProverTests : IDisposable
{
    private static readonly Lcp Unsolvable = Lcp.FromRows([[-1, 0, 1], [2, 0, 0], [3, 3, -1]], [0, -3, -1]);

    private readonly ScratchFolder folder = new();

    private string ProofPath => folder.PathOf("proof.jsonl");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EveryOutcomeOfRandomProblemsIsProven() =>
        Assert.All(RandomProblems.Lcps(seed: 21, count: 1500), problem => AssertProves(problem, BruteForce.Status(problem), Solve(problem)));

    [Fact]
    public void RoundedAndScaledDataGetTheirExactStatusOrAreSaidNotTo()
    {
        var random = new Random(22);
        int onlyWithinTolerance = 0;
        foreach (var plain in RandomProblems.Lcps(seed: 22, count: 1000, maxOrder: 6))
        {
            double[] rows = [.. plain.Q.Select(_ => Math.ScaleB(0.1, random.Next(-20, 21)))], columns = [.. plain.Q.Select(_ => Math.ScaleB(0.7, random.Next(-20, 21)))];
            var problem = Lcp.FromEntries(
                plain.M.Entries.Select(e => e with { Value = e.Value * rows[e.Row] * columns[e.Column] }), plain.Q.Zip(rows, (q, scale) => q * scale));
            var (status, result) = (BruteForce.Status(problem), Solve(problem));
            if (result.Status == SolveStatus.Solved && status != SolveStatus.Solved)
            {
                onlyWithinTolerance++;
                Assert.Equal((false, false), (result.Proven, File.Exists(ProofPath)));
                Assert.Contains("only within the tolerance", result.Detail, StringComparison.Ordinal);
            }
            else
            {
                AssertProves(problem, status, result);
            }
        }

        Assert.InRange(onlyWithinTolerance, 1, 100);
    }

    [Fact]
    public void ADegenerateSolutionOfRoundedDataIsDecidedInTheLastBits()
    {
        // Positive definite, so there is an exact solution; half of its pairs are zero on both sides until q is rounded.
        const int Order = 50;
        var random = new Random(24);
        double[] z = [.. Enumerable.Range(0, Order).Select(i => i % 2 * random.NextDouble())];
        double[][] m = [.. z.Select((_, i) => z.Select((_, j) => random.NextDouble() - 0.5 + (i == j ? 5 : 0)).ToArray())];
        var problem = Lcp.FromRows(m, m.Select(row => -row.Zip(z, (a, b) => a * b).Sum()));
        AssertProves(problem, SolveStatus.Solved, Solve(problem));
    }

    [Fact]
    public void AWrongClaimIsOverturned()
    {
        foreach (var (k, problem) in RandomProblems.Lcps(seed: 23, count: 300).Index())
        {
            var (claimed, status, context) = (k % 2 == 0 ? Outcome.Infeasible : Outcome.NoSolution, BruteForce.Status(problem), new SolveContext());
            var outcome = Prover.Prove(problem, claimed, ProofPath, new AnswerCheck(problem, context), context);
            Assert.Equal((status, true, status != claimed.Status), (outcome.Status, outcome.Proven, outcome.Detail is not null));
            Assert.Equal((true, status), (Verify(problem).Holds, Verify(problem).Claim));
        }
    }

    [Fact]
    public void AStoppedProofLeavesTheOldFileAndTheClaimUnproven()
    {
        File.WriteAllText(ProofPath, "old");
        var context = new SolveContext { NodeLimit = 2 };
        var outcome = Prover.Prove(Unsolvable, Outcome.NoSolution, ProofPath, new AnswerCheck(Unsolvable, context), context);
        Assert.Equal((SolveStatus.NoSolution, false, StopReason.NodeLimit), (outcome.Status, outcome.Proven, outcome.Reason));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Fact]
    public void AnUnwritablePathFailsBeforeAnyWork() =>
        Assert.Throws<IOException>(() => LcpSolver.Solve(Unsolvable, new SolveOptions { ProofPath = folder.PathOf("absent/proof.jsonl"), NodeLimit = 0 }));

    [Fact]
    public void TheEmptyProblemIsProven() => AssertProves(Lcp.FromRows([], []), SolveStatus.Solved, Solve(Lcp.FromRows([], [])));

    [SkippableFact]
    public void ReportedProblemsAreProven()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var reported = Repository.Expected().Where(row => Path.GetFileName(Path.GetDirectoryName(row.Path)) == "reported").ToList();
        Assert.NotEmpty(reported);
        Assert.All(reported, row =>
        {
            var problem = (Lcp)ProblemFile.Read(row.Path);
            var result = Solve(problem);
            Assert.Contains(result.Status.ToString(), row.Statuses.Select(name => name.Replace("-", "", StringComparison.Ordinal)), StringComparer.OrdinalIgnoreCase);
            AssertProves(problem, result.Status, result);
        });
    }

    [Fact]
    public void TheManualsExampleRuns()
    {
        string path = ProofPath;
        var problem = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], q: [1, 1, -1]);
        var result = LcpSolver.Solve(problem, new SolveOptions { ProofPath = path });
        using var proof = File.OpenText(path);
        var verification = Verifier.CheckProof(problem, proof);

        Assert.Equal((SolveStatus.NoSolution, true, true), (result.Status, result.Proven, verification.Holds));
    }

    private LcpResult Solve(Lcp problem)
    {
        File.Delete(ProofPath);
        return LcpSolver.Solve(problem, new SolveOptions { ProofPath = ProofPath });
    }

    private Verification Verify(Lcp problem)
    {
        using var proof = File.OpenText(ProofPath);
        return Verifier.CheckProof(problem, proof);
    }

    private void AssertProves(Lcp problem, SolveStatus status, LcpResult result)
    {
        Assert.True(result.Status == status && result.Proven, $"{result.Status}, not {status}; {result.Detail}: {RandomProblems.Describe(problem)}");
        var verification = Verify(problem);
        Assert.True(verification.Holds && verification.Claim == status, $"{verification}: {RandomProblems.Describe(problem)}");
        Assert.True(status != SolveStatus.Solved || Verifier.CheckPoint(problem, result.Z).Holds, RandomProblems.Describe(problem));
    }
}
