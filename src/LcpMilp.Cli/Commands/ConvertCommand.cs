using System.CommandLine;

namespace LcpMilp.Cli;

internal sealed class ConvertCommand : LcpCommand
{
    private readonly Argument<string> output = new("OUT") { Description = "A .json, .csv, .tsv, .mtx or .npz file; - is JSON on standard output." };
    private readonly ProblemArguments input;

    public ConvertCommand()
        : base("convert", "Write a problem in another format.", "lcp convert models/contact.json contact.npz", "lcp convert M.mtx q.csv problem.json") =>
        input = new ProblemArguments(this, last: output);

    public override ExitCode Run(Invocation call)
    {
        call.WriteProblem(input.Read(call), call.Arguments.GetRequiredValue(output));
        return ExitCode.Success;
    }
}
