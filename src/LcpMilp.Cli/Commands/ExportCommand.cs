using System.CommandLine;
using LcpMilp.Backends;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class ExportCommand : LcpCommand
{
    private readonly ProblemArguments input;
    private readonly Option<string> method = Valued("--method", "FORMULATION", "rlt, miblp, blp, qp, sos1, scaled or big-m.");
    private readonly Option<string> backend = Valued("--backend", "BACKEND", "Apply the bridges that this back end needs.");
    private readonly Option<string> output = Valued("--output", "FILE", "The file to write: MODEL.lp or MODEL.mps.");

    public ExportCommand()
        : base(
            "export",
            "Write a formulation of a problem as an LP or MPS file, for any other solver.",
            "lcp export models/knapsack.json --method rlt --output knapsack.lp",
            "lcp export models/knapsack.json --method miblp --backend highs --output linear.mps")
    {
        input = new ProblemArguments(this);
        AddAll(method, backend, output);
    }

    public override ExitCode Run(Invocation call)
    {
        var formulation = Formulation.All.FirstOrDefault(each => each.Name.Equals(call.Text(method), StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"--method must name a formulation: {string.Join(", ", Formulation.All)}");
        if (call.Text(output) is not { } path || !ModelFile.HasKnownExtension(path))
        {
            throw new UsageException("--output must name a file that ends in .lp or .mps");
        }

        _ = call.OutputPath(output);
        var model = formulation.ToModel(input.ReadToWrite(call), call.Text(backend) is { } name ? BackendCatalog.Create(name) : null, call.Cancellation);
        ModelFile.Write(model, path, call.Cancellation);
        call.Output.WriteLine(
            $"Wrote {path}: {model.VariableCount:N0} variables ({model.IsInteger.Count(isInteger => isInteger):N0} integer), {model.RowCount:N0} rows, {model.EntryValues.Length:N0} nonzeros.");
        return ExitCode.Success;
    }
}
