using LcpMilp.Certify;
using LcpMilp.Engines;
using LcpMilp.Tests.Classical;
using static LcpMilp.Tests.Classical.MonotoneProblems;

namespace LcpMilp.Tests.Loops;

public sealed class ContactTests
{
    private static readonly SolveOptions OneThread = new() { Threads = 1 };

    /// <summary>Errors in the geometry turn ties into near-ties, at every size from rounding to plainly visible.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-14, 0)]
    [InlineData(1e-11, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(1e-7, 0)]
    [InlineData(1e-4, 0)]
    [InlineData(1e-7, 1e-6)]
    public void WallsWithRedundantContactsAreAlwaysSolved(double noise, double ridge)
    {
        var random = new Random(1);
        for (int k = 0; k < 12; k++)
        {
            var wall = ContactProblems.Wall(random, width: 1 + (k % 3), height: 2 + (k % 4), speed: k % 2 * 0.05, noise, ridge);
            AssertComplementary(wall.AsMixed(), LcpSolver.Solve(wall, OneThread).Z);
        }
    }

    [Fact]
    public void OppositeDirectionsAreOneForceInAnyUnits()
    {
        var random = new Random(2);
        var wall = ContactProblems.Wall(random, width: 2, height: 2, speed: 0.05, noise: 0, ridge: 0);
        double[] units = [.. wall.Q.Select(_ => Math.Pow(10, random.Next(-3, 4)))];
        var entries = wall.M.Entries.Select(e => e with { Value = e.Value * units[e.Row] * units[e.Column] });
        var scaled = Lcp.FromEntries(entries, wall.Q.Zip(units, (constant, unit) => constant * unit));

        var form = ContactForm.Of(scaled.AsMixed())!;
        var result = LcpSolver.Solve(scaled, OneThread);

        Assert.Equal((16, 48), (form.Cones.Length, form.Count));
        Assert.Equal(ProximalNewton.Name, result.Method);
        AssertComplementary(scaled.AsMixed(), result.Z);
    }

    [Fact]
    public void OtherProblemsWithZerosOnTheDiagonalHaveNoCones()
    {
        Assert.Null(ContactForm.Of(Lcp.FromRows([[0, 1], [2, 0]], [-1, -1]).AsMixed()));
        Assert.Null(ContactForm.Of(Lcp.FromRows([[1, -1], [1, 0]], [-1, -1]).AsMixed()));
        Assert.Null(ContactForm.Of(Lcp.FromRows([[1, 0, 1], [0, 1, 1], [0.5, -1, 0]], [-1, -1, 0]).AsMixed()));
        Assert.NotNull(ContactForm.Of(Lcp.FromRows([[1, 0, 0], [0, 1, 1], [0.5, -1, 0]], [-1, -1, 0]).AsMixed()));
    }

    [Fact]
    public void AStartSavesStepsAlsoWhenContactsComeAndChangePlaces()
    {
        var random = new Random(3);
        long warm = 0, cold = 0;
        for (int k = 0; k < 10; k++)
        {
            var wall = ContactProblems.Wall(random, width: 2, height: 4, speed: 0.02, noise: 1e-3, ridge: 0);
            var before = LcpSolver.Solve(wall, OneThread).Z;
            int[] place = [.. Enumerable.Range(0, wall.Order)];
            random.Shuffle(place);
            double[] q = new double[wall.Order], start = new double[wall.Order];
            for (int i = 0; i < q.Length; i++)
            {
                (q[place[i]], start[place[i]]) = (1.01 * wall.Q[i], i / 6 == k ? 0 : before[i]);
            }

            var next = Lcp.FromEntries(wall.M.Entries.Select(e => new MatrixEntry(place[e.Row], place[e.Column], e.Value)), q);
            var result = LcpSolver.Solve(next, OneThread with { Start = start });
            AssertComplementary(next.AsMixed(), result.Z);
            (warm, cold) = (warm + result.Pivots!.Value, cold + LcpSolver.Solve(next, OneThread).Pivots!.Value);
        }

        Assert.True(warm < cold, $"{warm} pivots warm and {cold} cold");
    }

    /// <summary>A reusable solver judges these steps in other units than the verifier does.</summary>
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1e-9, 1e5)]
    [InlineData(1e-5, 1e-5)]
    public void EveryStepOfALoopPassesTheVerifier(double noise, double scale)
    {
        var wall = ContactProblems.Wall(new Random(6), width: 2, height: 3, speed: 0.01, noise, ridge: 0);
        var m = ProblemMatrix.FromEntries(wall.Order, wall.Order, wall.M.Entries.Select(e => e with { Value = scale * e.Value }));
        var solver = new ReusableSolver(OneThread);
        long pivots = 0;
        for (int step = 0; step < 30; step++)
        {
            double[] q = [.. wall.Q.Select((constant, i) => constant * (i % 6 == 0 ? 1 : Math.Pow(0.3, step)))];

            Assert.Equal(SolveStatus.Solved, solver.Solve(m, q));
            Assert.True(Verifier.CheckPoint(Lcp.FromMatrix(m, q), solver.Z.ToArray()).Holds, $"step {step}");
            pivots += step >= 25 ? solver.Pivots : 0;
        }

        Assert.InRange(pivots, 0, 15);
    }

    [Fact]
    public void DiagonalUnitsExcuseNeitherAMissNorAHugePoint()
    {
        var floating = Lcp.FromRows([[1, -1], [-1, 1]], [-1, -1]).AsMixed();
        var uneven = Lcp.FromRows([[1e8, 0], [0, 1e-8]], [-1e4, -1e-4]).AsMixed();

        Assert.Null(AnswerCheck.InDiagonalUnits(floating, [1e15, 1e15], new double[2], 1e-9));
        Assert.Null(AnswerCheck.InDiagonalUnits(uneven, [1e-4, 1e4 + 1e-6], new double[2], 1e-9));
        Assert.NotNull(AnswerCheck.InDiagonalUnits(uneven, [1e-4, 1e4], new double[2], 1e-9));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-9)]
    [InlineData(1e-6)]
    public void TheShiftedPathSolvesWallsOnItsOwn(double noise)
    {
        var random = new Random(4);
        for (int k = 0; k < 6; k++)
        {
            var wall = ContactProblems.Wall(random, width: 2, height: 3, speed: k % 2 * 0.05, noise, ridge: 0).AsMixed();
            var context = new SolveContext();

            var outcome = ProximalLemke.Run(wall, ContactForm.Of(wall)!, new AnswerCheck(wall, context), context, mostPivots: 100_000);

            AssertComplementary(wall, outcome.Point);
        }
    }

    [Fact]
    public void ARowOfTowersIsSolvedByIslandsAndAsAWhole()
    {
        var random = new Random(5);
        Lcp[] towers = [.. Enumerable.Range(0, 30).Select(_ => ContactProblems.Wall(random, 1, 2, speed: 0.01, noise: 0, ridge: 0))];
        var entries = towers.SelectMany((tower, k) =>
            tower.M.Entries.Select(e => new MatrixEntry((48 * k) + e.Row, (48 * k) + e.Column, e.Value)));
        var row = Lcp.FromEntries(entries, towers.SelectMany(tower => tower.Q));

        var result = LcpSolver.Solve(row, OneThread);

        Assert.Equal(ProximalNewton.Name, result.Method);
        AssertComplementary(row.AsMixed(), result.Z);
        var (context, form) = (new SolveContext(), ContactForm.Of(row.AsMixed())!);
        AssertComplementary(row.AsMixed(), Islands.Solve(row.AsMixed(), form, null, context, Budget.Unlimited, rounds: 10));
        using var whole = new ProximalNewton(form, new AnswerCheck(row, context), context);
        AssertComplementary(row.AsMixed(), whole.Run(null, Budget.Unlimited, rounds: 10).Point);
    }
}
