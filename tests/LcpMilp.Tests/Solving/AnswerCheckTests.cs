using LcpMilp.Certify;

namespace LcpMilp.Tests.Solving;

public sealed class AnswerCheckTests
{
    [Theory]
    [InlineData(-40)]
    [InlineData(0)]
    [InlineData(40)]
    public void TheVerdictDoesNotDependOnTheSizeOfTheData(int exponent)
    {
        var problem = StructuredProblems.Scaled(Lcp.FromRows([[2, 1], [1, 2]], q: [-5, -6]), () => exponent, () => 0);

        Assert.True(Accepts(problem, 4.0 / 3, 7.0 / 3));
        Assert.False(Accepts(problem, 0, 0));
        Assert.False(Accepts(problem, 4.0 / 3, (7.0 / 3) + 1e-7));
    }

    [Fact]
    public void ATinyVariableThatMattersIsNotTakenForZero() => Assert.False(Accepts(Lcp.FromRows([[1e12]], q: [1]), 1e-12));

    [Fact]
    public void APointThatPassesOnlyBecauseItIsHugeIsRefused()
    {
        // The rows sum to −1, so there is no solution.
        Assert.False(Accepts(Lcp.FromRows([[1, -1], [-1, 1]], q: [-1, 0]), 1e12, 1e12));
    }

    [Fact]
    public void AHugePointThatIsRightIsAccepted()
    {
        double big = Math.ScaleB(1, 30);

        Assert.True(Accepts(Lcp.FromRows([[1, -1], [-1, 1 + (1 / big)]], q: [-1, 0]), big + 1, big));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1)]
    public void APointThatIsNotANonnegativeNumberIsRefused(double z) => Assert.False(Accepts(Lcp.FromRows([[0]], q: [0]), z));

    [Theory]
    [InlineData(20)]
    [InlineData(40)]
    [InlineData(44)]
    public void ANearlySingularProblemWithAFarSolutionIsSolved(int exponent)
    {
        var problem = Lcp.FromRows([[1, -1], [-1, 1 + Math.ScaleB(1, -exponent)]], q: [-1, 0]);

        Assert.All([Method.Auto, Method.Enqp], method =>
            Assert.Equal(1, Math.ScaleB(LcpSolver.Solve(problem, new SolveOptions { Method = method }).Z[1], -exponent), 1e-6));
    }

    [Fact]
    public void ASolutionThatOnlyTheLastBitAllowsIsNone()
    {
        var problem = Lcp.FromRows([[1, -1], [-1, Math.BitIncrement(1)]], q: [-1, 0]);

        Assert.Equal(SolveStatus.Infeasible, LcpSolver.Solve(problem).Status);
        Assert.False(Verifier.CheckPoint(problem, [Math.ScaleB(1, 52) + 1, Math.ScaleB(1, 52)]).Holds);
    }

    [Fact]
    public void AFineMeshWithComputedDataIsSolvedThoughItsTermsDwarfItsLoad()
    {
        const int nodes = 20_000;
        double stiffness = Math.PI * nodes * nodes;
        var entries = Enumerable.Range(0, nodes).SelectMany(i => new MatrixEntry[] { new(i, i - 1, -stiffness), new(i, i, 2 * stiffness), new(i, i + 1, -stiffness) });
        var problem = Lcp.FromEntries(entries.Where(entry => entry.Column is >= 0 and < nodes), Enumerable.Repeat(-Math.E, nodes));

        var result = LcpSolver.Solve(problem);

        Assert.Equal(Math.E / Math.PI / 8, result.Z[nodes / 2], 1e-4);
        Assert.True(Verifier.CheckPoint(problem, result.Z).Holds);
    }

    private static bool Accepts(Lcp problem, params double[] z) => new AnswerCheck(problem, new SolveContext()).Accepts(z);
}
