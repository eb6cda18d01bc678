using System.CommandLine;

namespace LcpMilp.Cli;

/// <summary>The options that every command which solves has in common.</summary>
internal sealed class LimitOptions
{
    private const double LongestSeconds = 1e9;
    private const long Mebibyte = 1 << 20;

    private readonly Option<string> time = LcpCommand.Valued("--time-limit", "SECONDS", "Stop a solve after this time.");
    private readonly Option<string> nodes = LcpCommand.Valued("--node-limit", "N", "Stop after this many search nodes.");
    private readonly Option<string> pivots = LcpCommand.Valued("--pivot-limit", "N", "Stop after this many pivots.");
    private readonly Option<string> memory = LcpCommand.Valued("--memory-limit", "MIB", "Search depth first once the open nodes take this many MiB.");
    private readonly Option<string> threads = LcpCommand.Valued("--threads", "N", "The most threads to use.");
    private readonly Option<string> seed = LcpCommand.Valued("--seed", "N", "The seed of every random choice.");
    private readonly Option<string> tolerance = LcpCommand.Valued("--tolerance", "T", "The largest residual that counts as solved (default 1e-9).");
    private readonly Option<string> gap = LcpCommand.Valued("--gap", "G", "End the search of an LPCC at this relative gap, such as 0.01.");

    /// <summary>Adds the options to a command.</summary>
    public LimitOptions(LcpCommand command) => command.AddAll(time, nodes, pivots, memory, threads, seed, tolerance, gap);

    /// <summary>The defaults, overridden by what the command line gives.</summary>
    public SolveOptions Read(Invocation call, SolveOptions? defaults = null)
    {
        defaults ??= new SolveOptions();
        return defaults with
        {
            TimeLimit = call.Number(time, 0, LongestSeconds) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.TimeLimit,
            NodeLimit = call.Integer(nodes, 0) ?? defaults.NodeLimit,
            PivotLimit = call.Integer(pivots, 0) ?? defaults.PivotLimit,
            MemoryLimit = (call.Integer(memory, 0, int.MaxValue) * Mebibyte) ?? defaults.MemoryLimit,
            Threads = (int?)call.Integer(threads, 1, 1024) ?? defaults.Threads,
            Seed = (int?)call.Integer(seed, 0, int.MaxValue) ?? defaults.Seed,
            Tolerance = call.Number(tolerance, 1e-15, 1e-2) ?? defaults.Tolerance,
            RelativeGap = call.Number(gap, 0, 1) ?? defaults.RelativeGap,
        };
    }
}
