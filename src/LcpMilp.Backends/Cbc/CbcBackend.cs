using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using LcpMilp.Backends.Cbc;
using LcpMilp.Modelling;
using static LcpMilp.Backends.Cbc.CbcApi;

namespace LcpMilp.Backends;

/// <summary>
/// The CBC of the OR-Tools package, through its C API: OR-Tools' own wrapper passes no options, seed or node limit, and cannot be
/// interrupted. <c>LCPMILP_CBC_LIBRARY</c> may name another build. Solves take turns, as CBC keeps state in static variables.
/// </summary>
/// <param name="settings">Options by the names of CBC's command line, such as <c>cuts</c>, and a log.</param>
public sealed class CbcBackend(BackendSettings? settings = null) : IBackend
{
    /// <summary>CBC's own bounds are infinite from here on.</summary>
    private const double Infinity = 1e30;

    private readonly NativeOptions options = new("cbc", settings);

    /// <inheritdoc/>
    public string Name => "cbc";

    /// <inheritdoc/>
    public string Version => Load();

    /// <inheritdoc/>
    public ModelFeatures Features => ModelFeatures.Continuous;

    /// <inheritdoc/>
    public BackendResult Solve(Model model, BackendRequest request, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(request);
        BackendSupport.RefuseIterationLimit(this, request);
        BackendRequest Rest(TimeSpan waited) => request with { TimeLimit = request.TimeLimit - waited };
        return CbcTurn.OfProcess.Take(
            waited => BackendSupport.AnswerAtOnce(this, model, Rest(waited), cancellation),
            waited => options.Qualify(Run(model, Rest(waited), cancellation), model, request, cutoffName: "cutoff"),
            settings?.Log,
            cancellation);
    }

    private static void Pass(NativeHandle cbc, Model model)
    {
        // One more column, an integer fixed at zero, keeps even an LP off the C API's shortcut that ignores all parameters.
        int columns = model.VariableCount + 1;
        int[] starts = new int[columns + 1], rows = new int[model.EntryValues.Length];
        double[] values = new double[rows.Length];
        foreach (int j in model.EntryVariables)
        {
            starts[j + 1]++;
        }

        for (int j = 0; j < columns; j++)
        {
            starts[j + 1] += starts[j];
        }

        int[] next = [.. starts];
        for (int i = 0; i < model.RowCount; i++)
        {
            for (int k = model.RowStarts[i]; k < model.RowStarts[i + 1]; k++)
            {
                int at = next[model.EntryVariables[k]]++;
                (rows[at], values[at]) = (i, model.EntryValues[k]);
            }
        }

        static double[] Finite(IEnumerable<double> bounds) => [.. bounds.Select(bound => Math.Clamp(bound, double.MinValue, double.MaxValue))];
        Cbc_loadProblem(
            cbc, columns, model.RowCount, starts, rows, values,
            Finite(model.Lower.Append(0)), Finite(model.Upper.Append(0)), [.. model.Cost, 0], Finite(model.RowLower), Finite(model.RowUpper));
        foreach (int j in Enumerable.Range(0, columns).Where(j => j == model.VariableCount || model.IsInteger[j]))
        {
            Cbc_setInteger(cbc, j);
        }
    }

    /// <summary>CBC has no way to be interrupted, but contradictory cuts close every open node at once.</summary>
    [UnmanagedCallersOnly]
    private static void OnCutRound(nint solver, nint cuts, nint data)
    {
        var interruption = GCHandle<Interruption>.FromIntPtr(data).Target;
        if (interruption.Cancellation.IsCancellationRequested)
        {
            interruption.HasCut = true;
            OsiCuts_addRowCut(cuts, 1, [0], [1], (byte)'G', 1);
            OsiCuts_addRowCut(cuts, 1, [0], [1], (byte)'L', -1);
        }
    }

