using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Parses the command line, runs the command, and turns every complaint into one line and an exit code.</summary>
internal static class LcpProgram
{
    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        terminal = terminal.Guarded();
        try
        {
            var code = Dispatch(Respelt(args), terminal, cancellation);
            terminal.Output.Flush();
            return (int)code;
        }
        catch (OperationCanceledException)
        {
            return Complain(terminal, "interrupted", ExitCode.Unknown);
        }
        catch (OutOfMemoryException)
        {
            return Complain(terminal, $"out of memory{AddressSpace.Advice}", ExitCode.Unknown);
        }
        catch (Exception error) when (error is UsageException or InvalidProblemException or UnsupportedSolveException or IOException or UnauthorizedAccessException)
        {
            return Complain(terminal, error.Message, ExitCode.BadInput);
        }
    }

    /// <summary>Forms that people bring from other programs.</summary>
    private static string[] Respelt(string[] args) => args switch
    {
        [] or ["help"] => ["--help"],
        ["help", var command] => [command, "--help"],
        ["convert", .. var inputs, "-o" or "--output", var output] => ["convert", .. inputs, output],
        _ => args,
    };

    private static ExitCode Dispatch(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        switch (args)
        {
            case ["-v"]:
                terminal.Output.WriteLine(AmplProtocol.Version);
                return ExitCode.Success;
            case [var stub, AmplProtocol.Flag, .. var options]:
                return AmplProtocol.Run(stub, options, isByHand: false, terminal, cancellation);
            case ["-s", var stub, .. var options]:
                return AmplProtocol.Run(stub, ["wantsol=1", .. options], isByHand: true, terminal, cancellation);
            case [var stub, .. var options] when AmplProtocol.WantsAnswer(options):
                return AmplProtocol.Run(stub, options, isByHand: true, terminal, cancellation);
            case ["-="]:
                terminal.Output.WriteLine(string.Join(terminal.Output.NewLine, AmplOptions.Describe(new SolveCommand())));
                return ExitCode.Success;
        }

        var parsed = CreateRoot().Parse(args, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as LcpCommand;
        if (parsed.Action is { Terminating: true } and not System.CommandLine.Invocation.ParseErrorAction)
        {
            parsed.Invoke(new InvocationConfiguration { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            if (parsed.Action is HelpAction)
            {
                WriteExamples(command?.Examples ?? [.. CommandList.Create().Select(each => each.Examples[0])], terminal.Output);
            }

            return ExitCode.Success;
        }

        if (command is null)
        {
            throw new UsageException($"unknown command '{args[0]}'; the commands are {string.Join(", ", CommandList.Create().Select(each => each.Name))}");
        }

        return Complaint(parsed) is { } complaint
            ? throw new UsageException($"{complaint.TrimEnd('.')}; see lcp {command.Name} --help")
            : command.Run(new Invocation(parsed, terminal, cancellation));
    }

    private static RootCommand CreateRoot()
    {
        var root = new RootCommand("Solves linear complementarity problems, or proves that they have no solution.");
        foreach (var command in CommandList.Create())
        {
            root.Subcommands.Add(command);
        }

        return root;
    }

    private static string? Complaint(ParseResult parsed)
    {
        // The parser would take a misspelt option for a file name.
        foreach (var token in parsed.Tokens)
        {
            if (token.Type == TokenType.DoubleDash)
            {
                break;
            }

            if (token.Type == TokenType.Argument && token.Value is ['-', '-', ..] or ['-', >= 'a' and <= 'z'])
            {
                return parsed.Errors.Count > 0 && parsed.UnmatchedTokens.Count == 0 ? parsed.Errors[0].Message : $"unknown option {token.Value}";
            }
        }

        return parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null;
    }

    private static void WriteExamples(IReadOnlyList<string> examples, TextWriter output)
    {
        output.WriteLine("Examples:");
        foreach (string example in examples)
        {
            output.WriteLine($"  {example}");
        }
    }

    private static int Complain(Terminal terminal, string message, ExitCode code)
    {
        terminal.Error.WriteLine($"lcp: {VisibleText.Of(message.TrimEnd())}");
        return (int)code;
    }
}
