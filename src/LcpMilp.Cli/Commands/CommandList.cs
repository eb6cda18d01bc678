namespace LcpMilp.Cli;

/// <summary>Every command, in the order that the help lists them.</summary>
internal static class CommandList
{
    public static LcpCommand[] Create() =>
    [
        new SolveCommand(),
        new ExplainCommand(),
        new VerifyCommand(),
        new GenerateCommand(),
        new ConvertCommand(),
        new CompareCommand(),
        new InspectCommand(),
        new ExportCommand(),
        new EquivalenceCommand(),
        new BackendsCommand(),
    ];
}
