using System.Collections.Immutable;

namespace LcpMilp.Backends;

/// <summary>What a back end is told beyond the limits of a solve.</summary>
public sealed record BackendSettings
{
    /// <summary>The solver's own options, by its own names. They are applied last, so they override the limits and defaults.</summary>
    public IReadOnlyDictionary<string, string> Options
    {
        get;
        init => field = value?.ToImmutableSortedDictionary(StringComparer.Ordinal) ?? throw new ArgumentNullException(nameof(Options));
    } = ImmutableSortedDictionary<string, string>.Empty;

    /// <summary>
    /// Receives the solver's log on a solver thread, or null for silence. An exception from it loses that text, and the solve goes on.
    /// CBC, Gurobi and Xpress can only log to the process's standard output.
    /// </summary>
    public TextWriter? Log { get; init; }
}
