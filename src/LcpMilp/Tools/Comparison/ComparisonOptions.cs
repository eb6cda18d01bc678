namespace LcpMilp;

/// <summary>The settings of a <see cref="MethodComparison"/>. A value out of range throws when it is set.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The limits of each solve; its method is ignored. The default is one thread and 10 seconds.</summary>
    public SolveOptions Solve { get; init => field = value ?? throw new ArgumentNullException(nameof(Solve)); } = new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(10) };

    /// <summary>By name, the limits of the entries that do not take <see cref="Solve"/>. Their methods are ignored too.</summary>
    public IReadOnlyDictionary<string, SolveOptions>? EntryOptions { get; init; }

    /// <summary>The seeds with which every entry runs on every problem, or null for one run with its own.</summary>
    public IReadOnlyList<int>? Seeds
    {
        get;
        init => field = value is null || (value.Count > 0 && value.Min() >= 0 && value.Distinct().Count() == value.Count)
            ? value?.ToArray()
            : throw new ArgumentOutOfRangeException(nameof(Seeds), value, "Seeds must hold different numbers that are not negative.");
    }

    /// <summary>How often to time a quick run after its first solve, which then serves as a warm-up. The median counts. The default is 5.</summary>
    public int Repeats { get; init => field = value >= 1 ? value : throw new ArgumentOutOfRangeException(nameof(Repeats), value, "Repeats must be at least 1."); } = 5;

    /// <summary>A run is quick if its first solve takes less than this. Any other is timed once. The default is 0.1 seconds.</summary>
    public TimeSpan RepeatBelow { get; init; } = TimeSpan.FromSeconds(0.1);

    /// <summary>Receives each run when it ends, on the calling thread.</summary>
    public IProgress<ComparisonRun>? Progress { get; init; }
}
