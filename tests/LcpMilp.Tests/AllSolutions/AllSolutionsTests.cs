using System.Globalization;
using LcpMilp.Formats;

namespace LcpMilp.Tests.AllSolutions;

public class AllSolutionsTests
{
    [Fact]
    public void LcpsAgreeWithBruteForce()
    {
        var finite = RandomProblems.Lcps(seed: 11, count: 2000, maxOrder: 7).Select(problem => AssertAgrees(problem, LcpSolver.SolveAll(problem))).ToList();
        Assert.InRange(finite.Count(isFinite => !isFinite), 100, 1900);
    }

    [Fact]
    public void MixedLcpsAgreeWithBruteForce() =>
        Assert.All(RandomProblems.MixedLcps(seed: 12, count: 1000, maxOrder: 5), problem => AssertAgrees(problem, LcpSolver.SolveAll(problem)));

    [Fact]
    public void BadlyScaledLcpsAgreeWithBruteForce()
    {
        var random = new Random(13);
        foreach (var plain in RandomProblems.Lcps(seed: 13, count: 300, maxOrder: 5))
        {
            // Tenths are rounded, which turns ties into gaps of one bit.
            double[] rows = [.. plain.Q.Select(_ => Math.ScaleB(0.1, random.Next(-20, 21)))];
            var problem = Lcp.FromEntries(plain.M.Entries.Select(e => e with { Value = e.Value * rows[e.Row] }), plain.Q.Zip(rows, (q, scale) => q * scale));
            AssertAgrees(problem, LcpSolver.SolveAll(problem));
        }
    }

    [Fact]
    public void GamesAgreeWithBruteForceWhateverTheirOffset()
    {
        foreach (var (k, game) in RandomProblems.Games(seed: 14, count: 400).Index())
        {
            double offset = k % 2 == 0 ? 0 : 1e16;
            double[][] Moved(ProblemMatrix m) =>
                [.. Enumerable.Range(0, m.RowCount).Select(i => Enumerable.Range(0, m.ColumnCount).Select(j => offset + (2 * m[i, j])).ToArray())];
            var all = LcpSolver.SolveAll(BimatrixGame.FromRows(Moved(game.A), Moved(game.B)));
            AssertSamePoints(game, [.. BruteForce.Equilibria(game).Select(e => e.X.Concat(e.Y).ToArray())], [.. all.Select(e => e.X.Concat(e.Y).ToArray())]);
            Assert.True(all.IsComplete);
        }
    }

    [SkippableFact]
    public void PublishedGamesHaveTheirNumberOfExtremeEquilibria()
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var games = Repository.Expected().Where(row => Path.GetFileName(Path.GetDirectoryName(row.Path)) == "games" && ProblemFile.HasKnownExtension(row.Path)).ToList();
        Assert.NotEmpty(games);
        Assert.All(games, row =>
        {
            var game = (BimatrixGame)ProblemFile.Read(row.Path);
            var all = LcpSolver.SolveAll(game);
            Assert.Equal((int.Parse(row.Value, CultureInfo.InvariantCulture), true), (all.Count(), all.IsComplete));
            Assert.All(all, equilibrium => Assert.True(Verifier.CheckEquilibrium(game, equilibrium.X, equilibrium.Y).Holds));
        });
    }

    [Fact]
    public void AGameOfTiesIsNotSearchedFaceByFace()
    {
        double[][] ties = [.. Enumerable.Repeat(new double[12], 12)];
        var all = LcpSolver.SolveAll(BimatrixGame.FromRows(ties, ties), new SolveOptions { NodeLimit = 20_000 });
        Assert.Equal((144, true, false), (all.Count(), all.IsComplete, all.IsFinite));
    }

    [Fact]
    public void TheSearchIsLazyAndStopsWhenTold()
    {
        var cube = Lcp.FromEntries(Enumerable.Range(0, 40).Select(i => new MatrixEntry(i, i, -1)), Enumerable.Repeat(1.0, 40));
        using var cancellation = new CancellationTokenSource();
        var all = LcpSolver.SolveAll(cube, cancellation: cancellation.Token);
        Assert.Equal(0, all.Nodes);
        var firstFive = all.Take(5).ToList();
        Assert.Equal((SolveStatus.Solved, false, null, null), (all.Status, all.IsComplete, all.IsFinite, all.Reason));
        cancellation.Cancel();
        Assert.Equal(firstFive, all);
        Assert.Equal((false, StopReason.Cancelled), (all.IsComplete, all.Reason));

        var limited = LcpSolver.SolveAll(cube, new SolveOptions { NodeLimit = 3 });
        Assert.Empty(limited);
        Assert.Equal((SolveStatus.Unknown, StopReason.NodeLimit), (limited.Status, limited.Reason));
    }

    [Fact]
    public void OptionsThatDoNotApplyAreRefusedAtOnce()
    {
        var problem = Lcp.FromRows([[1]], [1]);
        Assert.Throws<UnsupportedSolveException>(() => LcpSolver.SolveAll(problem, new SolveOptions { ProofPath = "proof.jsonl" }));
        Assert.Throws<UnsupportedSolveException>(() => LcpSolver.SolveAll(problem, new SolveOptions { Start = [0] }));
    }

    [Fact]
    public void TheManualsExampleRuns()
    {
        var game = BimatrixGame.FromRows([[2, 0], [0, 1]], [[1, 0], [0, 2]]);
        var equilibria = LcpSolver.SolveAll(game, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(10) });
        var fairest = equilibria.MinBy(e => Math.Abs(e.RowPayoff - e.ColumnPayoff));
        bool sawAll = equilibria.IsComplete && equilibria.IsFinite == true;

        Assert.True(sawAll);
        Assert.Equal([2.0 / 3, 1.0 / 3], fairest.X.ToArray());
        Assert.Equal(2.0 / 3, fairest.RowPayoff, 1e-15);
    }

    private static bool AssertAgrees(Problem problem, SolutionSet<LcpSolution> all)
    {
        AssertSamePoints(problem, BruteForce.VertexSolutions(problem), [.. all.Select(solution => solution.Z.ToArray())]);
        bool isFinite = BruteForce.HasFiniteSolutionSet(problem);
        Assert.True((BruteForce.Status(problem), true, isFinite) == (all.Status, all.IsComplete, all.IsFinite), RandomProblems.Describe(problem));
        return isFinite;
    }

    private static void AssertSamePoints(Problem problem, IReadOnlyList<double[]> expected, List<double[]> listed)
    {
        static bool AreClose(double[] a, double[] b) => a.Zip(b).All(entry => Math.Abs(entry.First - entry.Second) <= 1e-14 * Math.Abs(entry.First));
        Assert.True(
            expected.Count == listed.Count && expected.All(point => listed.Exists(other => AreClose(point, other))),
            $"{listed.Count} points listed, {expected.Count} expected: {RandomProblems.Describe(problem)}");
    }
}
