namespace LcpMilp.Cli;

/// <summary>Shows on standard error how far a comparison is: one redrawn line on a screen, and otherwise a line per problem.</summary>
internal sealed class ComparisonProgress : IProgress<ComparisonRun>, IDisposable
{
    private const string EraseLine = "\r\e[K";

    /// <summary>A line that wraps could not be erased.</summary>
    private const int LongestLine = 78;

    private readonly Terminal terminal;
    private readonly ComparisonProblem[] problems;
    private readonly string[] methods;
    private int finished;

    public ComparisonProgress(Terminal terminal, ComparisonProblem[] problems, string[] methods)
    {
        (this.terminal, this.problems, this.methods) = (terminal, problems, methods);
        ShowNext();
    }

    public void Report(ComparisonRun value)
    {
        finished++;
        ShowNext();
    }

    public void Dispose() => terminal.Screen.Write(terminal.IsInteractive ? EraseLine : "");

    private void ShowNext()
    {
        var (problem, method) = Math.DivRem(finished, methods.Length);
        if (problem == problems.Length)
        {
            return;
        }

        string count = $"[{problem + 1}/{problems.Length}]", name = RunText.Printable(problems[problem].Name);
        if (terminal.IsInteractive)
        {
            string line = $"{count} {RunText.Printable(methods[method])} on {name}";
            terminal.Screen.Write(EraseLine + line[..Math.Min(line.Length, LongestLine)]);
        }
        else if (method == 0)
        {
            terminal.Error.WriteLine($"{count} {name}");
        }
    }
}
