using LcpMilp.Certify;
using LcpMilp.Tests.Classical;

namespace LcpMilp.Tests.Loops;

public sealed class NearestTests
{
    private static readonly Lcp Wall = ContactProblems.Wall(new Random(1), width: 3, height: 4, speed: 0.05, noise: 0, ridge: 0);

    [Fact]
    public void AtALimitItIsBetterThanNothingAndIsNoSolution()
    {
        double atZero = LcpSolver.Solve(Wall, new SolveOptions { TimeLimit = TimeSpan.Zero }).Nearest!.Residual;

        var result = LcpSolver.Solve(Wall, new SolveOptions { PivotLimit = 3 });

        Assert.Equal((SolveStatus.Unknown, 0, null), (result.Status, result.Z.Length, result.Residual));
        var (z, residual) = (result.Nearest!.Z, result.Nearest.Residual);
        Assert.InRange(residual, 1e-9, atZero / 2);
        Assert.All(z, force => Assert.True(force >= 0));
        Assert.Equal((false, true), (Holds(z, 0.99 * residual), Holds(z, 1.01 * residual)));
    }

    [Fact]
    public void ItIsNoWorseThanTheStartAndLiesWithinTheBounds()
    {
        var problem = Lcp.FromRows([[2, 1], [1, 2]], [-5, -6]).WithBounds([1, 1], [2, 2]);

        // Both start between their bounds, and the point of that partition is (4/3, 7/3).
        var result = LcpSolver.Solve(problem, new SolveOptions { Start = [1.5, 1.999], PivotLimit = 0 });

        Assert.Equal([1.5, 1.999], result.Nearest!.Z.ToArray());
        var fromAfar = LcpSolver.Solve(problem, new SolveOptions { Start = [1.1, 1.1], PivotLimit = 0 });
        Assert.Equal([4.0 / 3, 2], fromAfar.Nearest!.Z, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void ASettledProblemHasNone()
    {
        Assert.Null(LcpSolver.Solve(Wall).Nearest);
        Assert.Null(LcpSolver.Solve(Lcp.FromRows([[-1]], [-1])).Nearest);
    }

    [Fact]
    public void ATimeLimitHoldsForItsStepAlone()
    {
        var solver = new ReusableSolver();

        Assert.Equal(SolveStatus.Unknown, solver.Step(Wall.M, Wall.Q.AsSpan(), new() { TimeLimit = TimeSpan.Zero }));
        Assert.Equal((StopReason.TimeLimit, Wall.Order, 0), (solver.Reason, solver.Nearest!.Z.Length, solver.Z.Length));
        Assert.Equal((SolveStatus.Solved, null), (solver.Solve(Wall.M, Wall.Q.AsSpan()), solver.Nearest));
        Assert.Throws<ArgumentOutOfRangeException>(() => solver.Step([1], [1], new() { TimeLimit = TimeSpan.FromSeconds(-1) }));
    }

    [Fact]
    public void WithFrictionItHasTheProblemsOwnVariables()
    {
        var block = Lcp.FromRows([[1, 0], [0, 1]], [-10, -8]).WithBounds([0, -0.5], [100, 0.5]).WithFriction([null, 0]);

        var result = LcpSolver.Solve(block, new SolveOptions { Start = [4, 3] }, new CancellationToken(canceled: true));

        Assert.Equal(SolveStatus.Unknown, result.Status);
        Assert.InRange(result.Nearest!.Z[1], 0, 0.5 * result.Nearest.Z[0]);
        Assert.Equal(2, result.Nearest.Z.Length);
    }

    /// <summary>The independent checker's measure.</summary>
    private static bool Holds(IReadOnlyList<double> z, double tolerance) =>
        PointChecker.Conditions(Wall.AsMixed(), z).All(condition => condition.Residual <= tolerance);
}
