using LcpMilp.Certify;
using LcpMilp.Engines;
using LcpMilp.Models;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Classical;

public class ContactNewtonTests
{
    [Theory]
    [InlineData(0.05)]
    [InlineData(0)]
    public void SolvesMostWallsInFewerStepsThanTheyHaveContacts(double speed)
    {
        var random = new Random(1);
        var walls = Enumerable.Range(0, 8).Select(_ => ContactProblems.Wall(random, width: 5, height: 5, speed, noise: 0, ridge: 0).AsMixed());

        var runs = walls.Select(wall => (Wall: wall, Run(wall, new SolveContext(), mostSteps: 99).Point));

        var solved = runs.Where(run => run.Point is not null).ToList();
        Assert.InRange(solved.Count, 6, 8);
        Assert.All(solved, run => AssertComplementary(run.Wall, run.Point));
    }

    /// <summary>The paths of such walls fold many times.</summary>
    [Fact]
    public void SolvesEveryTallWall()
    {
        var random = new Random(4);
        for (int k = 0; k < 6; k++)
        {
            var wall = ContactProblems.Wall(random, width: 6, height: 12, speed: 0.05, noise: 0, ridge: 0).AsMixed();
            AssertComplementary(wall, Run(wall, new SolveContext(), mostSteps: 1000).Point);
        }
    }

    [Fact]
    public void MergingOppositeDirectionsLeavesTheSolutionAndTheDeterminantsSign()
    {
        var random = new Random(3);
        var wall = ContactProblems.Wall(random, width: 3, height: 3, speed: 0.05, noise: 0, ridge: 0);
        double[] rowUnits = [.. wall.Q.Select(_ => 0.5 + random.NextDouble())], units = [.. wall.Q.Select(_ => 0.5 + random.NextDouble())];
        var entries = wall.M.Entries.Select(e => e with { Value = e.Value * rowUnits[e.Row] * units[e.Column] });
        var problem = Lcp.FromEntries(entries, wall.Q.Zip(rowUnits, (q, unit) => q * unit)).AsMixed();
        using var merged = MergedFactor.Of(problem, new SolveContext());
        using var whole = NewtonFactor.WithConstraintsLate(problem.M, new SolveContext());
        Assert.True(merged.FactorEffort < whole.FactorEffort);
        for (int k = 0; k < 50; k++)
        {
            double[] diagonal = [.. wall.Q.Select(_ => Math.Pow(10, random.Next(-4, 4)))], expected = [.. units], found = [.. units];
            Assert.True(merged.Factorize(diagonal) && whole.Factorize(diagonal));
            merged.Solve(found);
            whole.Solve(expected);
            Assert.Equal(whole.DeterminantSign, merged.DeterminantSign);
            Assert.All(expected.Zip(found), x => Assert.Equal(x.First, x.Second, 1e-7 * Vectors.Largest(expected)));
        }
    }

    /// <summary>Nearly dependent contacts often defeat the contact method, and Lemke's must then take over.</summary>
    [Fact]
    public void AutoSolvesWallsWithErrorsInTheirGeometry()
    {
        var random = new Random(1);
        for (int k = 0; k < 6; k++)
        {
            var wall = ContactProblems.Wall(random, width: 3, height: 4, speed: 0.05, noise: 1e-7, ridge: 0);
            AssertComplementary(wall.AsMixed(), LcpSolver.Solve(wall).Z);
        }
    }

    [Fact]
    public void AutoSolvesALargeWallWithoutLemkesPath()
    {
        var wall = ContactProblems.Wall(new Random(1), width: 10, height: 4, speed: 0.01, noise: 0, ridge: 0);

        var result = LcpSolver.Solve(wall);

        Assert.Equal(SolveStatus.Solved, result.Status);
        Assert.Contains(result.Method, (string[])[ProximalNewton.Name, ContactNewton.Name]);
    }

    [Fact]
    public void TakesFreeVariablesOtherBoundsAndAnyUnits()
    {
        var random = new Random(2);
        var wall = ContactProblems.Wall(random, width: 3, height: 3, speed: 0.05, noise: 0, ridge: 0);
        int n = wall.Order;
        double[] units = [.. wall.Q.Select(_ => Math.Pow(10, random.Next(-2, 3)))];
        var entries = wall.M.Entries.Select(e => e with { Value = e.Value * units[e.Row] * units[e.Column] });

        // A joint holds the first box along x, and a force of at least 0.5 acts on nothing.
        var joint = wall.M.Entries.Where(e => e.Row == 1 && e.Column % 6 < 5)
            .Select(e => new MatrixEntry(n, e.Column, e.Value * units[e.Column]))
            .SelectMany(e => new[] { e, new(e.Column, n, e.Value) });
        double[] q = [.. wall.Q.Zip(units, (constant, unit) => constant * unit), wall.Q[1], 0];
        var problem = Lcp.FromEntries([.. entries, .. joint, new(n, n, wall.M[1, 1]), new(n + 1, n + 1, 1)], q)
            .WithBounds([.. wall.Q.Select(_ => 0.0), double.NegativeInfinity, 0.5], null);

        Assert.True(ContactStructure.IsIn(problem));
        AssertComplementary(problem, Run(problem, new SolveContext(), mostSteps: 200).Point);
    }

    [Fact]
    public void GamesAndMonotoneProblemsAreNoContactProblems()
    {
        Assert.False(ContactStructure.IsIn(Lcp.FromRows([[0, 1], [2, 0]], [-1, -1]).AsMixed()));
        Assert.False(ContactStructure.IsIn(Lcp.FromRows([[1, -1], [1, 0]], [-1, -1]).AsMixed()));
        Assert.True(ContactStructure.IsIn(Lcp.FromRows([[1, 0], [0.5, 0]], [-1, 0]).AsMixed()));
    }

    [Fact]
    public void OnAnyProblemOfItsShapeItSolvesOrGivesUp()
    {
        var problems = RandomProblems.MixedLcps(seed: 3, count: 20_000)
            .Concat(RandomProblems.Lcps(seed: 4, count: 20_000).Select(p => p.AsMixed()));
        var outcomes = problems.Where(ContactStructure.IsIn).Take(200)
            .Select(p => (Problem: p, Outcome: Run(p, new SolveContext(), 60))).ToList();

        Assert.Contains(outcomes, o => o.Outcome.IsSettled);
        Assert.All(outcomes.Where(o => o.Outcome.IsSettled), o => AssertComplementary(o.Problem, o.Outcome.Point));
        Assert.All(outcomes.Where(o => !o.Outcome.IsSettled), o => Assert.Equal(StopReason.IncompleteMethod, o.Outcome.Reason));
    }

    [Fact]
    public void StopsAtItsLimits()
    {
        var problem = ContactProblems.Wall(new Random(5), width: 2, height: 2, speed: 0.05, noise: 0, ridge: 0).AsMixed();

        Assert.Equal(StopReason.PivotLimit, Run(problem, new SolveContext { PivotLimit = 2 }, mostSteps: 100).Reason);
    }

    private static Outcome Run(MixedLcp problem, SolveContext context, int mostSteps) =>
        ContactNewton.Run(problem, new AnswerCheck(problem, context), context, mostSteps);
}
