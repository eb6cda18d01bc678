using System.Text;
using LcpMilp.Backends.Cbc;
using LcpMilp.Modelling;

namespace LcpMilp.Backends.Tests;

/// <summary>A solver's own options may stop it early, but never make an answer wrong.</summary>
public sealed class NativeOptionTests
{
    /// <summary>It has a solution, and too many pairs for a second opinion to hide a wrong "none".</summary>
    private static readonly Lcp Solvable = Knapsack.Random(16, 0.5, seed: 3).ToLcp(KnapsackForm.Form1Nsd);

    [Theory]
    [InlineData("big-m", "cbc", "cutoff", "-1")]
    [InlineData("scaled", "cbc", "cutoff", "-100")]
    [InlineData("big-m", "highs", "objective_bound", "-1")]
    [InlineData("scaled", "highs", "objective_bound", "-100")]
    [InlineData("miblp", "highs", "objective_bound", "-1")]
    [InlineData("miblp", "cbc", "cutoff", "1e9")]
    [InlineData("miblp", "cbc", "allowableGap", "1e9")]
    [InlineData("miblp", "highs", "objective_target", "1e9")]
    [InlineData("miblp", "highs", "mip_abs_gap", "1e9")]
    [InlineData("big-m", "highs", "simplex_iteration_limit", "1")]
    [InlineData("miblp", "scip", "limits/primal", "1e9")]
    [InlineData("sos1", "scip", "limits/dual", "-1")]
    [InlineData("sos1", "scip", "limits/solutions", "0")]
    [InlineData("sos1", "scip", "limits/memory", "0")]
    [InlineData("sos1", "scip", "limits/stallnodes", "0")]
    [InlineData("big-m", "cp-sat", "stop_after_presolve", "true")]
    public void ALimitIsNeitherNoSolutionNorAnError(string formulation, string backend, string name, string value)
    {
        var result = Solve(Solvable, formulation, backend, name, value);
        bool isLimit = result.Reason is StopReason.BackendLimit or StopReason.GapLimit or StopReason.NodeLimit or StopReason.PivotLimit;
        Assert.True(result.Status == SolveStatus.Solved || isLimit, $"{result.Status}, {result.Reason}: {result.Detail}");
        Assert.Null(result.SecondOpinion);
    }

    [Fact]
    public void CbcRefusesALimitThatItWouldTakeForInfeasibility() => Assert.Contains(
        "maxNodes", Assert.Throws<UnsupportedSolveException>(() => Solve(Solvable, "big-m", "cbc", "maxIterations", "5")).Message);

    [Theory]
    [InlineData("big-m", "highs", "mip_rel_gap", "0.5")]
    [InlineData("sos1", "scip", "limits/gap", "0.5")]
    [InlineData("big-m", "cbc", "ratioGap", "0.5")]
    [InlineData("big-m", "cbc", "increment", "1000")]
    public void AGapEndsTheSearchWithItsBestPointAndATrueBound(string formulation, string backend, string name, string value)
    {
        int stoppedAtGap = 0;
        for (int seed = 0; seed < 4; seed++)
        {
            var problem = Packing(new Random(seed));
            double optimum = LcpSolver.Solve(problem, new SolveOptions { Threads = 1 }).Objective.Value;
            var result = (LpccResult)Solve(problem, formulation, backend, name, value);
            Assert.InRange(optimum, result.Bound.Value - 1e-6, result.Objective.Value + 1e-6);
            Assert.Equal(result.Reason == StopReason.GapLimit ? SolveStatus.Solved : SolveStatus.Optimal, result.Status);
            stoppedAtGap += result.Reason == StopReason.GapLimit ? 1 : 0;
        }

        Assert.NotEqual(0, stoppedAtGap);
    }

    [Theory]
    [InlineData("default_lp,no_lp")]
    [InlineData("[\"default_lp\", \"no_lp\"]")]
    public void CpSatTakesAList(string list)
    {
        using var log = new StringWriter();
        var settings = new BackendSettings { Options = new Dictionary<string, string> { ["subsolvers"] = list }, Log = log };
        var result = LcpSolver.Solve(Solvable, Samples.Options(Formulation.BigM, new CpSatBackend(settings)));
        Assert.Equal(SolveStatus.Solved, result.Status);
        Assert.Contains("subsolvers: \"default_lp\" subsolvers: \"no_lp\"", log.ToString());
    }

    [Theory]
    [InlineData("highs")]
    [InlineData("scip")]
    [InlineData("cp-sat")]
    public void ALogThatThrowsDoesNotEndTheSolve(string name)
    {
        using var log = new FailingLog();
        var result =
            LcpSolver.Solve(Solvable, Samples.Options(Formulation.BigM, BackendCatalog.Create(name, new BackendSettings { Log = log })));
        Assert.Equal((SolveStatus.Solved, true), (result.Status, log.WasCalled));
    }

    [Fact]
    public async Task ASolveThatWaitsForAnAbandonedCbcSaysSo()
    {
        var turn = new CbcTurn();
        var none = new BackendResult(BackendStatus.Infeasible);
        using ManualResetEventSlim started = new(), released = new();
        BackendResult Linger(TimeSpan waited)
        {
            started.Set();
            released.Wait();
            return none;
        }

        var abandoned = Task.Run(() => turn.Take(_ => null, Linger, null, new CancellationToken(canceled: true)));
        started.Wait();
        using var log = new StringWriter();
        var late = turn.Take(_ => log.ToString().Length > 0 ? BackendResult.Stopped(StopReason.TimeLimit) : null, _ => none, log, default);
        released.Set();
        Assert.Null((await abandoned).Message);
        Assert.Contains("for an earlier CBC solve", late.Message);
        Assert.Contains("cbc is waiting", log.ToString());
    }

    private static SolveResult Solve(Problem problem, string formulation, string backend, string name, string value)
    {
        var settings = new BackendSettings { Options = new Dictionary<string, string> { [name] = value } };
        return LcpSolver.Solve(problem, Samples.Options(Samples.Named(formulation), BackendCatalog.Create(backend, settings)));
    }

    /// <summary>Each of 24 items is in or out, as x ⊥ 1 − x, and five capacities limit them.</summary>
    private static Lpcc Packing(Random random)
    {
        const int items = 24, capacities = 5;
        var entries = Enumerable.Range(0, items).SelectMany(j => Enumerable.Range(0, capacities)
            .Select(i => new MatrixEntry(items + i, j, random.Next(10, 60)))
            .Concat([new(j, j, 1), new(j, items + j, 1)]));
        return Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(items + capacities, 2 * items, [.. entries]),
            [.. Enumerable.Repeat(1, items), .. new double[capacities]],
            [.. Enumerable.Repeat(1, items), .. Enumerable.Repeat(300, capacities)],
            Enumerable.Range(0, items).Select(j => new ComplementaryPair(j, items + j)),
            [.. Enumerable.Range(0, items).Select(_ => -20 - (10 * random.NextDouble())), .. new double[items]]);
    }

    private sealed class FailingLog : TextWriter
    {
        public bool WasCalled { get; private set; }

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            WasCalled = true;
            throw new InvalidOperationException("the log is closed");
        }
    }
}
