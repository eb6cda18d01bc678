using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LcpMilp.Backends;

namespace LcpMilp.Cli;

/// <summary>The software and hardware that a measurement was made on.</summary>
internal static class Platform
{
    private const string ProcessorFile = "/proc/cpuinfo";
    private const double Gibibyte = 1 << 30;

    /// <summary>The version, and after a plus the commit, if the program was built in a clone.</summary>
    private static string[] Build =>
        typeof(LcpSolver).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion.Split('+', 2) ?? [""];

    public static string Version => Build[0];

    public static string? Commit => Build.ElementAtOrDefault(1);

    /// <summary>All that it takes to repeat an experiment, as rows of a name and a description.</summary>
    public static IEnumerable<string[]> Describe(Experiment experiment) =>
    [
        ["command", experiment.Command],
        ["LcpMilp", Version],
        ["commit", Commit ?? "not recorded"],
        .. Backends(experiment).Select(backend => new[] { backend.Name, backend.Version }),
        ["seeds", string.Join(", ", experiment.Seeds)],
        ["limits", Words(experiment.Options.Solve)],
        .. from entry in experiment.Options.EntryOptions ?? new Dictionary<string, SolveOptions>()
           where Words(entry.Value) != Words(experiment.Options.Solve)
           select new[] { $"limits of {entry.Key}", Words(entry.Value) },
        .. Machine(),
    ];

    /// <summary>Those that ran.</summary>
    public static IEnumerable<(string Name, string Version)> Backends(Experiment experiment) =>
        BackendCatalog.Names
            .Where(name => experiment.Comparison.Runs.Any(run => (run.Result?.Backend ?? run.Result?.SecondOpinion?.Backend) == name))
            .Select(name => (name, BackendCatalog.Create(name).Version));

    /// <summary>By the names of their options; null where there is none.</summary>
    public static (string Name, double? Value)[] Limits(SolveOptions options) =>
    [
        ("time-limit", options.TimeLimit?.TotalSeconds), ("node-limit", options.NodeLimit), ("pivot-limit", options.PivotLimit),
        ("memory-limit", options.MemoryLimit >> 20), ("threads", options.Threads), ("tolerance", options.Tolerance),
        ("gap", options.RelativeGap),
    ];

    public static IEnumerable<string[]> Machine() =>
    [
        ["runtime", RuntimeInformation.FrameworkDescription],
        ["system", $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}"],
        ["processor", $"{ProcessorName()}, {Environment.ProcessorCount} logical cores{(Vector256.IsHardwareAccelerated ? ", 256-bit SIMD" : "")}"],
        ["memory", FormattableString.Invariant($"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Gibibyte:0.#} GiB")],
        ["date", DateTime.UtcNow.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture)],
    ];

    private static string Words(SolveOptions options) =>
        string.Join(
            ' ', Limits(options).Where(limit => limit.Value is not null).Select(limit => $"--{limit.Name} {RunText.Figure(limit.Value)}"));

    private static string ProcessorName() =>
        (File.Exists(ProcessorFile) ? File.ReadLines(ProcessorFile) : []).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? "model not reported";
}
