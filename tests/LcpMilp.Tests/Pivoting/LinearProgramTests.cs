using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Tests.Pivoting;

public sealed class LinearProgramTests
{
    [Fact]
    public void OptimumAgreesWithBruteForce()
    {
        foreach (var lpcc in RandomProblems.Lpccs(seed: 3, count: 1500).Where(problem => problem.Objective is not null))
        {
            var relaxed = Lpcc.FromMatrix(lpcc.Constraints, lpcc.RowLower, lpcc.RowUpper, [], lpcc.Objective, lpcc.Lower, lpcc.Upper);
            var system = PairedSystem.From(relaxed);
            var (status, objective) = BruteForce.Optimum(relaxed);

            var answer = new LinearProgram(system, new SolveContext()).Solve([], system.Cost);

            Assert.Equal(status.ToString(), answer.Status.ToString());
            Assert.Equal(objective ?? answer.Objective, answer.Objective, 1e-9);
        }
    }

    [Fact]
    public void ConflictLeavesOutSidesThatTheRayDoesNotNeed()
    {
        // w0 = z1 − 1, so z1 = 0 is the only cause.
        var program = new LinearProgram(PairedSystem.From(Lcp.FromRows([[0, 1], [1, 0]], q: [-1, 1])), new SolveContext());

        var answer = program.Solve([Side.Lower(0), Side.Lower(1)]);

        Assert.Equal(LpStatus.Infeasible, answer.Status);
        Assert.Equal([Side.Lower(1)], answer.Conflict);
        Assert.Equal(LpStatus.Optimal, program.Solve([Side.Lower(0)]).Status);
    }
}
