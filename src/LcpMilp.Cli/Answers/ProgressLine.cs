using LcpMilp.Formats;
using static LcpMilp.Cli.ResultText;

namespace LcpMilp.Cli;

/// <summary>Redraws one line on the terminal while a solve runs, and wipes it at the end.</summary>
internal sealed class ProgressLine(TextWriter terminal, ImportedModel? model = null) : IProgress<SolveProgress>, IDisposable
{
    /// <summary>A line that wraps cannot be redrawn.</summary>
    private const int Width = 79;

    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    private readonly Lock gate = new();
    private int drawn;
    private bool isOver;
    private TimeSpan nextLog = LogInterval;

    /// <summary>Whether to write a whole line now and then instead, for a job's log file.</summary>
    public bool IsLog { get; init; }

    public void Report(SolveProgress value)
    {
        string line = Phrases(
            FormattableString.Invariant($"{value.Elapsed.TotalSeconds:F1} s"),
            Count(value.Pivots, "pivot"),
            Count(value.Nodes, "node"),
            Figure("best", model?.InOwnTerms(value.Objective) ?? value.Objective, "G7"),
            Figure("bound", model?.InOwnTerms(value.Bound) ?? value.Bound, "G7"));
        line = line[..Math.Min(line.Length, Width)];
        lock (gate)
        {
            if (IsLog && value.Elapsed >= nextLog)
            {
                terminal.WriteLine(line);
                nextLog += LogInterval;
            }
            else if (!IsLog && !isOver)
            {
                terminal.Write($"\r{line.PadRight(drawn)}");
                drawn = Math.Max(drawn, line.Length);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            isOver = true;
            if (drawn > 0)
            {
                // The whole width, to take the terminal's echo of Ctrl-C along.
                terminal.Write($"\r{new string(' ', Width)}\r");
            }
        }
    }
}
