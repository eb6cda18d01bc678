using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using LcpMilp.Backends.Scip;
using LcpMilp.Modelling;
using static LcpMilp.Backends.Scip.ScipApi;

namespace LcpMilp.Backends;

/// <summary>SCIP 10, through its C API, with its own SOS1 sets and nonconvex products. <c>LCPMILP_SCIP_LIBRARY</c> may name another build.</summary>
/// <param name="settings">Options by SCIP's names, such as <c>presolving/maxrounds</c>, and a log.</param>
public sealed class ScipBackend(BackendSettings? settings = null) : IBackend
{
    private const int MostThreads = 64;

    /// <summary>SCIP forgets an interruption when it begins to solve, so one is repeated.</summary>
    private static readonly TimeSpan InterruptInterval = TimeSpan.FromMilliseconds(20);

    private readonly NativeOptions options = new("scip", settings);

    /// <inheritdoc/>
    public string Name => "scip";

    /// <inheritdoc/>
    public string Version => Load();

    /// <inheritdoc/>
    public ModelFeatures Features => ModelFeatures.Continuous | ModelFeatures.Products | ModelFeatures.Sos1;

    /// <inheritdoc/>
    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        // Presolve can push the bounds of an unbounded model to the brink of infinity, and SCIP then fails; a second try does without.
        var clock = Stopwatch.StartNew();
        var result = Attempt(model, request, presolve: true, cancellation);
        if (result.Reason == StopReason.BackendError)
        {
            result = Attempt(model, request with { TimeLimit = request.TimeLimit - clock.Elapsed }, presolve: false, cancellation);
        }

