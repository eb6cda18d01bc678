namespace LcpMilp.Tests.Explaining;

public sealed class ExplanationTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void EveryConflictOfAGlcpHasNoSolutionAndNoMemberToSpare()
    {
        HashSet<ConflictKind> kinds = [];
        int doubtful = 0;
        var problems = RandomProblems.Lpccs(seed: 31, count: 300).Concat(Enumerable.Range(0, 60).Select(Boxed));
        Assert.All(problems.Select(problem => problem.WithLinearObjective(null)), problem =>
        {
            var explanation = Explanation.Of(problem, OneThread);
            Assert.Equal(LcpSolver.Solve(problem, OneThread).Status, explanation.Status);
            if (explanation.Status != SolveStatus.Solved)
            {
                var conflict = explanation.Conflict;
                kinds.UnionWith(conflict.Select(member => member.Kind));
                Assert.True(explanation.IsIrreducible || !problem.Integers.IsEmpty, RandomProblems.Describe(problem));
                doubtful += explanation.IsIrreducible ? 0 : 1;
                Assert.False(IsSolvable(explanation.Core) || IsSolvable(Only(problem, conflict)), RandomProblems.Describe(problem));
                Assert.All(
                    explanation.IsIrreducible ? conflict : [],
                    member => Assert.True(IsSolvable(Only(problem, conflict.Remove(member))), RandomProblems.Describe(problem)));
            }
        });
        Assert.Equal(5, kinds.Count);
        Assert.InRange(doubtful, 0, 10);
    }

    [Fact]
    public void LcpsGetTheirStatusTheirCoreAndWhatCanDiffer()
    {
        HashSet<bool?> findings = [];
        Assert.All(RandomProblems.Lcps(seed: 32, count: 200, maxOrder: 6)
            .Concat<Problem>(RandomProblems.MixedLcps(seed: 33, count: 200, maxOrder: 4)), problem =>
        {
            var explanation = Explanation.Of(problem, OneThread);
            string described = RandomProblems.Describe(problem);
            findings.Add(explanation.IsUnique);
            Assert.True(BruteForce.Status(problem) == explanation.Status, described);
            if (explanation.Status != SolveStatus.Solved)
            {
                Assert.True(explanation.IsIrreducible && BruteForce.Status(explanation.Core) == explanation.Status, described);
                return;
            }

            var vertices = BruteForce.VertexSolutions(problem);
            bool isFinite = BruteForce.HasFiniteSolutionSet(problem);
            int[] differing =
                [.. Enumerable.Range(0, vertices.Count > 0 ? vertices[0].Length : 0).Where(j => vertices.Any(z => z[j] != vertices[0][j]))];
            Assert.True(explanation.IsVaryingComplete && explanation.IsUnique == (isFinite && vertices.Count == 1), described);
            Assert.True(isFinite ? differing.SequenceEqual(explanation.Varying) : !differing.Except(explanation.Varying).Any(), described);
        });
        Assert.Equal(3, findings.Count);
    }

    [Fact]
    public void OnlyOptimaCountAsOtherSolutions()
    {
        static Explanation Explain(double[] cost) =>
            Explanation.Of(Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1, 0]]), [1], null, [new(0, 1)], cost, upper: [5, 5, 5]));

        Assert.True(Explain([1, 2, 1]).IsUnique);
        Assert.Equal([0, 1], Explain([1, 1, 1]).Varying.ToArray());
        Assert.Equal([2], Explain([1, 2, 0]).Varying.ToArray());
    }

    [Fact]
    public void AtALimitTheConflictSaysThatItMayBeReducible()
    {
        // Twelve pigeons do not fit into eleven holes, and the rows alone show that.
        const int holes = 11;
        var entries = Enumerable.Range(0, holes * (holes + 1))
            .SelectMany(j => new MatrixEntry[] { new(j / holes, j, 1), new(holes + 1 + (j % holes), j, -1) });
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromEntries((2 * holes) + 1, holes * (holes + 1), entries),
                [.. Enumerable.Repeat(1.0, holes + 1), .. Enumerable.Repeat(-1.0, holes)], null, []);
        var cutShort = Enumerable.Range(1, 30).Select(k => Explanation.Of(problem, OneThread with { PivotLimit = 10 * k }))
            .Where(each => each is { Status: SolveStatus.Infeasible, IsIrreducible: false }).ToList();

        Assert.NotEmpty(cutShort);
        Assert.All(cutShort, each => Assert.True(each.Reason == StopReason.PivotLimit && !IsSolvable(each.Core)));
        Assert.Equal((2 * holes) + 1, Explanation.Of(problem, OneThread).Conflict.Length);
        Assert.Equal(StopReason.Cancelled, Explanation.Of(MarketSplit.Of(4), OneThread, new CancellationToken(true)).Reason);
    }

    [Fact]
    public void OneWrongSignIsNamedAndManyAreNot()
    {
        static Lcp Chain(Func<int, bool> isSlipped) => Lcp.FromEntries(
            Enumerable.Range(0, 39).SelectMany(i => new MatrixEntry[] { new(i, i + 1, 1), new(i + 1, i, isSlipped(i) ? 1 : -1) }),
                Enumerable.Repeat(1.0, 40));

        Assert.Empty(Explanation.Of(Chain(_ => false)).Hints);
        Assert.Empty(Explanation.Of(Chain(i => i % 2 == 0)).Hints);
        Assert.Matches(@"z\[7\] in row 8", Assert.Single(Explanation.Of(Chain(i => i == 7)).Hints));
    }

    [Fact]
    public void TheExampleOfTheManual()
    {
        var problem = Lcp.FromRows([[0, 0, 0], [0, 0, 0], [1, 1, 0]], q: [1, 1, -1]);
        var explanation = Explanation.Of(problem, new SolveOptions { TimeLimit = TimeSpan.FromSeconds(60) });
        string[] members = [.. explanation.Conflict.Select(member => $"{member.Kind} {member.Index}")];
        Assert.Equal(["Row 2", "Pair 0", "Pair 1"], members);
    }

    /// <summary>Integers without bounds can keep a search going for ever, but only where there is no solution nearby.</summary>
    private static bool IsSolvable(Lpcc problem) =>
        LcpSolver.Solve(problem, OneThread with { NodeLimit = 5000 }).Status == SolveStatus.Solved;

    /// <summary>Integers in a box, with decimal data in rows of very different scales.</summary>
    private static Lpcc Boxed(int seed)
    {
        var random = new Random(seed);
        double[] scales = [.. Enumerable.Range(0, 2).Select(_ => Math.Pow(10, random.Next(-3, 4)))];
        double[][] rows = [.. scales.Select(scale => Enumerable.Range(0, 4).Select(_ => random.Next(-3, 4) * scale).ToArray())];
        double[] least = [.. scales.Select(scale => (random.Next(-4, 9) + 0.25) * scale)],
            most = [.. least.Zip(scales, (b, scale) => b + (random.Next(1, 4) * scale / 2))];
        return Lpcc.FromMatrix(ProblemMatrix.FromRows(rows), least, most, [new(0, 1)], null, [0, 0, -2, 0], [3, 3, 3, 3])
            .WithIntegers([2, 3]);
    }

    private static Lpcc Only(Lpcc problem, IEnumerable<ConflictMember> members)
    {
        HashSet<(ConflictKind, int)> kept = [.. members.Select(member => (member.Kind, member.Index))];
        IEnumerable<double> Bounds(IEnumerable<double> given, ConflictKind kind, double none) =>
            given.Select((bound, k) => kept.Contains((kind, k)) ? bound : none);
        var lower = problem.Lower.Select(
            (bound, j) => problem.Pairs.Any(pair => pair.First == j || pair.Second == j) ? Math.Max(0, bound) : bound).ToArray();
        var upper = Bounds(problem.Upper, ConflictKind.Upper, Infinity).ToArray();
        bool crosses = Bounds(lower, ConflictKind.Lower, -Infinity).Zip(upper).Any(bounds => bounds.First > bounds.Second);
        return crosses ? Lpcc.FromMatrix(ProblemMatrix.FromRows([[0]]), [1], null, []) : Lpcc.FromMatrix(
            problem.Constraints,
            Bounds(problem.RowLower, ConflictKind.Row, -Infinity),
            Bounds(problem.RowUpper, ConflictKind.Row, Infinity),
            problem.Pairs.Where((_, k) => kept.Contains((ConflictKind.Pair, k))),
            null,
            Bounds(lower, ConflictKind.Lower, -Infinity),
            upper).WithIntegers(problem.Integers.Where(j => kept.Contains((ConflictKind.Integer, j))));
    }
}
