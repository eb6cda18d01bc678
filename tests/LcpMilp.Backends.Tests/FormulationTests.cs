using LcpMilp.Formats;
using LcpMilp.Modelling;
using LcpMilp.Modelling.Bridges;
using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

/// <summary>Each formulation and bridge against its model written out by hand, with no solver; and the refusals.</summary>
public sealed class FormulationTests
{
    private const string Gap = "define_w0: - 2 z0 - w0 = -3";
    private const string Switched = "objective: + z0 + [ - 2 x0 * z0 + 2 x0 * w0 ] / 2";

    [Theory]
    [InlineData("qp", "objective: 0 z0 + [ + 2 z0 * w0 ] / 2|" + Gap)]
    [InlineData("miblp", Switched + "|" + Gap + "|x0")]
    [InlineData("blp", Switched + "|" + Gap)]
    [InlineData("sos1", "objective: 0 z0|" + Gap + "|pair0: S1:: z0:1 w0:2")]
    [InlineData("scaled", "objective: - t|feasible_w0: - 2 y0 + 3 t >= 0|first_off0: + y0 - x0 <= 0|second_off0: - 2 y0 + 3 t + x0 <= 1|x0")]
    [InlineData("rlt", "objective: + 3 x0 - 2 y0_0|z0_times_not_x0: + z0 - y0_0 = 0|w0_times_x0: + 3 x0 - 2 y0_0 >= 0|w0_times_not_x0: - 2 z0 - 3 x0 + 2 y0_0 >= -3|x0")]
    public void WritesTheModelOfOnePair(string formulation, string expected) =>
        Assert.Equal(expected.Split('|'), Lines(Named(formulation).ToModel(Lcp.FromRows([[-2]], [3]))));

    [Fact]
    public void McCormickLinearisesAProduct()
    {
        var model = TwoVariables(1, 5, builder => builder.Products.Add(new Product(0, 1, -2)));
        string[] expected =
        [
            "objective: - 2 a_times_b", "product_below0: - b + a_times_b <= 0", "product_off0: - 5 a + a_times_b <= 0", "product_on0: - 5 a - b + a_times_b >= -5", "a",
        ];
        Assert.Equal(expected, Lines(BridgedModel.Through([new BinaryVertexBridge(), new McCormickBridge()], model).Model));
    }

    [Fact]
    public void AnSos1SetBecomesABinary() => Assert.Equal(
        ["objective: 0 a", "first_off0: + a - 4 s0 <= 0", "second_off0: + b + 5 s0 <= 5", "s0"],
        Lines(new Sos1Bridge().Apply(TwoVariables(4, 5, builder => builder.Sos1Sets.Add(new(0, 1)))).Model));

    [Fact]
    public void ATwoValuedPairLeavesOnlyItsBinary()
    {
        // a is 0 or 1/3, and a ≥ 0.1 then says that it is the latter.
        var model = TwoVariables(1, 1, builder =>
        {
            builder.Sos1Sets.Add(new(0, 1));
            builder.Term(0, 3).Term(1, 1).EqualTo(1, new Label("tie"));
            builder.Term(0, 1).AtLeast(0.1, new Label("least"));
        });
        var bridged = BridgedModel.Through([new Sos1Bridge(), new IntegerBridge()], model);
        Assert.Equal((ModelFeatures.None, 1), (bridged.Model.Features, bridged.Model.VariableCount));
        Assert.Contains("least: + s0 >= 1", Lines(bridged.Model));
        Assert.Equal([1.0 / 3, 0], bridged.Restore(new BackendResult(BackendStatus.Solved) { Values = [1] }).Values);
    }

    [Fact]
    public void BigMHasBoundsOnABoxedProblem()
    {
        var model = Formulation.BigM.ToModel(Lcp.FromRows([[1, -3], [2, -1]], [0.5, -1]).WithBounds([-1, -1], [1, 2]));
        Assert.All(model.Upper, limit => Assert.InRange(limit, 0, 10));
    }

    [Fact]
    public void BigMTakesItsBoundsFromAnLpWherePropagationHasNone()
    {
        // 2z0 ≤ 3 + z1 and 2z1 ≤ 3 + z0 bound both by 3, but neither row does so alone.
        var model = Formulation.BigM.ToModel(Lcp.FromRows([[-2, 1], [1, -2]], [3, 3]));
        Assert.All(model.Upper[..2], limit => Assert.InRange(limit, 3, 3.001));
    }

