using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

/// <summary>The arguments that name the problem of a command, FILE [Q_FILE], and the options for reading them.</summary>
internal sealed class ProblemArguments
{
    public const string StandardInput = "-";

    private readonly Argument<string[]> files = new("FILE") { Description = "The problem, or M and then q as two files; - is standard input." };
    private readonly ReadingOptions reading;

    /// <summary>Adds the arguments and options to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="optional">Whether the command can do without a problem.</param>
    /// <param name="last">An argument that follows the one or two files.</param>
    public ProblemArguments(LcpCommand command, bool optional = false, Argument? last = null)
    {
        files.Arity = optional ? ArgumentArity.ZeroOrMore : ArgumentArity.OneOrMore;
        files.CustomParser = given =>
        {
            if (last is not null && given.Tokens.Count > 1)
            {
                given.OnlyTake(given.Tokens.Count - 1);
            }

            return [.. given.Tokens.Select(token => token.Value)];
        };
        command.Arguments.Add(files);
        if (last is not null)
        {
            command.Arguments.Add(last);
        }

        reading = new ReadingOptions(command);
    }

    /// <summary>Loads a file or standard input. Ctrl-C ends the wait for the latter.</summary>
    public static InputFile Load(Invocation call, string path) => path != StandardInput
        ? InputFile.Load(path)
        : Task.Run(() => InputFile.Load(call.TakeInput(), "standard input")).WaitAsync(call.Cancellation).GetAwaiter().GetResult();

    public string[] Paths(Invocation call) => call.Arguments.GetValue(files) ?? [];

    /// <summary>The first path as it was given, or null.</summary>
    public string? Path(Invocation call) => Paths(call) is [var first, ..] ? first : null;

    public ReadOptions Options(Invocation call) => reading.Read(call);

    public Problem Read(Invocation call)
    {
        var (first, second) = LoadAll(call);
        return ProblemFile.Read(first, second, Options(call));
    }

    /// <summary>Also gives the model, if the file is one, for an answer in its own terms.</summary>
    public Problem Read(Invocation call, out ImportedModel? model)
    {
        var (first, second) = LoadAll(call);
        return ProblemFile.Read(first, second, Options(call), out model);
    }

    private (InputFile First, InputFile? Second) LoadAll(Invocation call) => Paths(call) switch
    {
        [var file] => (Load(call, file), null),
        [var matrix, var vector] => (Load(call, matrix), Load(call, vector)),
        var paths => throw new UsageException($"a problem is one file, or M and q as two, but {paths.Length} are named"),
    };
}
