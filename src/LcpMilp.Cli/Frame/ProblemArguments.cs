using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>The arguments that name the problem of a command: FILE [Q_FILE].</summary>
internal sealed class ProblemArguments
{
    private readonly Argument<string> file = new("FILE") { Description = "The problem, or M alone; - is standard input." };

    /// <summary>Adds the arguments to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="optional">Whether the command can do without a problem.</param>
    public ProblemArguments(LcpCommand command, bool optional = false)
    {
        file.Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Arguments.Add(file);
    }

    /// <summary>The path as it was given, or null.</summary>
    public string? Path(Invocation call) => call.Arguments.GetValue(file);

    public Problem Read(Invocation call)
    {
        string path = Path(call) ?? throw new UsageException("name a problem file");
        return path == "-" ? ProblemFile.Read(call.Terminal.OpenInput(), "standard input") : ProblemFile.Read(path);
    }
}
