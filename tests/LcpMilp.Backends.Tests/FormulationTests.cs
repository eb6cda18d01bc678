using LcpMilp.Formats;
using LcpMilp.Modelling;
using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

/// <summary>Each formulation and bridge against its model written out by hand, with no solver; and the refusals.</summary>
public sealed class FormulationTests
{
    private const string Gap = "define_w0: - 2 z0 - w0 = -3";
    private const string Switched = "objective: + z0 + [ - 2 x0 * z0 + 2 x0 * w0 ] / 2";
    private const string McCormick = "objective: + z0 - x0_times_z0 + x0_times_w0|" + Gap
        + "|product_below0: - z0 + x0_times_z0 <= 0|product_off0: - 1.5 x0 + x0_times_z0 <= 0|product_on0: - z0 - 1.5 x0 + x0_times_z0 >= -1.5"
        + "|product_below1: - w0 + x0_times_w0 <= 0|product_off1: - 3 x0 + x0_times_w0 <= 0|product_on1: - w0 - 3 x0 + x0_times_w0 >= -3|x0";

    [Theory]
    [InlineData("qp", null, "objective: 0 z0 + [ + 2 z0 * w0 ] / 2|" + Gap)]
    [InlineData("miblp", null, Switched + "|" + Gap + "|x0")]
    [InlineData("blp", null, Switched + "|" + Gap)]
    [InlineData("sos1", null, "objective: 0 z0|" + Gap + "|pair0: S1:: z0:1 w0:2")]
    [InlineData("big-m", null, "objective: 0 z0|" + Gap + "|two_valued0: - 2 z0 + 3 s0 = 0|s0")]
    [InlineData("scaled", null, "objective: - t|feasible_w0: - 2 y0 + 3 t >= 0|first_off0: + y0 - x0 <= 0|second_off0: - 2 y0 + 3 t + x0 <= 1|x0")]
    [InlineData("rlt", null, "objective: + 3 x0 - 2 y0_0|z0_times_not_x0: + z0 - y0_0 = 0|w0_times_x0: + 3 x0 - 2 y0_0 >= 0|w0_times_not_x0: - 2 z0 - 3 x0 + 2 y0_0 >= -3|x0")]
    [InlineData("miblp", "highs", McCormick)]
    [InlineData("blp", "cbc", McCormick)]
    public void WritesTheModelOfOnePair(string formulation, string? backend, string expected) =>
        Assert.Equal(expected.Split('|'), Lines(Named(formulation).ToModel(Lcp.FromRows([[-2]], [3]), backend is null ? null : BackendCatalog.Create(backend))));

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
        var model = Formulation.BigM.ToModel(Knapsack.FromWeights([3, 5], 5).ToLcp(KnapsackForm.Form3));
        Assert.Equal([1, 1, 0, 0], model.Upper[..4].AsEnumerable());
    }

    [Fact]
    public void ATrialBoundNeverShowsThatThereIsNoSolution()
    {
        var result = LcpSolver.Solve(Counterexamples[1], Options("miblp", "cbc"));
        Assert.Equal((SolveStatus.Unknown, StopReason.IncompleteMethod), (result.Status, result.Reason));
        Assert.Equal(["mccormick"], result.Bridges.AsEnumerable());
        AssertRefused(() => Formulation.BigM.ToModel(Counterexamples[1]), "needs a bound", "sos1 on scip");
    }

    [Fact]
    public void APairingThatCannotWorkNamesWhatIsMissingAndWhatWould()
    {
        AssertRefused(() => Options("qp", "highs"), "products", "qp on scip", "rlt, miblp");
        AssertRefused(() => Options("rlt", "cp-sat"), "continuous variables", "cp-sat: big-m");
        AssertRefused(() => BackendCatalog.Create("gurobi"), "gurobi", "highs, scip, cbc, cp-sat");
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