        return options.Qualify(result, model, request);
    }

    private BackendResult Conclusion(Status status, Model model) => status switch
    {
        Status.PrimalLimit when options.Number("limits/primal") is not null => options.StoppedBy("limits/primal"),
        Status.Optimal or Status.PrimalLimit or Status.GapLimit => new BackendResult(BackendStatus.Solved),
        Status.Infeasible => new BackendResult(BackendStatus.Infeasible),
        Status.InfeasibleOrUnbounded when BackendSupport.HasBoundedObjective(model) => new BackendResult(BackendStatus.Infeasible),
        Status.InfeasibleOrUnbounded or Status.Unbounded => new BackendResult(BackendStatus.Unbounded),
        Status.UserInterrupt => BackendResult.Stopped(StopReason.Cancelled),
        Status.NodeLimit or Status.TotalNodeLimit or Status.StallNodeLimit => BackendResult.Stopped(StopReason.NodeLimit),
        Status.TimeLimit => BackendResult.Stopped(StopReason.TimeLimit),
        Status.MemoryLimit => options.StoppedBy("limits/memory"),
        Status.DualLimit => options.StoppedBy("limits/dual"),
        Status.SolutionLimit => options.StoppedBy("limits/solutions"),
        Status.BestSolutionLimit => options.StoppedBy("limits/bestsol"),
        Status.RestartLimit => options.StoppedBy("limits/restarts"),
        _ => BackendResult.Stopped(StopReason.BackendError, $"SCIP ended with status {(int)status}"),
    };

    private BackendResult Attempt(Model model, BackendRequest request, bool presolve, CancellationToken cancellation)
    {
        if (BackendSupport.AnswerAtOnce(this, model, request, cancellation) is { } answer)
        {
            return answer;
        }

        using var log = new GCHandle<TextWriter?>(settings?.Log);
        try
        {
            using var scip = Create();
            ScipMessages.Route(scip, log);
            ScipException.ThrowIfFailed(SCIPincludeDefaultPlugins(scip));
            nint[] variables = ScipProblem.Load(scip, model, request.Target);
            Set(scip, "presolving/maxrounds", presolve ? null : 0);
            Configure(scip, request);
            var conclusion = RunInterruptibly(scip, model, request, cancellation);
            nint best = SCIPgetBestSol(scip);
            return conclusion with
            {
                Values = best == 0 ? null : Array.ConvertAll(variables, variable => SCIPgetSolVal(scip, best, variable)),
                Bound = SCIPgetDualbound(scip) is > -Infinity and < Infinity and var bound ? bound : null,
                Iterations = SCIPgetNLPIterations(scip),
                Nodes = SCIPgetNTotalNodes(scip),
            };
        }
        catch (ScipException error)
        {
            return BackendResult.Stopped(StopReason.BackendError, error.Message);
        }
    }

    private BackendResult RunInterruptibly(NativeHandle scip, Model model, BackendRequest request, CancellationToken cancellation)
    {
        using var ended = new ManualResetEventSlim();
        using var registration = cancellation.Register(() => new Thread(Interrupt) { IsBackground = true }.Start());
        try
        {
            return Run(scip, model, request);
        }
        finally
        {
            ended.Set();
        }

        void Interrupt()
        {
            try
            {
                do
                {
                    _ = SCIPinterruptSolve(scip);
                }
                while (!ended.Wait(InterruptInterval, CancellationToken.None));
            }
            catch (ObjectDisposedException)
            {
                // The solve ended first.
            }
        }
    }

    /// <summary>SCIP has no limit on all its iterations, so under one it is run a node at a time.</summary>
    private BackendResult Run(NativeHandle scip, Model model, BackendRequest request)
    {
        for (long nodes = 1; ; nodes++)
        {
            bool isStep = request.IterationLimit is not null && !(nodes > request.NodeLimit);
            if (isStep)
            {
                Set(scip, "limits/totalnodes", nodes);
            }

            ScipException.ThrowIfFailed(SCIPsolve(scip));
            var status = SCIPgetStatus(scip);
            if (!isStep || status != Status.TotalNodeLimit)
            {
                return Conclusion(status, model);
            }

            if (SCIPgetNLPIterations(scip) >= request.IterationLimit)
            {
                return BackendResult.Stopped(StopReason.PivotLimit);
            }
        }
    }

    private void Configure(NativeHandle scip, BackendRequest request)
    {
        Set(scip, "misc/catchctrlc", false);
        Set(scip, "limits/time", request.TimeLimit?.TotalSeconds);
        Set(scip, "limits/totalnodes", request.NodeLimit);
        Set(scip, "limits/primal", request.Target);
        Set(scip, "lp/threads", Math.Min(request.Threads, MostThreads));
        Set(scip, "randomization/randomseedshift", request.Seed);
        Set(scip, "limits/gap", request.RelativeGap);
        foreach (var (name, value) in (settings ?? new()).Options)
        {
            Set(scip, name, value);
        }
    }

    private void Set(NativeHandle scip, string name, object? value)
    {
        if (value is null)
        {
            return;
        }

        var culture = CultureInfo.InvariantCulture;
        string text = Convert.ToString(value, culture)!;
        nint parameter = SCIPgetParam(scip, name);
        int? code = parameter == 0 ? null : SCIPparamGetType(parameter) switch
        {
            ParameterType.Bool when bool.TryParse(text, out bool flag) => SCIPchgBoolParam(scip, parameter, flag ? 1u : 0u),
            ParameterType.Int when int.TryParse(text, culture, out int number) => SCIPchgIntParam(scip, parameter, number),
            ParameterType.Long when long.TryParse(text, culture, out long number) => SCIPchgLongintParam(scip, parameter, number),
            ParameterType.Real when double.TryParse(text, NumberStyles.Float, culture, out double number) => SCIPchgRealParam(scip, parameter, number),
            ParameterType.Char when text is [var letter] && char.IsAscii(letter) => SCIPchgCharParam(scip, parameter, (byte)letter),
            ParameterType.String => SCIPchgStringParam(scip, parameter, text),
            _ => null,
        };
        if (code != Okay)
        {
            throw BackendSupport.BadOption(Name, name, text);
        }
    }
}
