using LcpMilp.Backends.Commercial;
using LcpMilp.Modelling;

namespace LcpMilp.Backends.Tests;

/// <summary>Gurobi and Xpress need a licence, so the code that drives them is tested on the SCIP behind the same interface.</summary>
public sealed class CommercialTests
{
    private static readonly LinearSolverDialect Scip = new("scip-by-or-tools", "SCIP", Home: null)
    {
        NodeLimit = "limits/totalnodes",
        IterationLimit = "lp/iterlim",
        Seed = "randomization/randomseedshift",
        BeforeValue = " = ",
    };

    private static readonly LinearSolverBackend StandIn = new(Scip, null);

    [Fact]
    public void TheSharedCodeAgreesWithBruteForce() => Assert.All(RandomProblems.Lcps(seed: 3, count: 40, maxOrder: 4), problem =>
    {
        var result = LcpSolver.Solve(problem, new SolveOptions { Method = Method.Milp(Formulation.Rlt, StandIn), Threads = 1 });
        Assert.Equal((BruteForce.Status(problem), false), (result.Status, result.SecondOpinion?.Overruled ?? false));
    });

    [Fact]
    public void AnUnboundedModelIsNotInfeasible()
    {
        var builder = new ModelBuilder("test");
        builder.Cost[builder.AddVariable(new Label("a"))] = -1;
        builder.Term(0, 1).Term(builder.AddBinary(new Label("b")), 1).AtLeast(1, new Label("some"));
        Assert.Equal(BackendStatus.Unbounded, StandIn.Solve(builder.Build(), new BackendRequest(), CancellationToken.None).Status);
    }

    [Fact]
    public void LimitsAreNamed()
    {
        var endless = Formulation.BigM.ToModel(MarketSplit.Of(7), new CpSatBackend());
        StopReason? Reason(BackendRequest request) => StandIn.Solve(endless, request, CancellationToken.None).Reason;
        Assert.Equal(StopReason.NodeLimit, Reason(new BackendRequest { NodeLimit = 3 }));
        Assert.Equal(StopReason.TimeLimit, Reason(new BackendRequest { TimeLimit = TimeSpan.FromSeconds(0.3) }));
    }

    [Fact]
    public void EachSolverGetsTheLimitsUnderItsOwnNames()
    {
        var request = new BackendRequest { Seed = 7, NodeLimit = 100, IterationLimit = long.MaxValue };
        var settings = new BackendSettings { Options = new Dictionary<string, string> { ["Presolve"] = "0" } };
        Assert.Equal("Seed 7\nNodeLimit 100\nIterationLimit 2000000000\nPresolve 0", LinearSolverDialect.Gurobi.Options(request, settings));
        Assert.Equal("RANDOMSEED 7 MAXNODE 100 LPITERLIMIT 2000000000 Presolve 0", LinearSolverDialect.Xpress.Options(request, settings));
    }

    [Theory]
    [InlineData("gurobi", "GUROBI_HOME")]
    [InlineData("xpress", "XPRESSDIR")]
    public void OneThatIsNotInstalledSaysHowToGetIt(string name, string variable)
    {
        var options = new SolveOptions { Method = Method.Milp(Formulation.Rlt, BackendCatalog.Create(name)) };
        var error = Record.Exception(() => Assert.Equal(SolveStatus.Solved, LcpSolver.Solve(Lcp.FromRows([[2]], [-6]), options).Status));
        Assert.True(error is null
            || (error is UnsupportedSolveException && error.Message.Contains(variable, StringComparison.Ordinal)), $"{error}");
    }
}
