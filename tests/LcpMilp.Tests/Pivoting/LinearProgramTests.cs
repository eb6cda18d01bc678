using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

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
    public void ThePrimalMethodDoesNotWanderAtTheTipOfACone()
    {
        // Every row passes through the origin, and the cost is a positive sum of rows, so the origin is optimal.
        const int n = 80;
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 2 * n).Select(_ => random.GetItems<double>([-3, -2, -1, 1, 2, 3], n))];
        double[] cost = [.. Enumerable.Range(0, n).Select(j => rows[..n].Sum(row => row[j]))];
        var cone = Lpcc.FromMatrix(ProblemMatrix.FromRows(rows), new double[2 * n], null, [], cost);
        var engine = new Engine(Scaling.Of(PairedSystem.From(cone)), new SolveContext(), 0);
        using var vertex = new Vertex(engine.System);

        Assert.Equal(LpStatus.Optimal, engine.Primal.Run(vertex, engine.Scaling.ScaleCost([.. cost, .. new double[2 * n]], out _)));
        Assert.InRange(engine.Context.Pivots, 31, 10 * n);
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