    /// <summary>The order matters: CBC also calls a model infeasible when it is unbounded, or when time ran out before the search.</summary>
    private BackendResult Conclusion(NativeHandle cbc, bool meetsTarget, bool isLate) =>
        meetsTarget ? new BackendResult(BackendStatus.Solved)
        : isLate || Cbc_isSecondsLimitReached(cbc) != 0 ? BackendResult.Stopped(StopReason.TimeLimit)
        : Cbc_isNodeLimitReached(cbc) != 0 ? BackendResult.Stopped(StopReason.NodeLimit)
        : Cbc_isSolutionLimitReached(cbc) != 0 ? options.StoppedBy("its limit on solutions")
        : Cbc_isAbandoned(cbc) != 0 ? BackendResult.Stopped(StopReason.BackendError, "CBC gave up on numerical difficulties")
        : Cbc_isProvenOptimal(cbc) != 0 ? new BackendResult(BackendStatus.Solved)
        : Cbc_isContinuousUnbounded(cbc) != 0 ? new BackendResult(BackendStatus.Unbounded)
        : Cbc_isProvenInfeasible(cbc) != 0 ? new BackendResult(BackendStatus.Infeasible)
        : BackendResult.Stopped(StopReason.BackendError, "CBC ended without a conclusion");

    private unsafe BackendResult Run(Model model, BackendRequest request, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var interruption = new Interruption(cancellation);
        using var pinned = new GCHandle<Interruption>(interruption);
        using var cbc = Create();
        Pass(cbc, model);
        Configure(cbc, request);
        Cbc_addCutCallback(cbc, &OnCutRound, "interruption", GCHandle<Interruption>.ToIntPtr(pinned));
        using (new InterruptKeeper(flushesLog: settings?.Log is not null))
        {
            _ = Cbc_solve(cbc);
        }

        double* best = Cbc_bestSolution(cbc);
        double[]? values = best is null ? null : new ReadOnlySpan<double>(best, model.VariableCount).ToArray();

        // Below the target as its cutoff, any point that CBC finds meets it. The user's own cutoff may be higher.
        bool meetsTarget = !interruption.HasCut && request.Target is not null
            && (options.Number("cutoff") is null ? values is not null : NativeOptions.MeetsTarget(model, request, values));

        // CBC drops the nodes that cannot improve by the increment, and leaves them out of its bound.
        double increment = values is null ? 0 : Math.Max(0, options.Number("increment") ?? 0);
        double bound = Math.Min(Cbc_getBestPossibleObjValue(cbc), increment > 0 ? model.ObjectiveAt(values!) - increment : Infinity);
        var conclusion = interruption.HasCut ? BackendResult.Stopped(StopReason.Cancelled) : Conclusion(cbc, meetsTarget, clock.Elapsed >= request.TimeLimit);
        return conclusion with
        {
            Values = values,
            Bound = !interruption.HasCut && Math.Abs(bound) < Infinity ? bound : null,
            Iterations = Cbc_getIterationCount(cbc),
            Nodes = Cbc_getNodeCount(cbc),
        };
    }

    private void Configure(NativeHandle cbc, BackendRequest request)
    {
        void Set(string name, object? value)
        {
            if (value is not null)
            {
                Cbc_setParameter(cbc, name, Convert.ToString(value, CultureInfo.InvariantCulture)!);
            }
        }

        int level = settings?.Log is null ? 0 : 1;
        Cbc_setLogLevel(cbc, level);
        Set("logLevel", level);
        Set("slogLevel", 0);

        // The preprocessing of 2.10.12 crashes the process on some models that it finds infeasible.
        Set("preprocess", "off");
        Set("timeMode", "elapsed");
        Set("seconds", request.TimeLimit?.TotalSeconds);
        Set("maxNodes", request.NodeLimit > int.MaxValue ? null : request.NodeLimit);

        // A seed of zero would mean the time of day.
        Set("randomSeed", request.Seed == 0 ? null : request.Seed);
        Set("randomCbcSeed", request.Seed == 0 ? null : request.Seed);
        Set("ratioGap", request.RelativeGap == 0 ? null : request.RelativeGap / (1 + request.RelativeGap));
        Set("increment", BackendSupport.OptimalityGap);
        Set("cutoff", request.Target);
        Set("maxSolutions", request.Target is null || options.Number("cutoff") is not null ? null : 1);
        foreach (var (name, value) in (settings ?? new()).Options)
        {
            Set(name, CbcOptions.Checked(name, value));
        }
    }

    private sealed class Interruption(CancellationToken cancellation)
    {
        public CancellationToken Cancellation => cancellation;

        /// <summary>Once set, CBC's status and bound are about a model that was made infeasible on purpose.</summary>
        public bool HasCut { get; set; }
    }
}
