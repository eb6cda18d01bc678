using System.CommandLine;
using LcpMilp.Backends;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class ExportCommand : LcpCommand
{
    private readonly ProblemArguments input;
    private readonly Option<string> method = Valued("--method", "FORMULATION", "rlt, miblp, blp, qp, sos1, scaled or big-m; NAME:BACKEND names the back end too.");
    private readonly Option<string> backend = Valued("--backend", "BACKEND", "Apply the bridges that this back end needs.");
    private readonly Option<string> bigM = MethodOptions.BigMOption();
    private readonly Option<string> output = Valued("--output", "FILE", "The file to write: MODEL.lp or MODEL.mps.");

    public ExportCommand()
        : base(
            "export",
            "Write a formulation of a problem as an LP or MPS file, for any other solver.",
            "lcp export models/knapsack.json --method rlt --output knapsack.lp",
            "lcp export models/knapsack.json --method miblp --backend highs --output linear.mps")
    {
        input = new ProblemArguments(this);
        AddAll(method, backend, bigM, output);
    }

    public override ExitCode Run(Invocation call)
    {
        string[] names = (call.Text(method) ?? "").Split(':', 2, StringSplitOptions.TrimEntries);
        if (names.Length > 1 && call.Has(backend))
        {
            throw new UsageException("the back end is named twice");
        }

        var formulation = Formulation.All.FirstOrDefault(each => each.Name.Equals(names[0], StringComparison.OrdinalIgnoreCase))
            ?? throw new UsageException($"--method must name a formulation: {string.Join(", ", Formulation.All)}");
        formulation = MethodOptions.ReadBigM(call, bigM, formulation.Name) is { } bound ? Formulation.BigMOf(bound) : formulation;
        if (call.Text(output) is not { } path || !ModelFile.HasKnownExtension(path))
        {
            throw new UsageException("--output must name a file that ends in .lp or .mps");
        }

        _ = call.OutputPath(output);
        var solver = (names.ElementAtOrDefault(1) ?? call.Text(backend)) is { } name ? BackendCatalog.Create(name) : null;
        var model = formulation.ToModel(input.Read(call), solver, call.Cancellation);
        ModelFile.Write(model, path, call.Cancellation);
        string variables = $"{ResultText.Count(model.VariableCount, "variable")} ({model.IsInteger.Count(isInteger => isInteger):N0} integer)";
        string rows = $"{ResultText.Count(model.RowCount, "row")}, {ResultText.Count(model.EntryValues.Length, "nonzero")}";
        call.Output.WriteLine($"Wrote {path}: {variables}, {rows}.");
        return ExitCode.Success;
    }
}
