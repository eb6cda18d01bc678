namespace LcpMilp.Tests.Explaining;

public sealed class DualTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void TheDualsOfASmallProblemAreItsRates()
    {
        // Minimise −x − 3y with x + 2y ≤ 4 and x ⊥ y. On the piece x = 0, a unit more of the row gains 1.5.
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 2]]), null, [4], [new ComplementaryPair(0, 1)], [-1, -3]);
        var result = LcpSolver.Solve(problem);
        Assert.Equal([-1.5], result.RowDuals.ToArray());
        Assert.Equal([0.5, 0], result.ReducedCosts.ToArray());
        Assert.Empty(LcpSolver.Solve(problem.WithLinearObjective(null)).RowDuals);
    }

    [Fact]
    public void EveryOptimumHasMultipliersThatMeetTheConditionsOfItsPiece()
    {
        var quadratic = Enumerable.Range(0, 300).Select(seed => RandomQuadratics.Tiny(seed, seed % 2 == 0, seed % 3 == 0, seed % 5 < 2));
        var solved = RandomProblems.Lpccs(seed: 5, count: 600).Concat(quadratic)
            .Select(problem => (Problem: problem, Result: LcpSolver.Solve(problem, OneThread)))
            .Where(each => each.Result.Status == SolveStatus.Optimal).ToList();
        Assert.All(solved, each => AssertStationary(each.Problem, each.Result));
        Assert.InRange(solved.Count(each => each.Result.RowDuals.Any(y => y != 0)), 50, int.MaxValue);
    }

    private static void AssertStationary(Lpcc problem, LpccResult result)
    {
        static void AssertLeansOnBound(double rate, double value, double lower, double upper) =>
            Assert.True(rate == 0 || Math.Abs(value - (rate > 0 ? lower : upper)) < 1e-7, $"{rate} at {value} in [{lower}, {upper}]");

        var (x, y) = (result.X, result.RowDuals);
        Assert.Equal((problem.RowLower.Length, x.Length), (y.Length, result.ReducedCosts.Length));
        for (int i = 0; i < y.Length; i++)
        {
            double activity = x.Select((value, j) => problem.Constraints[i, j] * value).Sum();
            AssertLeansOnBound(y[i], activity, problem.RowLower[i], problem.RowUpper[i]);
        }

        for (int j = 0; j < x.Length; j++)
        {
            double slope = problem.Objective.Value[j] + x.Select((value, k) => (problem.Quadratic?[j, k] ?? 0) * value).Sum();
            Assert.Equal(slope - y.Select((rate, i) => rate * problem.Constraints[i, j]).Sum(), result.ReducedCosts[j], 1e-6);
            bool isHeld = problem.Integers.Contains(j) || (x[j] < 1e-9 && problem.Pairs.Any(pair => pair.First == j || pair.Second == j));
            AssertLeansOnBound(isHeld ? 0 : result.ReducedCosts[j], x[j], problem.Lower[j], problem.Upper[j]);
        }
    }
}
