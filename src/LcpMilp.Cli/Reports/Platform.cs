using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LcpMilp.Backends;

namespace LcpMilp.Cli;

/// <summary>The software and hardware that a measurement was made on.</summary>
internal static class Platform
{
    private const string ProcessorFile = "/proc/cpuinfo";
    private const double Gibibyte = 1 << 30;

    /// <summary>Rows of a name and a description.</summary>
    public static IEnumerable<string[]> Describe(MethodComparison comparison) =>
    [
        ["LcpMilp", typeof(LcpSolver).Assembly.GetName().Version?.ToString(3) ?? ""],
        .. BackendCatalog.Names.Where(name => comparison.Runs.Any(run => run.Result?.Backend == name)).Select(name => new[] { name, BackendCatalog.Create(name).Version }),
        ["runtime", RuntimeInformation.FrameworkDescription],
        ["system", $"{RuntimeInformation.OSDescription}, {RuntimeInformation.ProcessArchitecture}"],
        ["processor", $"{ProcessorName()}, {Environment.ProcessorCount} logical cores{(Vector256.IsHardwareAccelerated ? ", 256-bit SIMD" : "")}"],
        ["memory", FormattableString.Invariant($"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Gibibyte:0.#} GiB")],
        ["date", DateTime.UtcNow.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture)],
    ];

    private static string ProcessorName() =>
        (File.Exists(ProcessorFile) ? File.ReadLines(ProcessorFile) : []).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':', 2)[^1].Trim()
        ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? "model not reported";
}
