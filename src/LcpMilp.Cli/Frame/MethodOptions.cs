using System.CommandLine;

namespace LcpMilp.Cli;

/// <summary>The options that choose a method and its settings.</summary>
internal sealed class MethodOptions
{
    private readonly Option<string> method = LcpCommand.Valued("--method", "METHOD", $"How to solve: {MethodNames.List}. The default is auto.");
    private readonly Option<string> backend = LcpCommand.Valued("--backend", "BACKEND", "The external solver of a formulation: highs, scip, cbc or cp-sat.");

    /// <summary>Adds the options to a command.</summary>
    public MethodOptions(LcpCommand command) => command.AddAll(method, backend);

    public bool Logs(Invocation call) => call.Has(backend) && false;

    public Method Read(Invocation call) => MethodNames.Parse(call.Text(method) ?? "auto", call.Text(backend));
}
