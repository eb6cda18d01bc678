namespace LcpMilp.Comparison;

/// <summary>Carries out one comparison.</summary>
internal sealed class ComparisonRunner((string Name, Method Method)[] methods, ComparisonOptions options, CancellationToken cancellation)
{
    private static readonly Lcp WarmUpProblem = Knapsack.FromWeights([3, 5, 7], target: 12).ToLcp(KnapsackForm.Form1Nsd);
    private static readonly TimeSpan WarmUpLimit = TimeSpan.FromSeconds(2);

    /// <summary>The problem on which a method timed out, by series and method.</summary>
    private readonly Dictionary<(string? Series, string Method), string> timedOut = [];

    public MethodComparison Run(IEnumerable<ComparisonProblem> problems)
    {
        // Loading a native solver and compiling must not count against the first problem.
        foreach (var (_, method) in methods)
        {
            Attempt(() => LcpSolver.Solve(WarmUpProblem, new SolveOptions { Method = method, Threads = 1, TimeLimit = WarmUpLimit }, cancellation));
        }

        List<ComparisonRun> runs = [];
        foreach (var entry in problems)
        {
            var (problem, error) = cancellation.IsCancellationRequested ? default : Attempt(entry.Load);
            foreach (var (name, method) in methods)
            {
                var run = cancellation.IsCancellationRequested ? null
                    : problem is null ? new ComparisonRun(entry, null, name, RunState.Unreadable, null, error?.Message)
                    : RunOne(entry, problem, name, method);
                if (run is null || (cancellation.IsCancellationRequested && run.Result is null or { Reason: StopReason.Cancelled }))
                {
                    return new MethodComparison([.. runs], isComplete: false);
                }

                runs.Add(run);
                options.Progress?.Report(run);
            }
        }

        return new MethodComparison([.. runs], isComplete: true);
    }

    /// <summary>Whatever goes wrong in one piece of work must not lose the others.</summary>
    private static (T? Value, Exception? Error) Attempt<T>(Func<T> work)
        where T : class
    {
        try
        {
            return (work(), null);
        }
        catch (Exception error)
        {
            return (null, error);
        }
    }

    private ComparisonRun RunOne(ComparisonProblem entry, Problem problem, string name, Method method)
    {
        int size = problem switch
        {
            Lcp lcp => lcp.Order,
            MixedLcp mixed => mixed.Order,
            FrictionLcp friction => friction.Order,
            BimatrixGame game => game.A.RowCount + game.A.ColumnCount,
            _ => ((Lpcc)problem).Pairs.Length,
        };
        if (entry.Series is not null && timedOut.TryGetValue((entry.Series, name), out string? earlier))
        {
            return new ComparisonRun(entry, size, name, RunState.Skipped, null, $"not run, as it reached the time limit on {earlier}");
        }

        var (result, error) = Attempt(() => Time(problem, options.Solve with { Method = method }));
        if (result is { Reason: StopReason.TimeLimit })
        {
            timedOut[(entry.Series, name)] = entry.Name;
        }

        var state = error is null ? RunState.Finished : error is UnsupportedSolveException ? RunState.Refused : RunState.Failed;
        return new ComparisonRun(entry, size, name, state, result, error?.Message ?? result?.Detail);
    }

    private SolveResult Time(Problem problem, SolveOptions settings)
    {
        var first = LcpSolver.Solve(problem, settings, cancellation);
        List<SolveResult> repeats = [];
        while (first.Elapsed < options.RepeatBelow && first.Reason != StopReason.TimeLimit && repeats.Count < options.Repeats
            && Repeat(problem, settings) is { Reason: not StopReason.Cancelled } again)
        {
            repeats.Add(again);
        }

        return repeats.Count == 0 ? first : repeats.OrderBy(result => result.Elapsed).ElementAt(repeats.Count / 2);
    }

    /// <summary>Collects first, so that the time does not depend on how much garbage the other methods have left.</summary>
    private SolveResult Repeat(Problem problem, SolveOptions settings)
    {
        GC.Collect();
        return LcpSolver.Solve(problem, settings, cancellation);
    }
}
