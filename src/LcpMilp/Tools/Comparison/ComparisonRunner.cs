namespace LcpMilp.Comparison;

/// <summary>Carries out one comparison.</summary>
internal sealed class ComparisonRunner((string Name, Method Method)[] methods, ComparisonOptions options, CancellationToken cancellation)
{
    private static readonly Lcp WarmUpProblem = Knapsack.FromWeights([3, 5, 7], target: 12).ToLcp(KnapsackForm.Form1Nsd);
    private static readonly TimeSpan WarmUpLimit = TimeSpan.FromSeconds(2);

    /// <summary>The problem on which a method timed out, by series, method and seed.</summary>
    private readonly Dictionary<(string? Series, string Method, int Seed), string> timedOut = [];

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
            foreach (var (name, settings) in Schedule())
            {
                ComparisonRun Unreadable() => new(entry, null, name, RunState.Unreadable, null, error?.Message) { Seed = settings.Seed };
                ComparisonRun Next() => problem is null ? Unreadable() : RunOne(entry, problem, name, settings);
                var run = cancellation.IsCancellationRequested ? null : Next();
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

    /// <summary>The runs on one problem.</summary>
    private IEnumerable<(string Name, SolveOptions Settings)> Schedule() =>
        from seed in options.Seeds?.Select(seed => (int?)seed) ?? [null]
        from entry in methods
        let limits = options.EntryOptions?.GetValueOrDefault(entry.Name) ?? options.Solve
        select (entry.Name, limits with { Method = entry.Method, Seed = seed ?? limits.Seed });

    private ComparisonRun RunOne(ComparisonProblem entry, Problem problem, string name, SolveOptions settings)
    {
        int size = ComparisonRun.SizeOf(problem);
        if (entry.Series is not null && timedOut.TryGetValue((entry.Series, name, settings.Seed), out string? earlier))
        {
            return new ComparisonRun(entry, size, name, RunState.Skipped, null, $"not run, as it reached the time limit on {earlier}")
            {
                Seed = settings.Seed,
            };
        }

        var (timed, error) = Attempt(() => Time(problem, settings with { RelativeGap = problem.Stated.GapToAsk(settings.RelativeGap) }));
        var result = timed?.Result;
        if (result is { Reason: StopReason.TimeLimit })
        {
            timedOut[(entry.Series, name, settings.Seed)] = entry.Name;
        }

        var state = error is null ? RunState.Finished : error is UnsupportedSolveException ? RunState.Refused : RunState.Failed;
        return new ComparisonRun(entry, size, name, state, result, error?.Message ?? result?.Detail)
        {
            Seed = settings.Seed,
            ProcessorTime = timed?.ProcessorTime,
            Stated = problem.Stated,
        };
    }

    private Timed Time(Problem problem, SolveOptions settings)
    {
        var first = Solve(problem, settings);
        List<Timed> repeats = [];
        while (first.Result.Elapsed < options.RepeatBelow && first.Result.Reason != StopReason.TimeLimit && repeats.Count < options.Repeats
            && Repeat(problem, settings) is { Result.Reason: not StopReason.Cancelled } again)
        {
            repeats.Add(again);
        }

        return repeats.Count == 0 ? first : repeats.OrderBy(each => each.Result.Elapsed).ElementAt(repeats.Count / 2);
    }

    /// <summary>Collects first, so that the time does not depend on how much garbage the other methods have left.</summary>
    private Timed Repeat(Problem problem, SolveOptions settings)
    {
        GC.Collect();
        return Solve(problem, settings);
    }

    private Timed Solve(Problem problem, SolveOptions settings)
    {
        var before = Environment.CpuUsage.TotalTime;
        var result = LcpSolver.Solve(problem, settings, cancellation);
        return new Timed(result, Environment.CpuUsage.TotalTime - before);
    }

    private sealed record Timed(SolveResult Result, TimeSpan ProcessorTime);
}
