using LcpMilp.Modelling;
using static LcpMilp.Backends.Tests.Samples;

namespace LcpMilp.Backends.Tests;

/// <summary>What becomes of a solver's errors, overruns and false claims.</summary>
public sealed class MisbehavingBackendTests
{
    [Fact]
    public void AFalseInfeasibleIsOverturned()
    {
        var result = LcpSolver.Solve(Small, With(_ => new BackendResult(BackendStatus.Infeasible)));
        Assert.Equal((SolveStatus.Solved, null), (result.Status, result.Backend));
        Assert.Contains("overturned", result.Detail, StringComparison.Ordinal);
        var opinion = result.SecondOpinion;
        Assert.Equal(("scripted", SolveStatus.NoSolution, true), (opinion.Backend, opinion.BackendStatus, opinion.Overruled));
        Assert.InRange(opinion.BackendElapsed + opinion.Elapsed, TimeSpan.FromTicks(1), result.Elapsed);
    }

    [Fact]
    public void ADoubtfulNoneThatCannotBeConfirmedIsUnknown()
    {
        using var source = new CancellationTokenSource();
        var problem = Knapsack.Random(30, 0.5, seed: 1).ToLcp(KnapsackForm.Form2);
        var result = LcpSolver.Solve(problem, With(_ =>
        {
            source.Cancel();
            return new BackendResult(BackendStatus.Infeasible);
        }), source.Token);
        Assert.Equal((SolveStatus.Unknown, StopReason.Cancelled), (result.Status, result.Reason));
    }

    [Fact]
    public void TheSameFalsePointTwiceIsNotASolutionNorAnEndlessLoop()
    {
        var result = LcpSolver.Solve(Small, With(model => new BackendResult(BackendStatus.Solved) { Values = new double[model.VariableCount] }));
        Assert.Equal((SolveStatus.Unknown, StopReason.NumericalTrouble), (result.Status, result.Reason));
    }

    [Fact]
    public void AnExceptionOrAMalformedPointIsABackendError()
    {
        Assert.Equal(StopReason.BackendError, LcpSolver.Solve(Small, With(_ => throw new InvalidOperationException("no licence"))).Reason);
        Assert.Equal(StopReason.BackendError, LcpSolver.Solve(Small, With(_ => new BackendResult(BackendStatus.Solved) { Values = [1] })).Reason);
    }

    [Fact]
    public void ASolverThatIgnoresItsLimitIsLeftBehind()
    {
        var released = new TaskCompletionSource<BackendResult>();
        var result = LcpSolver.Solve(Small, With(_ => released.Task.GetAwaiter().GetResult()) with { TimeLimit = TimeSpan.FromSeconds(0.2) });
        released.SetResult(new BackendResult(BackendStatus.Infeasible));
        Assert.Equal((SolveStatus.Unknown, StopReason.TimeLimit), (result.Status, result.Reason));
    }

    [Fact]
    public void AnLpccAtALimitKeepsTheBestPointAndBound()
    {
        // min −x0 − 2x1 with x0 + x1 ≤ 4 and x1 ≤ 3: the optimum is −6, and the point at the limit is a rough one of the other piece.
        var problem = Lpcc.FromMatrix(ProblemMatrix.FromRows([[1, 1]]), null, [4], [new(0, 1)], objective: [-1, -2], upper: [4, 3]);
        var result = LcpSolver.Solve(problem, With(_ => BackendResult.Stopped(StopReason.NodeLimit) with { Values = [4.000001, 1e-7], Bound = -6.5 }));
        Assert.Equal((SolveStatus.Unknown, StopReason.NodeLimit, -4, -6.5), (result.Status, result.Reason, result.Objective, result.Bound));
    }

    private static SolveOptions With(Func<Model, BackendResult> answer) => Options(Formulation.Sos1, new ScriptedBackend(answer));

    private sealed class ScriptedBackend(Func<Model, BackendResult> answer) : IBackend
    {
        public string Name => "scripted";

        public string Version => "0";

        public ModelFeatures Features => ModelFeatures.Continuous | ModelFeatures.Sos1;

        public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation) => answer(model);
    }
}
