using System.CommandLine;

namespace LcpMilp.Cli;

internal sealed class SolveCommand : LcpCommand
{
    private readonly ProblemArguments input;
    private readonly LimitOptions limits;
    private readonly Option<string> method = Valued("--method", "METHOD", "How to solve.");
    private readonly Option<string> backend = Valued("--backend", "BACKEND", "The external solver of a formulation.");
    private readonly Option<string> proof = Valued("--proof", "FILE", "Write an exact proof of the answer.");
    private readonly Option<string> repeat = Valued("--repeat", "N", "Solve N times from scratch and give the median time.");
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");

    public SolveCommand()
        : base("solve", "Solve a problem, or show that it has no solution.", "lcp solve models/knapsack.json")
    {
        input = new ProblemArguments(this);
        Add(method);
        Add(backend);
        limits = new LimitOptions(this);
        Add(proof);
        Add(repeat);
        Add(json);
    }

    public override ExitCode Run(Invocation call)
    {
        var options = limits.Read(call) with { Method = MethodNames.Parse(call.Text(method) ?? "auto", call.Text(backend)), ProofPath = call.OutputPath(proof) };
        var problem = input.Read(call);
        var results = new SolveResult[call.Integer(repeat, 1, 1_000_000) ?? 1];
        for (int i = 0; i < results.Length; i++)
        {
            results[i] = LcpSolver.Solve(problem, options, call.Cancellation);
        }

        var median = results.OrderBy(result => result.Elapsed).ElementAt(results.Length / 2);
        JsonOutput.WriteObject(call.Output, writer => ResultJson.WriteFields(writer, median, median.Elapsed));
        return median.Status == SolveStatus.Unknown ? ExitCode.Unknown : ExitCode.Success;
    }
}
