using LcpMilp.Classical;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Classical;

public class ContactNewtonTests
{
    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.05, 1e-7)]
    [InlineData(0.2, 1e-3)]
    [InlineData(0, 0)]
    public void SolvesAWallInFewerStepsThanItHasContacts(double speed, double noise)
    {
        var problem = ContactProblems.Wall(new Random(1), width: 6, height: 6, speed, noise, ridge: 0);

        var result = LcpSolver.Solve(problem, new SolveOptions { Threads = 1 });

        AssertComplementary(problem.AsMixed(), result.Z);
        var context = new SolveContext();
        AssertComplementary(problem.AsMixed(), Run(problem.AsMixed(), context, mostSteps: 6 * 6 * 4).Point);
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
            .SelectMany(e => new MatrixEntry[] { new(n, e.Column, e.Value * units[e.Column]), new(e.Column, n, e.Value * units[e.Column]) });
        var problem = Lcp.FromEntries(
                [.. entries, .. joint, new(n, n, wall.M[1, 1]), new(n + 1, n + 1, 1)], [.. wall.Q.Zip(units, (q, u) => q * u), wall.Q[1], 0])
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
        var problems = RandomProblems.MixedLcps(seed: 3, count: 20_000).Concat(RandomProblems.Lcps(seed: 4, count: 20_000).Select(p => p.AsMixed()));
        var outcomes = problems.Where(ContactStructure.IsIn).Take(200).Select(p => (Problem: p, Outcome: Run(p, new SolveContext(), 60))).ToList();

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
