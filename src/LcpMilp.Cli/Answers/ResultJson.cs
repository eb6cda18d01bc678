using System.Text.Json;

namespace LcpMilp.Cli;

/// <summary>The fields of a result in JSON.</summary>
internal static class ResultJson
{
    public static void Write(Report report, TextWriter output) => JsonOutput.WriteObject(output, json => WriteFields(json, report, withVectors: true));

    /// <summary>Writes the fields but the vectors into an object that is open, with the objective as a model states it.</summary>
    public static void WriteFields(Utf8JsonWriter json, SolveResult result, StatedObjective stated)
    {
        var report = Report.Of(result) with { Stated = stated };
        var objective = report.Objective is var (value, bound) ? new ReportedObjective(stated.Of(value), stated.Of(bound)) : null;
        WriteFields(json, report with { Objective = objective }, withVectors: false);
    }

    private static void WriteFields(Utf8JsonWriter json, Report report, bool withVectors)
    {
        json.WriteString("status", Names.Of(report.Status));
        json.WriteBoolean("proven", report.Proven);
        if (withVectors)
        {
            WritePoints(json, report);
        }

        if (report.Objective is { } objective)
        {
            json.WriteNumberOrNull("objective", objective.Value);
            json.WriteNumberOrNull("bound", objective.Bound);
            json.WriteNumberOrNull("gap", objective.Gap);
        }

        if (report.Listing is { } listing)
        {
            json.WriteBoolean("complete", listing.IsComplete);
            json.WritePropertyName("finite");
            json.WriteRawValue(listing.IsFinite switch { true => "true", false => "false", null => "null" });
        }

        json.WriteNumberOrNull("residual", report.Residual);
        json.WriteString("method", report.Method);
        json.WriteString("backend", report.Backend);
        json.WriteNumberOrNull("pivots", report.Pivots);
        json.WriteNumberOrNull("nodes", report.Nodes);
        json.WriteNumberOrNull("glcps", report.Glcps);
        json.WriteNumber("seconds", report.Elapsed.TotalSeconds);
        json.WriteString("reason", Names.Of(report.Reason));
        json.WriteString("detail", report.Detail);
        WriteStrings(json, "bridges", report.Bridges.AsSpan());
        if (report.SecondOpinion is { } opinion)
        {
            WriteSecondOpinion(json, opinion, report.Stated.Of(opinion.BackendObjective));
        }
    }

    private static void WriteSecondOpinion(Utf8JsonWriter json, SecondOpinion opinion, double? backendObjective)
    {
        json.WriteStartObject("secondOpinion");
        json.WriteString("backend", opinion.Backend);
        json.WriteString("backendStatus", Names.Of(opinion.BackendStatus));
        json.WriteNumberOrNull("backendObjective", backendObjective);
        json.WriteNumber("backendSeconds", opinion.BackendElapsed.TotalSeconds);
        json.WriteString("status", Names.Of(opinion.Status));
        json.WriteNumber("seconds", opinion.Elapsed.TotalSeconds);
        json.WriteBoolean("overruled", opinion.Overruled);
        json.WriteEndObject();
    }

    private static void WriteStrings(Utf8JsonWriter json, string name, ReadOnlySpan<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    private static void WritePoints(Utf8JsonWriter json, Report report)
    {
        if (!report.IsGame)
        {
            WritePoint(json, report, report.Points is [var first, ..] ? first : new ReportedPoint([], [], []));
        }

        if (report.Lpcc is not null && report.Listing is null)
        {
            json.WriteVector("rowDuals", report.Duals.Value.Rows);
            json.WriteVector("reducedCosts", report.Duals.Value.ReducedCosts);
        }

        if (report is { Model.Source.Names.Rows: [_, ..] rowNames, Lpcc: not null })
        {
            WriteStrings(json, "rowNames", [.. rowNames.Take(report.Model.Source.RowCount).Select(name => name ?? "")]);
        }

        if (report.Nearest is { } nearest)
        {
            json.WriteStartObject("nearest");
            json.WriteVector("z", nearest.Z);
            json.WriteNumber("residual", nearest.Residual);
            json.WriteEndObject();
        }

        if (!report.VariableNames.IsEmpty)
        {
            WriteStrings(json, "names", report.VariableNames.AsSpan());
        }

        if (report.IsGame || report.Listing is not null)
        {
            json.WriteStartArray(report.IsGame ? "equilibria" : "solutions");
            foreach (var point in report.Points)
            {
                json.WriteStartObject();
                WritePoint(json, report, point);
                json.WriteEndObject();
            }

            json.WriteEndArray();
        }
    }

    private static void WritePoint(Utf8JsonWriter json, Report report, ReportedPoint point)
    {
        json.WriteVector(report.Vectors.First, point.First);
        if (report.Vectors.Second is { } second)
        {
            json.WriteVector(second, point.Second);
        }

        if (report.Model is { Source.Conditions.Length: > 0 } model)
        {
            json.WriteVector("w", model.FunctionsAt(point.First));
        }

        if (report.IsGame)
        {
            json.WriteVector("payoffs", point.Payoffs);
        }
    }
}
