using System.CommandLine;
using System.Globalization;
using System.Text;
using LcpMilp.Formats;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>One run of a command: its arguments, its streams, and Ctrl-C.</summary>
internal sealed class Invocation(ParseResult arguments, Terminal terminal, CancellationToken cancellation)
{
    private bool isInputTaken;

    public ParseResult Arguments => arguments;

    public Terminal Terminal => terminal;

    public TextWriter Output => terminal.Output;

    public TextWriter Error => terminal.Error;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The call as a shell would take it.</summary>
    public string CommandLine => string.Join(' ', arguments.Tokens.Select(token => ForShell(token.Value)).Prepend("lcp"));

    /// <summary>Writes a text file whole or not at all, unless the path is null.</summary>
    public static void WriteText(string? path, Action<TextWriter> write)
    {
        if (path is not null)
        {
            AtomicFile.Write(path, stream =>
            {
                using var writer = new StreamWriter(stream, new UTF8Encoding(encoderShouldEmitUTF8Identifier: false)) { NewLine = "\n" };
                write(writer);
            });
        }
    }

    public Stream TakeInput() =>
        !Interlocked.Exchange(ref isInputTaken, true) ? terminal.OpenInput() : throw new UsageException("standard input can stand for only one file");

    /// <summary>Tells the user something on standard error, which keeps it out of JSON and pipes.</summary>
    public void Note(string message) => Error.WriteLine($"lcp: {VisibleText.Of(message)}");

    public bool Has(Option option) => arguments.GetResult(option) is { Implicit: false };

    public string? Text(Option<string> option) => arguments.GetValue(option);

    public long? Integer(Option<string> option, long least, long most = long.MaxValue)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        // Floating-point syntax lets people write 1e6.
        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && decimal.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw new UsageException($"{option.Name} must be {NumberText.WholeNumberRule(least, most)}, not '{text}'");
    }

    public double? Number(Option<string> option, double least, double most)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= least && value <= most
            ? value
            : throw new UsageException(FormattableString.Invariant($"{option.Name} must be a number from {least} to {most}, not '{text}'"));
    }

    /// <summary>The path of a file to write, or null. A path that cannot be written is reported now, before any long work.</summary>
    public string? OutputPath(Option<string> option)
    {
        if (Text(option) is not { } path)
        {
            return null;
        }

        if (path == ProblemArguments.StandardInput)
        {
            throw new UsageException($"{option.Name} needs the name of a file");
        }

        AtomicFile.RequireWritable(path);
        return path;
    }

    /// <summary>Writes a problem to a file, or as JSON to standard output if the path is null or -.</summary>
    public void WriteProblem(Problem problem, string? path)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (path is null or "-")
        {
            ProblemFile.WriteJson(problem, Output);
        }
        else
        {
            ProblemFile.Write(problem, path);
        }
    }

    private static string ForShell(string word) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_./:,=+@".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
