using LcpMilp.Formats;
using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Presolve and the root phase find the structures that they are there for. Work is counted in pivots, not timed.</summary>
public sealed class StructureTests
{
    [Fact]
    public void PresolveLeavesOnlyTheRowsThatTieVariablesTogether()
    {
        // Of ten rows, two are bounds, four state distances, and two make one equation.
        var reduced = StructuredLpccs.Many("inverse", seed: 9, count: 40)
            .Select(problem => FirstRecipes.ReducedForLinearCost(new TransformStack(PairedSystem.From(problem), new()), new()).Model);
        Assert.True(reduced.Count(system => system.Rows <= 3) >= 10);
    }

    [SkippableTheory]
    [InlineData("stalls/relu-unsat.json.gz", SolveStatus.NoSolution, 0)]
    [InlineData("stalls/relu-least.json.gz", SolveStatus.Optimal, -2.2086591867)]
    [InlineData("stalls/overlapping-pairs.json.gz", SolveStatus.Optimal, 54027.1672208127)]
    [InlineData("stalls/small-slow.json", SolveStatus.Optimal, -226.8185356)]
    [InlineData("public/bilevel/50-50-50-50-b.json.gz", SolveStatus.Optimal, 1.07134)]
    [InlineData("public/boxqp/spar030-080-2.json.gz", SolveStatus.Optimal, -1597)]
    public void StructuredProblemsNeedFewPivots(string file, SolveStatus status, double objective)
    {
        Skip.IfNot(Repository.HasShared, Repository.SharedIsAbsent);
        var problem = (Lpcc)ProblemFile.Read(Repository.Shared($"data/{file}"));
        var result = LcpSolver.Solve(problem, new SolveOptions { Threads = 1, PivotLimit = 200_000 });
        Assert.Equal(status, result.Status);
        Assert.Equal(objective, result.Objective ?? 0, 1e-6 * Math.Abs(objective));
    }
}
