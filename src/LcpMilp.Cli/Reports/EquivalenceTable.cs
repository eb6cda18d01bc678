using System.Text.Json;

namespace LcpMilp.Cli;

/// <summary>The check of one problem among many: its report, or why there is none.</summary>
internal sealed record EquivalenceRow(string Problem, string? Kind, int? Size, EquivalenceReport? Report, string? Error);

/// <summary>The equivalence checks of many problems, for people and for other programs.</summary>
internal static class EquivalenceTable
{
    public static void WriteText(TextWriter output, IReadOnlyList<EquivalenceRow> rows)
    {
        static string Word(bool? truth) => truth switch { true => "yes", false => "no", null => "-" };
        static string Figure(double? value) => value is null ? "-" : FormattableString.Invariant($"{value:G4}");
        string[] Cells(EquivalenceRow row) => row.Report is not { } report
            ? [row.Problem, "refused", RunText.Count(row.Size), "", "", "", "", ""]
            :
            [
                row.Problem, Names.Of(report.Status), RunText.Count(row.Size), Word(report.IsBounded), Figure(report.RltOptimum),
                Figure(report.RelaxationBound), Word(report.PointSolves), Names.Of(report.Reason) ?? Word(report.IsEquivalent),
            ];
        new ReportTable(["problem", "answer", "N", "bounded", "RLT", "LP", "point", "equivalent"], [.. rows.Select(Cells)], WordColumns: 2)
            .WriteText(output);
        int Count(bool? truth) => rows.Count(row => row.Report?.IsEquivalent == truth);
        output.WriteLine();
        output.WriteWrapped(
            $"The RLT model is equivalent to {Count(true)} of {Counted.Of(rows.Count, "problem")}, and not to {Count(false)}; "
            + $"{Count(null)} stayed open or could not be checked. RLT is its optimum, LP the bound of its relaxation, and point whether "
            + "its point is a solution without the repair.");
    }

    public static void WriteJson(Utf8JsonWriter json, IReadOnlyList<EquivalenceRow> rows)
    {
        json.WriteStartArray("reports");
        foreach (var row in rows)
        {
            json.WriteStartObject();
            json.WriteString("problem", row.Problem);
            json.WriteString("kind", row.Kind);
            json.WriteNumberOrNull("size", row.Size);
            EquivalenceOutput.WriteFields(json, row.Report ?? new EquivalenceReport { Status = SolveStatus.Unknown });
            json.WriteString("error", row.Error);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteCsv(TextWriter csv, IReadOnlyList<EquivalenceRow> rows)
    {
        csv.WriteLine("problem,kind,size,status,bounded,rlt_optimum,relaxation_bound,point_solves,equivalent,reason,error");
        foreach (var (problem, kind, size, report, error) in rows)
        {
            csv.WriteLine(CsvText.Line(
            [
                problem, kind, size, Names.Of(report?.Status ?? SolveStatus.Unknown), report?.IsBounded, report?.RltOptimum,
                report?.RelaxationBound, report?.PointSolves, report?.IsEquivalent, Names.Of(report?.Reason), error,
            ]));
        }
    }
}
