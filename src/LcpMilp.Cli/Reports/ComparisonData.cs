using System.Text.Json;

namespace LcpMilp.Cli;

/// <summary>The runs of a comparison for other programs: as JSON and as CSV.</summary>
internal static class ComparisonData
{
    private const string CsvHeader =
        "problem,size,entry,status,reason,proven,method,backend,seconds,pivots,nodes,glcps,residual,objective,contradicted,detail,"
        + "backend_status,backend_seconds,overruled,seed,processor_seconds,bound,gap,backend_objective";

    private static readonly string[] NullFields = ["residual", "backend", "pivots", "nodes", "glcps", "seconds"];

    public static void WriteJson(Utf8JsonWriter json, Experiment experiment)
    {
        json.WriteStartArray("runs");
        foreach (var run in experiment.Comparison.Runs)
        {
            json.WriteStartObject();
            json.WriteString("problem", run.Problem.Name);
            json.WriteNumberOrNull("size", run.Size);
            json.WriteString("entry", run.Method);
            json.WriteNumber("seed", run.Seed);
            WriteOutcome(json, run);
            json.WriteNumberOrNull("processorSeconds", run.ProcessorTime?.TotalSeconds);
            json.WriteBoolean("contradicted", experiment.IsContradicted(run.Problem));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteStartObject("overruled");
        foreach (string method in experiment.Methods)
        {
            json.WriteNumber(method, experiment.Overruled(method));
        }

        json.WriteEndObject();
        json.WriteBoolean("complete", experiment.Comparison.IsComplete);
        WriteScores(json, experiment);
        WriteSetup(json, experiment);
    }

    public static void WriteCsv(TextWriter csv, Experiment experiment)
    {
        csv.WriteLine(CsvHeader);
        foreach (var run in experiment.Comparison.Runs)
        {
            var result = run.Result;
            var opinion = result?.SecondOpinion;
            object?[] cells =
            [
                run.Problem.Name, run.Size, run.Method, RunText.Status(run), RunText.Reason(run), result?.Proven ?? false, result?.Method, result?.Backend,
                result?.Elapsed.TotalSeconds, result?.Pivots, result?.Nodes, result?.Glcps, result?.Residual, run.Objective,
                experiment.IsContradicted(run.Problem), run.Detail,
                opinion is null ? null : Names.Of(opinion.BackendStatus), opinion?.BackendElapsed.TotalSeconds, opinion?.Overruled,
                run.Seed, run.ProcessorTime?.TotalSeconds, run.Bound, run.Gap, run.Stated.Of(opinion?.BackendObjective),
            ];
            csv.WriteLine(CsvText.Line(cells));
        }
    }

    private static void WriteScores(Utf8JsonWriter json, Experiment experiment)
    {
        json.WriteStartArray("summary");
        foreach (var score in MethodScore.Of(experiment))
        {
            json.WriteStartObject();
            json.WriteString("entry", score.Method);
            json.WriteNumber("runs", score.Runs);
            json.WriteNumber("settled", score.Settled);
            json.WriteNumber("overruled", experiment.Overruled(score.Method));
            json.WriteNumberOrNull("shiftedMean", score.ShiftedSeconds);
            json.WriteNumberOrNull("factor", score.Factor);
            json.WriteNumber("processorSeconds", score.ProcessorSeconds);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteSetup(Utf8JsonWriter json, Experiment experiment)
    {
        void WriteObject(string name, Action writeFields)
        {
            json.WriteStartObject(name);
            writeFields();
            json.WriteEndObject();
        }

        void WriteLimits(string method) => WriteObject(method, () => Array.ForEach(
            Platform.Limits(experiment.Options.EntryOptions?.GetValueOrDefault(method) ?? experiment.Options.Solve),
            limit => json.WriteNumberOrNull(limit.Name.Replace("-limit", "Limit", StringComparison.Ordinal), limit.Value)));
        WriteObject("setup", () =>
        {
            json.WriteString("command", experiment.Command);
            json.WriteString("version", Platform.Version);
            json.WriteString("commit", Platform.Commit);
            json.WriteVector("seeds", [.. experiment.Seeds.Select(seed => (double)seed)]);
            json.WriteNumber("shift", experiment.Shift);
            WriteObject("limits", () => experiment.Methods.ToList().ForEach(WriteLimits));
            WriteObject("backends", () =>
                Platform.Backends(experiment).ToList().ForEach(backend => json.WriteString(backend.Name, backend.Version)));
            WriteObject("machine", () => Platform.Machine().ToList().ForEach(row => json.WriteString(row[0], row[1])));
        });
    }

    private static void WriteOutcome(Utf8JsonWriter json, ComparisonRun run)
    {
        if (run.Result is { } result)
        {
            ResultJson.WriteFields(json, result, run.Stated);
            return;
        }

        json.WriteString("status", RunText.Status(run));
        json.WriteBoolean("proven", false);
        json.WriteString("method", run.Method.Split(':', '[')[0]);
        Array.ForEach(NullFields, json.WriteNull);
        json.WriteString("reason", RunText.Reason(run));
        json.WriteString("detail", run.Detail);
    }
}
