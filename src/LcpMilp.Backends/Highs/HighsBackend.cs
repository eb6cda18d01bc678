using System.Globalization;
using System.Runtime.InteropServices;
using LcpMilp.Modelling;
using static LcpMilp.Backends.Highs.HighsApi;

namespace LcpMilp.Backends;

/// <summary>HiGHS, through its C API. The environment variable <c>LCPMILP_HIGHS_LIBRARY</c> may name another build of it.</summary>
/// <param name="settings">Options by HiGHS's names, such as <c>presolve</c>, and a log.</param>
public sealed class HighsBackend(BackendSettings? settings = null) : IBackend
{
    private readonly NativeOptions options = new("highs", settings);

    /// <inheritdoc/>
    public string Name => "highs";

    /// <inheritdoc/>
    public string Version
    {
        get
        {
            using var highs = Create();
            return Marshal.PtrToStringUTF8(Highs_version())!;
        }
    }

    /// <inheritdoc/>
    public ModelFeatures Features => ModelFeatures.Continuous;

    /// <inheritdoc/>
    public unsafe BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        if (BackendSupport.AnswerAtOnce(this, model, request, cancellation) is { } answer)
        {
            return answer;
        }

        var watcher = new Watcher(settings?.Log, request.IterationLimit, cancellation);
        using var pinned = new GCHandle<Watcher>(watcher);
        using var highs = Create();
        bool isMip = model.IsInteger.Contains(true);
        Configure(highs, request, isMip);
        _ = Highs_setCallback(highs, &OnCallback, GCHandle<Watcher>.ToIntPtr(pinned));
        foreach (var type in Enum.GetValues<Callback>().Where(type => type != Callback.Logging || settings?.Log is not null))
        {
            _ = Highs_startCallback(highs, type);
        }

        int[] integrality = [.. model.IsInteger.Select(isInteger => isInteger ? 1 : 0)];
        if (Highs_passMip(
            highs, model.VariableCount, model.RowCount, model.EntryValues.Length, RowWise, Minimise, 0, model.Cost.AsSpan(), model.Lower.AsSpan(), model.Upper.AsSpan(),
            model.RowLower.AsSpan(), model.RowUpper.AsSpan(), model.RowStarts, model.EntryVariables, model.EntryValues, integrality) == Error)
        {
            return BackendResult.Stopped(StopReason.BackendError, "HiGHS rejected the model; its numbers may be too large");
        }

        bool failed = Highs_run(highs) == Error;
        Highs_resetGlobalScheduler(blocking: 1);
        var status = Highs_getModelStatus(highs);
        return failed
            ? BackendResult.Stopped(StopReason.BackendError, $"HiGHS failed with model status {(int)status}")
            : options.Qualify(Read(highs, model, isMip, Conclusion(status, model, watcher)), model, request, cutoffName: "objective_bound");
    }

    private static BackendResult Read(NativeHandle highs, Model model, bool isMip, BackendResult conclusion)
    {
        double[]? values = null;
        if (Highs_getIntInfoValue(highs, "primal_solution_status", out int quality) == 0 && (quality == FeasibleSolution || conclusion.Status == BackendStatus.Solved))
        {
            values = new double[model.VariableCount];
            _ = Highs_getSolution(highs, values, 0, 0, 0);
        }

        return conclusion with
        {
            Values = values,
            Bound = isMip && Highs_getDoubleInfoValue(highs, "mip_dual_bound", out double bound) == 0 ? bound : null,
            Iterations = Highs_getIntInfoValue(highs, "simplex_iteration_count", out int iterations) == 0 ? Math.Max(0, iterations) : null,
            Nodes = Highs_getInt64InfoValue(highs, "mip_node_count", out long nodes) == 0 ? Math.Max(0, nodes) : null,
        };
    }

    [UnmanagedCallersOnly]
    private static unsafe void OnCallback(Callback type, nint message, nint progress, int* interrupt, nint data)
    {
        var watcher = GCHandle<Watcher>.FromIntPtr(data).Target;
        if (type == Callback.Logging)
        {
            BackendSupport.TryLog(watcher.Log, Marshal.PtrToStringUTF8(message));
            return;
        }

        long* iterations = type == Callback.MipInterrupt && watcher.IterationLimit is not null ? Highs_getCallbackDataOutItem(progress, "mip_total_lp_iterations") : null;
        if (watcher.Cancellation.IsCancellationRequested || (iterations is not null && *iterations >= watcher.IterationLimit))
        {
            *interrupt = 1;
        }
    }

    private BackendResult Conclusion(ModelStatus status, Model model, Watcher watcher) => status switch
    {
        ModelStatus.ObjectiveTarget when options.Number("objective_target") is not null => options.StoppedBy("its option objective_target"),
        ModelStatus.Optimal or ModelStatus.ObjectiveTarget => new BackendResult(BackendStatus.Solved),
        ModelStatus.Infeasible or ModelStatus.ObjectiveBound => new BackendResult(BackendStatus.Infeasible),
        ModelStatus.UnboundedOrInfeasible when BackendSupport.HasBoundedObjective(model) => new BackendResult(BackendStatus.Infeasible),
        ModelStatus.UnboundedOrInfeasible or ModelStatus.Unbounded => new BackendResult(BackendStatus.Unbounded),
        ModelStatus.TimeLimit => BackendResult.Stopped(StopReason.TimeLimit),
        ModelStatus.IterationLimit => BackendResult.Stopped(StopReason.PivotLimit),
        ModelStatus.SolutionLimit when options.Number("mip_max_improving_sols") is not null =>
            options.StoppedBy("a limit on solutions or nodes"),
        ModelStatus.SolutionLimit => BackendResult.Stopped(StopReason.NodeLimit),
        ModelStatus.Interrupt when watcher.Cancellation.IsCancellationRequested => BackendResult.Stopped(StopReason.Cancelled),
        ModelStatus.Interrupt => BackendResult.Stopped(StopReason.PivotLimit),
        _ => BackendResult.Stopped(StopReason.BackendError, $"HiGHS ended with model status {(int)status}"),
    };

    private void Configure(NativeHandle highs, BackendRequest request, bool isMip)
    {
        void Set(string name, object? value)
        {
            if (value is not null && Convert.ToString(value, CultureInfo.InvariantCulture) is { } text && Highs_setStringOptionValue(highs, name, text) == Error)
            {
                throw BackendSupport.BadOption(Name, name, text);
            }
        }

        static long? Narrow(long? limit) => limit > int.MaxValue ? int.MaxValue : limit;
        Set("output_flag", "false");
        Set("time_limit", request.TimeLimit?.TotalSeconds);
        Set("mip_max_nodes", Narrow(request.NodeLimit));
        Set("simplex_iteration_limit", isMip ? null : Narrow(request.IterationLimit));
        Set("threads", request.Threads);
        Set("random_seed", request.Seed);
        Set("mip_rel_gap", Math.Max(BackendSupport.OptimalityGap, request.RelativeGap));
        Set("mip_abs_gap", BackendSupport.OptimalityGap);
        Set("objective_target", isMip ? request.Target : null);
        Set("objective_bound", isMip ? request.Target : null);
        foreach (var (name, value) in (settings ?? new()).Options)
        {
            Set(name, value);
        }

        Set("output_flag", settings?.Log is null ? null : "true");
    }

    private sealed record Watcher(TextWriter? Log, long? IterationLimit, CancellationToken Cancellation);
}
