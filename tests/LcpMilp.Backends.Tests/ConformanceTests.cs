using LcpMilp.Modelling;

namespace LcpMilp.Backends.Tests;

public sealed class HighsConformance() : ConformanceTests("highs", takesPivotLimit: true, ("mip_max_nodes", "1"));

public sealed class ScipConformance() : ConformanceTests("scip", takesPivotLimit: true, ("limits/nodes", "1"));

public sealed class CbcConformance() : ConformanceTests("cbc", takesPivotLimit: false, ("maxNodes", "1"));

public sealed class CpSatConformance() : ConformanceTests("cp-sat", takesPivotLimit: false, ("max_number_of_conflicts", "1"));

/// <summary>What every back end must do, on models written by hand. It solves what its features promise, and refuses the rest.</summary>
public abstract class ConformanceTests(string name, bool takesPivotLimit, (string Name, string Value) stopEarly)
{
    private static readonly BackendRequest Defaults = new();
    private static readonly Model Endless = Formulation.BigM.ToModel(MarketSplit.Of(7), new CpSatBackend());
    private static readonly Model NeedsBranching = Formulation.BigM.ToModel(MarketSplit.Of(3), new CpSatBackend());

    private readonly IBackend backend = BackendCatalog.Create(name);

    [Fact]
    public void HasItsNameAndAVersion()
    {
        Assert.Equal(name, backend.Name);
        Assert.Matches(@"^\d+\.\d+", backend.Version);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, int.MaxValue)]
    public void FindsTheOptimumWithAnyThreadsAndSeed(int threads, int seed)
    {
        var result = Solve(Knapsack(), new BackendRequest { Threads = threads, Seed = seed });
        Assert.Equal(BackendStatus.Solved, result.Status);
        Assert.Equal([0, 1, 1], result.Values.Select(value => Math.Round(value)));
        Assert.Equal(-11, result.Bound.Value, 1e-6);
        Assert.True(result.Nodes >= 0 && result.Iterations >= 0);
    }

    [Theory]
    [InlineData(-10.5, true)]
    [InlineData(-11.5, false)]
    public void MeetsATargetOnlyIfSomePointDoes(double target, bool canBeMet)
    {
        var result = Solve(Knapsack(), new BackendRequest { Target = target });
        Assert.NotEqual(BackendStatus.Stopped, result.Status);
        Assert.Equal(canBeMet, result.Status == BackendStatus.Solved && Knapsack().ObjectiveAt(result.Values) <= target);
    }

    [Fact]
    public void ATargetJustAboveZeroKeepsAnIntegralZero()
    {
        var model = Binaries(2, builder => builder.Term(0, 1).Term(1, 1).AtLeast(1, new Label("one")), 1, 0);
        Assert.Equal(0, model.ObjectiveAt(Solve(model, new BackendRequest { Target = 1e-6 }).Values), 1e-9);
    }

    [Fact]
    public void FindsAModelInfeasibleWhoseRelaxationIsNot() =>
        Assert.Equal(BackendStatus.Infeasible, Solve(Binaries(2, builder => builder.Term(0, 2).Term(1, 2).EqualTo(3, new Label("odd")))).Status);

    [Theory]
    [InlineData(0, 0, BackendStatus.Solved)]
    [InlineData(0, 1, BackendStatus.Infeasible)]
    [InlineData(1, 0, BackendStatus.Solved)]
    [InlineData(1, 1, BackendStatus.Infeasible)]
    public void JudgesARowWithNoTerms(int variables, double lower, BackendStatus expected) =>
        Assert.Equal(expected, Solve(Binaries(variables, builder => builder.AtLeast(lower, new Label("empty")))).Status);

    [Fact]
    public void SolvesOrRefusesAnLp() => SolvesOrRefuses(TwoShares(_ => { }), optimum: -4.5);

    [Fact]
    public void SolvesOrRefusesAnSos1Set() => SolvesOrRefuses(TwoShares(builder => builder.Sos1Sets.Add(new(0, 1))), optimum: -4);

    [Fact]
    public void SolvesOrRefusesANonconvexProduct() => SolvesOrRefuses(TwoShares(builder => builder.Products.Add(new(0, 1, 3))), optimum: -4);

    [Fact]
    public void NeverCallsAnUnboundedModelInfeasible()
    {
        var model = TwoShares(builder => builder.Cost[builder.AddVariable(new Label("free"))] = -1);
        AnswersOrRefuses(model, result => Assert.Equal(BackendStatus.Unbounded, result.Status));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void StopsAtATimeLimit(int milliseconds) =>
        AssertStopped(StopReason.TimeLimit, Solve(Endless, new BackendRequest { TimeLimit = TimeSpan.FromMilliseconds(milliseconds) }));

    [Fact]
    public void StopsAtANodeLimit() => AssertStopped(StopReason.NodeLimit, Solve(NeedsBranching, new BackendRequest { NodeLimit = 3 }));

    [Fact]
    public void StopsAtAPivotLimitOrRefusesIt()
    {
        BackendResult Run() => Solve(NeedsBranching, new BackendRequest { IterationLimit = 50 });
        if (takesPivotLimit)
        {
            AssertStopped(StopReason.PivotLimit, Run());
        }
        else
        {
            Assert.Contains("highs or scip", Assert.Throws<UnsupportedSolveException>(Run).Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(300)]
    public void StopsWhenCancelled(int milliseconds)
    {
        using var source = new CancellationTokenSource(milliseconds);
        AssertStopped(StopReason.Cancelled, backend.Solve(Endless, Defaults, source.Token));
    }

    [Fact]
    public void RepeatsItsCountsOnOneThread()
    {
        var request = new BackendRequest { NodeLimit = 5, Seed = 7 };
        var (first, second) = (Solve(NeedsBranching, request), Solve(NeedsBranching, request));
        Assert.Equal((first.Nodes, first.Iterations), (second.Nodes, second.Iterations));
    }

    [Fact]
    public void ServesSeveralSolvesAtOnce() =>
        Assert.All(Enumerable.Range(0, 8).AsParallel().Select(_ => Solve(Knapsack())), result => Assert.Equal(-11, Knapsack().ObjectiveAt(result.Values), 1e-6));

    [Fact]
    public void PassesANativeOptionOn()
    {
        var limited = BackendCatalog.Create(name, new BackendSettings { Options = new Dictionary<string, string> { [stopEarly.Name] = stopEarly.Value } });
        Assert.Equal(BackendStatus.Stopped, limited.Solve(NeedsBranching, Defaults, CancellationToken.None).Status);
    }

    [Fact]
    public void RefusesAnUnknownOption()
    {
        var confused = BackendCatalog.Create(name, new BackendSettings { Options = new Dictionary<string, string> { ["no_such_option"] = "1" } });
        var refusal = Assert.Throws<UnsupportedSolveException>(() => confused.Solve(Knapsack(), Defaults, CancellationToken.None));
        Assert.Contains("no_such_option", refusal.Message, StringComparison.Ordinal);
    }

    [SkippableFact]
    public void WritesItsLogWhenAsked()
    {
        Skip.If(backend is CbcBackend, "CBC logs to standard output, which the tests of the command line read");
        using var log = new StringWriter();
        BackendCatalog.Create(name, new BackendSettings { Log = log }).Solve(Knapsack(), Defaults, CancellationToken.None);
        Assert.Contains("optimal", log.ToString(), StringComparison.OrdinalIgnoreCase);
    }

    private static void AssertStopped(StopReason reason, BackendResult result) => Assert.Equal((BackendStatus.Stopped, reason), (result.Status, result.Reason));

    private static Model Binaries(int count, Action<ModelBuilder> addRows, params double[] costs)
    {
        var builder = new ModelBuilder("test");
        for (int j = 0; j < count; j++)
        {
            builder.Cost[builder.AddBinary(new Label("x", j))] = costs.ElementAtOrDefault(j);
        }

        addRows(builder);
        return builder.Build();
    }

    private static Model Knapsack() => Binaries(3, builder => builder.Term(0, 5).Term(1, 4).Term(2, 4).AtMost(8, new Label("weight")), -8, -6, -5);

    /// <summary>min −a − 2b with a + b ≤ 2.5 and a, b in [0, 2].</summary>
    private static Model TwoShares(Action<ModelBuilder> extend)
    {
        var builder = new ModelBuilder("test");
        builder.Cost[builder.AddVariable(new Label("a"), 0, 2)] = -1;
        builder.Cost[builder.AddVariable(new Label("b"), 0, 2)] = -2;
        builder.Term(0, 1).Term(1, 1).AtMost(2.5, new Label("total"));
        extend(builder);
        return builder.Build();
    }

    private BackendResult Solve(Model model, BackendRequest request = null) => backend.Solve(model, request ?? Defaults, CancellationToken.None);

    private void SolvesOrRefuses(Model model, double optimum) => AnswersOrRefuses(model, result =>
    {
        Assert.Equal(BackendStatus.Solved, result.Status);
        Assert.Equal(optimum, model.ObjectiveAt(result.Values), 1e-5);
    });

    private void AnswersOrRefuses(Model model, Action<BackendResult> assert)
    {
        if (backend.Features.HasFlag(model.Features))
        {
            assert(Solve(model));
        }
        else
        {
            Assert.Contains(name, Assert.Throws<UnsupportedSolveException>(() => Solve(model)).Message, StringComparison.Ordinal);
        }
    }
}
