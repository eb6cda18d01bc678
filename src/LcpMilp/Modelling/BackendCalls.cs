using System.Runtime.ExceptionServices;
using LcpMilp.Modelling.Bridges;

namespace LcpMilp.Modelling;

/// <summary>
/// The calls to a back end within one solve. It shares the limits among them, adds up their counts, validates their answers,
/// and leaves behind a solver that does not stop when told to.
/// </summary>
internal sealed class BackendCalls(IBackend backend, SolveContext context)
{
    /// <summary>Native solvers recurse deeply, and expect the stack of a main thread.</summary>
    private const int StackBytes = 64 << 20;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>How long a solver has to hand over its best point after the solve is told to stop.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1.5);

    public IBackend Backend => backend;

    public long? Iterations { get; private set; }

    public long? Nodes { get; private set; }

    /// <summary>The first thing that the back end had to say beside a conclusion, or null.</summary>
    public string? Remark { get; private set; }

    public BackendResult Solve(Model model, double? target = null)
    {
        if (context.ShouldStop())
        {
            return BackendResult.Stopped(context.Stop!.Value);
        }

        var request = new BackendRequest
        {
            TimeLimit = context.Remaining,
            NodeLimit = Left(context.NodeLimit, Nodes),
            IterationLimit = Left(context.PivotLimit, Iterations),
            Threads = context.Threads,
            Seed = context.Seed,
            Target = target,
            RelativeGap = target is null ? context.RelativeGap : 0,
        };
        if (request.NodeLimit == 0 || request.IterationLimit == 0)
        {
            return BackendResult.Stopped(request.NodeLimit == 0 ? StopReason.NodeLimit : StopReason.PivotLimit);
        }

        var result = Watch(model, request);
        Iterations = (Iterations + result.Iterations) ?? Iterations ?? result.Iterations;
        Nodes = (Nodes + result.Nodes) ?? Nodes ?? result.Nodes;
        Remark ??= result.Status == BackendStatus.Stopped ? null : result.Message;
        return Validate(result, model);
    }

    /// <summary>The outcome with the back end's name, remark and counts.</summary>
    public Outcome Sign(Outcome outcome, Bridge[] bridges) => outcome with
    {
        Backend = backend.Name,
        Detail = outcome.Detail ?? Remark,
        Bridges = [.. bridges.Select(bridge => bridge.Name)],
        ExternalCounts = (Iterations, Nodes),
    };

    private static long? Left(long limit, long? used) => limit == long.MaxValue ? null : Math.Max(0, limit - (used ?? 0));

    private BackendResult Validate(BackendResult result, Model model)
    {
        bool hasPoint = result.Values is { } values && values.Count == model.VariableCount && values.All(double.IsFinite);
        if (result.Status == BackendStatus.Solved && !hasPoint)
        {
            return BackendResult.Stopped(StopReason.BackendError, $"{backend.Name} claimed a solution, but gave no usable point");
        }

        return result with
        {
            Values = hasPoint ? result.Values : null,
            Bound = result.Bound is { } bound && double.IsFinite(bound) ? bound : null,
            Reason = result.Status == BackendStatus.Stopped ? context.Stop ?? result.Reason ?? StopReason.BackendError : null,
        };
    }

    private BackendResult Watch(Model model, BackendRequest request)
    {
        // Never disposed: a solver that is left behind still reads the token.
        var interruption = new CancellationTokenSource();
        BackendResult? result = null;
        Exception? failure = null;
        void Run()
        {
            try
            {
                result = backend.Solve(model, request, interruption.Token);
            }
            catch (Exception exception)
            {
                failure = exception;
            }
        }

        var worker = new Thread(Run, StackBytes) { IsBackground = true, Name = backend.Name };
        worker.Start();
        while (!worker.Join(PollInterval))
        {
            if (context.ShouldStop())
            {
                _ = interruption.CancelAsync();
                if (!worker.Join(Grace))
                {
                    return BackendResult.Stopped(context.Stop!.Value, $"{backend.Name} did not stop when told to, and was left to end in the background");
                }
            }
        }

        if (failure is UnsupportedSolveException)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return result ?? BackendResult.Stopped(StopReason.BackendError, $"{backend.Name} failed: {failure?.Message}");
    }
}