    [Fact]
    public void BigMBoundsAVariableThatNoSolutionNeedsToBeLarge()
    {
        var model = Formulation.BigM.ToModel(Knapsack.FromWeights([5, 5], 5).ToLcp(KnapsackForm.Form3));
        Assert.Equal([1, 1, 0, 0], model.Upper[..4].AsEnumerable());
    }

    [Fact]
    public void ATrialBoundNeverShowsThatThereIsNoSolution()
    {
        // Three binaries sum to 1.5, which propagation cannot refute, and no LP bounds z₅ or z₆.
        var problem = Lcp.FromRows(
            [
                [-1, 0, 0, 0, 0, 0, 0], [0, -1, 0, 0, 0, 0, 0], [0, 0, -1, 0, 0, 0, 0],
                [2, 2, 2, 0, 0, 0, 0], [-2, -2, -2, 0, 0, 0, 0], [0, 0, 0, 0, 0, -1, 1], [0, 0, 0, 0, 0, 1, -1],
            ],
            [1, 1, 1, -3, 3, 1, 1]);
        var result = LcpSolver.Solve(problem, Options("miblp", "cbc"));
        Assert.Equal((SolveStatus.Unknown, StopReason.IncompleteMethod), (result.Status, result.Reason));
        Assert.Equal(["mccormick"], result.Bridges.AsEnumerable());
        AssertRefused(() => Formulation.BigM.ToModel(problem), "needs a bound", "sos1 on scip");
    }

    [Fact]
    public void APairingThatCannotWorkNamesWhatIsMissingAndWhatWould()
    {
        AssertRefused(() => Options("qp", "highs"), "products", "qp on scip", "rlt, miblp");
        AssertRefused(() => Options("rlt", "cp-sat"), "continuous variables", "cp-sat: big-m");
        AssertRefused(() => BackendCatalog.Create("nonesuch"), "nonesuch", "highs, scip, cbc, cp-sat");
    }

    [Fact]
    public void OnlySos1AndBigMTakeAnLpcc() => Assert.All(Formulation.All.Except([Formulation.Sos1, Formulation.BigM]), formulation =>
        AssertRefused(() => LcpSolver.Solve(RandomProblems.NextLpcc(new Random(1), 2), Options(formulation, new ScipBackend())), "does not apply", "sos1 or big-m"));

    [Fact]
    public void AnRltModelTooLargeForMemoryIsRefusedWithItsSize() =>
        AssertRefused(() => LcpSolver.Solve(Knapsack.Random(10_000, 0.5, 1).ToLcp(KnapsackForm.Form2), Options("rlt", "highs")), "100,060,008 variables", "GB", "auto");

    [Fact]
    public void TheDefaultBackEndNeedsNoBridge() =>
        Assert.Equal(["highs", "scip", "scip", "scip", "scip", "highs", "highs"], Formulation.All.Select(formulation => BackendCatalog.For(formulation).Name));

    [Fact]
    public void TheExampleOfTheDocsRuns()
    {
        var problem = Lcp.FromRows([[-1, 0], [1, -1]], q: [1, -0.5]);
        var backend = new HighsBackend(new BackendSettings { Options = new Dictionary<string, string> { ["presolve"] = "off" } });
        var result = LcpSolver.Solve(problem, new SolveOptions { Method = Method.Milp(Formulation.Blp, backend) });
        Assert.Equal(["binary-vertices", "mccormick"], result.Bridges.AsEnumerable());
        Assert.Equal(1, result.Z[0]);
    }

    private static Model TwoVariables(double upperOfA, double upperOfB, Action<ModelBuilder> extend)
    {
        var builder = new ModelBuilder("test");
        builder.AddVariable(new Label("a"), 0, upperOfA);
        builder.AddVariable(new Label("b"), 0, upperOfB);
        extend(builder);
        return builder.Build();
    }

    private static void AssertRefused(Func<object> attempt, params string[] phrases)
    {
        string message = Assert.Throws<UnsupportedSolveException>(attempt).Message;
        Assert.All(phrases, phrase => Assert.Contains(phrase, message, StringComparison.Ordinal));
    }

    /// <summary>The objective, rows, integers and sets of the LP file.</summary>
    private static string[] Lines(Model model)
    {
        using var folder = new ScratchFolder();
        ModelFile.Write(model, folder.PathOf("model.lp"));
        return [.. File.ReadLines(folder.PathOf("model.lp")).Where(line => line.Contains(':', StringComparison.Ordinal) || line.LastIndexOf(' ') == 0).Select(line => line.Trim())];
    }
}
