using System.Globalization;
using System.Text.Json;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>The runs of a comparison for other programs: as JSON and as CSV.</summary>
internal static class ComparisonData
{
    private const string CsvHeader =
        "problem,size,entry,status,reason,proven,method,backend,seconds,pivots,nodes,glcps,residual,objective,contradicted,detail,"
        + "backend_status,backend_seconds,overruled";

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
            WriteOutcome(json, run);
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
                result?.Elapsed.TotalSeconds, result?.Pivots, result?.Nodes, result?.Glcps, result?.Residual, (result as LpccResult)?.Objective,
                experiment.IsContradicted(run.Problem), run.Detail,
                opinion is null ? null : Names.Of(opinion.BackendStatus), opinion?.BackendElapsed.TotalSeconds, opinion?.Overruled,
            ];
            csv.WriteLine(string.Join(',', cells.Select(CsvCell)));
        }
    }

    private static string? CsvCell(object? value) => value switch
    {
        bool truth => truth ? "true" : "false",
        string text => TextCell(text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    private static string TextCell(string text)
    {
        text = string.Concat(CsvText.Guarded(text).Select(letter => VisibleText.Steers(letter) ? '?' : letter));
        return text.AsSpan().ContainsAny(",;\"") ? CsvText.Quoted(text) : text;
    }

    private static void WriteOutcome(Utf8JsonWriter json, ComparisonRun run)
    {
        if (run.Result is { } result)
        {
            ResultJson.WriteFields(json, result, result.Elapsed, withVectors: false);
            return;
        }

        json.WriteString("status", RunText.Status(run));
        json.WriteBoolean("proven", false);
        json.WriteString("method", run.Method.Split(':')[0]);
        Array.ForEach(NullFields, json.WriteNull);
        json.WriteString("reason", RunText.Reason(run));
        json.WriteString("detail", run.Detail);
    }
}
