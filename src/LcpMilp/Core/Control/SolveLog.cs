using System.Diagnostics;
using static System.FormattableString;

namespace LcpMilp;

/// <summary>Tells a solve as lines of text. It writes only on the thread that began the solve, as the callbacks of other languages need.</summary>
internal sealed class SolveLog(TextWriter writer)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(1);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly int owner = Environment.CurrentManagedThreadId;
    private TimeSpan nextProgress = ProgressInterval;
    private int depth;
    private bool isMuted;

    public void Write(string text)
    {
        if (!isMuted)
        {
            WriteLine(text);
        }
    }

    /// <summary>Indents the lines until the result is disposed.</summary>
    public IDisposable Nested() => new Section(this, depth + 1, isMuted);

    /// <summary>Writes only progress until the result is disposed.</summary>
    public IDisposable Muted() => new Section(this, depth, isMuted: true);

    /// <summary>Writes the counts, if a second has passed since it last did.</summary>
    public void Report(SolveProgress progress)
    {
        if (Environment.CurrentManagedThreadId != owner || progress.Elapsed < nextProgress)
        {
            return;
        }

        nextProgress = progress.Elapsed + ProgressInterval;
        string best = progress.Objective is { } objective ? Invariant($", best {objective:G9}") : "";
        string bound = progress.Bound is { } known ? Invariant($", bound {known:G9}") : "";
        WriteLine($"so far {Counted.Of(progress.Pivots, "pivot")}, {Counted.Of(progress.Nodes, "node")}{best}{bound}");
    }

    private void WriteLine(string text)
    {
        if (Environment.CurrentManagedThreadId == owner)
        {
            writer.WriteLine(Invariant($"{Stopwatch.GetElapsedTime(started).TotalSeconds,8:F3} s  {new string(' ', 2 * depth)}{text}"));
            writer.Flush();
        }
    }

    private sealed class Section : IDisposable
    {
        private readonly SolveLog log;
        private readonly (int Depth, bool IsMuted) outside;

        public Section(SolveLog log, int depth, bool isMuted)
        {
            (this.log, outside) = (log, (log.depth, log.isMuted));
            (log.depth, log.isMuted) = (depth, isMuted);
        }

        public void Dispose() => (log.depth, log.isMuted) = outside;
    }
}
