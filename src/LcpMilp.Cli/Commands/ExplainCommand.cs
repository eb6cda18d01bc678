using System.CommandLine;
using LcpMilp.Formats;

namespace LcpMilp.Cli;

internal sealed class ExplainCommand : LcpCommand
{
    private readonly Option<bool> json = Flag("--json", "Print one JSON object and nothing else.");
    private readonly Option<string> output =
        Valued("--output", "CORE", "Write the conflict as a problem of its own, to a .json or .npz file.");
    private readonly Option<bool> log = Flag("--log", "Tell each step on standard error.");
    private readonly LimitOptions limits;
    private readonly ProblemArguments input;

    public ExplainCommand()
        : base(
            "explain",
            "Say why there is no solution, or whether there are others.",
            "lcp explain models/no-solution.json",
            "lcp explain models/no-solution.json --time-limit 60 --output core.json")
    {
        AddAll(json, output, log);
        limits = new LimitOptions(this);
        input = new ProblemArguments(this);
    }

    public override ExitCode Run(Invocation call)
    {
        string? corePath = call.OutputPath(output);
        SolveCommand.RequireSeparate(corePath, input.Paths(call));
        if (corePath is not null && Path.GetExtension(corePath).ToLowerInvariant() is not (".json" or ".npz" or "") and var extension)
        {
            throw new UsageException($"a core is written as .json or .npz, not {extension}");
        }

        var options = limits.Read(call) with { Log = call.Has(log) ? call.Error : null };
        var problem = input.Read(call, out var model);
        var explanation = model?.Explain(options, call.Cancellation) ?? Explanation.Of(problem, options, call.Cancellation);
        if (call.Has(json))
        {
            ExplanationOutput.WriteJson(explanation, model?.VariableNames ?? [], call.Output);
        }
        else
        {
            ExplanationOutput.WriteText(
                explanation, model?.VariableNames ?? [], problem is Lpcc || model is not null ? 'x' : 'z', call.Output);
        }

        call.Output.Flush();
        if (corePath is not null && explanation.Core is { } core)
        {
            ProblemFile.Write(core, corePath);
        }
        else if (corePath is not null)
        {
            call.Note($"{corePath} was not written, as no conflict was found");
        }

        return explanation.Status == SolveStatus.Unknown ? ExitCode.Unknown : ExitCode.Success;
    }
}
