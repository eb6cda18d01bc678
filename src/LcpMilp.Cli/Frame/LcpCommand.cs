using System.CommandLine;

namespace LcpMilp.Cli;

/// <summary>One command. It adds its arguments and options in its constructor, and reports bad input by throwing.</summary>
internal abstract class LcpCommand(string name, string description, params string[] examples) : Command(name, description)
{
    /// <summary>Whole command lines, shown under the help.</summary>
    public IReadOnlyList<string> Examples { get; } = examples;

    public abstract ExitCode Run(Invocation call);

    /// <summary>An option with a value. It stays text until <see cref="Invocation"/> reads it, which words the errors and starts faster.</summary>
    public static Option<string> Valued(string name, string valueName, string description) =>
        new(name, name == "--output" ? ["-o"] : []) { HelpName = valueName, Description = description };

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public void AddAll(params Option[] options)
    {
        foreach (var option in options)
        {
            Options.Add(option);
        }
    }
}
