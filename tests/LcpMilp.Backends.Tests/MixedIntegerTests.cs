using LcpMilp.Formats;

namespace LcpMilp.Backends.Tests;

/// <summary>Integers and quadratic objectives through the back ends, against the in-house search.</summary>
public sealed class MixedIntegerTests
{
    private static readonly Lpcc Small = Lpcc
        .FromMatrix(ProblemMatrix.FromRows([[1, 1, 1]]), [1.5], [4], [new(0, 1)], objective: [-5, -4, 1], upper: [4, 4, 4])
        .WithIntegers([0])
        .WithQuadratic(ProblemMatrix.FromRows([[4, 0, 1], [0, 4, 0], [1, 0, 2]]));

    [Theory]
    [InlineData("sos1", "scip", true)]
    [InlineData("big-m", "scip", true)]
    [InlineData("sos1", "scip", false)]
    [InlineData("big-m", "highs", false)]
    [InlineData("big-m", "cbc", false)]
    public void AgreesWithoutBeingOverruled(string formulation, string backend, bool isQuadratic)
    {
        int optima = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var drawn = RandomQuadratics.Tiny(seed, isConvex: seed % 3 > 0, withIntegers: true, inTenths: seed % 2 == 0);
            var boxed = drawn.WithBounds(
                drawn.RowLower, drawn.RowUpper, drawn.Lower.Select(b => Math.Max(b, -9)), drawn.Upper.Select(b => Math.Min(b, 9)));
            var problem = isQuadratic ? boxed : boxed.WithLinearObjective(boxed.Objective);
            LpccResult expected = LcpSolver.Solve(problem), found = LcpSolver.Solve(problem, Samples.Options(formulation, backend));
            Assert.True(found.Backend == backend && found.Status == expected.Status, $"seed {seed}: {found}, not {expected}");
            Assert.Equal(expected.Objective ?? 0, found.Objective ?? 0, 1e-5);
            optima += found.Status == SolveStatus.Optimal ? 1 : 0;
        }

        Assert.True(optima > 15);
    }

    [Theory]
    [InlineData("big-m", "highs")]
    [InlineData("big-m", "cbc")]
    [InlineData("sos1", "highs")]
    public void AQuadraticObjectiveIsRefusedWhereItIsNotTaken(string formulation, string backend) => Assert.Contains(
        "quadratic objective", Assert.Throws<UnsupportedSolveException>(
            () => LcpSolver.Solve(Small, Samples.Options(formulation, backend))).Message);

    [Theory]
    [InlineData("auto", null)]
    [InlineData("sos1", "scip")]
    [InlineData("big-m", "highs")]
    public void AGapEndsTheSearchAndSaysSo(string method, string? backend)
    {
        var random = new Random(1);
        double[][] weights =
            [.. Enumerable.Range(0, 5).Select(_ => Enumerable.Range(0, 40).Select(_ => (double)random.Next(100, 999)).ToArray())];
        double[] costs = [.. Enumerable.Range(0, 40).Select(j => -weights.Sum(row => row[j]) - random.Next(100))];
        var knapsack = Lpcc.FromMatrix(
            ProblemMatrix.FromRows(weights), null, weights.Select(row => row.Sum() / 2), [], costs, upper: costs.Select(_ => 1.0))
            .WithIntegers(Enumerable.Range(0, 40));
        var options = backend is null ? new SolveOptions() : Samples.Options(method, backend);
        var result = LcpSolver.Solve(knapsack, options with { RelativeGap = 0.1 });
        Assert.Equal((SolveStatus.Solved, StopReason.GapLimit), (result.Status, result.Reason));
        Assert.InRange(result.Gap.Value, 1e-6, 0.1);
    }

    [Theory]
    [InlineData("model.lp")]
    [InlineData("model.mps")]
    public void AnExportReadsBackWithItsIntegersAndProducts(string name)
    {
        using var folder = new ScratchFolder();
        string path = folder.PathOf(name);
        ModelFile.Write(Formulation.Sos1.ToModel(Small), path);
        var read = Assert.IsType<Lpcc>(ProblemFile.Read(path));
        Assert.Single(read.Integers);
        Assert.Equal(LcpSolver.Solve(Small).Objective.Value, LcpSolver.Solve(read).Objective.Value, 1e-9);
    }
}
