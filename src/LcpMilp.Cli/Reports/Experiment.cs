namespace LcpMilp.Cli;

/// <summary>A finished comparison with what its reports need to say about it.</summary>
/// <param name="Comparison">The runs.</param>
/// <param name="Methods">The names of the methods, in order.</param>
/// <param name="Options">The limits and repeats.</param>
/// <param name="Paper">The rows of the paper's table that were asked for; empty for other problems.</param>
internal sealed record Experiment(MethodComparison Comparison, IReadOnlyList<string> Methods, ComparisonOptions Options, IReadOnlyList<PaperRow> Paper)
{
    public const double DefaultShift = 1;

    /// <summary>Shorter times count as this in means, ratios and plots.</summary>
    private const double ShortestSeconds = 1e-7;

    public ILookup<ComparisonProblem, ComparisonRun> ByProblem { get; } = Comparison.Runs.ToLookup(run => run.Problem);

    public ILookup<string, ComparisonRun> ByMethod { get; } = Comparison.Runs.ToLookup(run => run.Method);

    /// <summary>The seconds that the shifted geometric mean adds to each time.</summary>
    public double Shift { get; init; } = DefaultShift;

    /// <summary>The words that would run the comparison again.</summary>
    public string Command { get; init; } = "";

    public IReadOnlyList<int> Seeds => Options.Seeds ?? [Options.Solve.Seed];

    /// <summary>The problems, each once for every seed.</summary>
    public int Instances => Math.Max(1, ByProblem.Count) * Seeds.Count;

    /// <summary>The seconds that an unsettled run counts as. It is the same for all, so that no entry gains by a short limit.</summary>
    public double? LongestLimit =>
        Methods.Max(method => (Options.EntryOptions?.GetValueOrDefault(method) ?? Options.Solve).TimeLimit?.TotalSeconds);

    public bool HasObjectives => Comparison.Runs.Any(run => (run.Objective ?? run.Bound) is not null);

    public bool HasSecondOpinions => Comparison.Runs.Any(run => run.Result?.SecondOpinion is not null);

    /// <summary>The method's own time, without that of a second opinion.</summary>
    public static double SecondsOf(ComparisonRun run) =>
        Math.Max(ShortestSeconds, (run.Result?.SecondOpinion?.BackendElapsed ?? run.Result?.Elapsed)?.TotalSeconds ?? 0);

    /// <summary>Whether the method settled the problem itself, and not through a second opinion that overruled it.</summary>
    public static bool IsOwnAnswer(ComparisonRun run) => run.IsSettled && !IsOverruled(run);

    public static bool IsOverruled(ComparisonRun run) => run.Result?.SecondOpinion is { Overruled: true };

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    public int Overruled(string method) => ByMethod[method].Count(IsOverruled);

    public ComparisonRun? RunOf(ComparisonProblem problem, string method) => ByProblem[problem].FirstOrDefault(run => run.Method == method);

    public ComparisonRun[] RunsOf(ComparisonProblem problem, string method) => [.. ByProblem[problem].Where(run => run.Method == method)];

    /// <summary>Whether two runs are of one problem and one of several seeds. Otherwise an entry may have a seed of its own.</summary>
    public bool AreRivals(ComparisonRun first, ComparisonRun second) =>
        first.Problem == second.Problem && (Options.Seeds is null || first.Seed == second.Seed);

    /// <summary>
    /// The run that says most about a problem: a settled one with the least objective, or else the one with the best point.
    /// </summary>
    public ComparisonRun BestOf(ComparisonProblem problem) =>
        ByProblem[problem].OrderBy(run => !run.IsSettled).ThenBy(run => run.Result?.Status != SolveStatus.Optimal)
            .ThenBy(run => (run.Result as LpccResult)?.Objective ?? double.PositiveInfinity).First();

    public bool IsContradicted(ComparisonProblem problem) => Comparison.Contradictions.Any(pair => pair.First.Problem == problem);

    /// <summary>How the runs were made, and what the words in the tables mean.</summary>
    public IEnumerable<string> Notes()
    {
        var solve = Options.Solve;
        string limit = solve.TimeLimit is { } time ? $"a limit of {RunText.Time(time.TotalSeconds)}" : "no time limit";
        string repeated = Options.RepeatBelow == TimeSpan.MaxValue ? "Times are medians" : $"Times under {RunText.Time(Options.RepeatBelow.TotalSeconds)} are medians";
        yield return $"Each solve had {limit} and {solve.Threads} thread{(solve.Threads == 1 ? "" : "s")}. {repeated} of {Options.Repeats} after a warm-up.";
        yield return "Means are geometric, and over the problems that the method settled. " + FormattableString.Invariant(
            $"The shifted mean is over all of them, with a shift of {Shift} s, and counts an unsettled run as the longest time limit.");
        if (Seeds.Count > 1)
        {
            yield return $"Each problem was solved with the seeds {string.Join(", ", Seeds)}. Its time is their geometric mean, "
                + "and its objective, bound and gap are those of the seed with the widest gap.";
        }

        if (Comparison.Runs.Any(run => run.State == RunState.Skipped))
        {
            yield return "skipped: not run, because the method reached the limit on a smaller problem of the same form and fill.";
        }

        if (HasSecondOpinions)
        {
            yield return "A back end's doubtful verdict was put to auto, whose time is not counted. "
                + "A verdict that auto overruled, or could not confirm, does not count as settled.";
        }

        if (Paper.Count > 0)
        {
            yield return $"The problems are drawn as the paper's were, with seed {solve.Seed}. "
                + "The counts of 2002 are the paper's, for its own draws.";
        }
    }

    /// <summary>What went wrong: contradictions, errors and an interruption.</summary>
    public IEnumerable<string> Warnings() =>
    [
        .. Comparison.Contradictions.Select(pair =>
            $"contradiction on {pair.First.Problem.Name}: {pair.First.Method} says {RunText.Claim(pair.First)}, but {pair.Second.Method} says {RunText.Claim(pair.Second)}"),
        .. Comparison.Runs.Where(run => run.State == RunState.Unreadable).DistinctBy(run => run.Problem).Select(run => run.Detail ?? ""),
        .. Comparison.Runs.Where(run => run.State == RunState.Failed || run.Result?.Reason == StopReason.BackendError)
            .Select(run => $"{run.Method} failed on {run.Problem.Name}: {run.Detail}"),
        .. Comparison.IsComplete ? Array.Empty<string>() : [$"interrupted; the {Comparison.Runs.Length} finished runs are kept"],
    ];
}
