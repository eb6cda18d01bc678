using System.Collections.Immutable;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Writes the points of a result with one index to a row, or the status alone where there is no point.</summary>
internal static class ResultCsv
{
    public static void Write(Report report, TextWriter output)
    {
        if (report.Points.Count == 0)
        {
            output.Write($"status\n{Names.Of(report.Status)}\n");
            return;
        }

        var (first, second) = report.Vectors;
        void WriteRow(string solution, string index, string left, string? right, string? name)
        {
            string?[] cells = [report.Listing is null ? null : solution, index, left, second is null ? null : right, name];
            output.Write($"{string.Join(',', cells.OfType<string>())}\n");
        }

        WriteRow("solution", "index", first, second, report.VariableNames.IsEmpty ? null : "name");
        foreach (var (solution, point) in report.Points.Index())
        {
            for (int i = 0; i < Math.Max(point.First.Length, point.Second.Length); i++)
            {
                WriteRow($"{solution}", $"{i}", Cell(point.First, i), Cell(point.Second, i), Name(report, i));
            }
        }
    }

    private static string? Name(Report report, int index) =>
        report.VariableNames.IsEmpty ? null : CsvText.Quoted(VisibleText.Of(CsvText.Guarded(report.VariableNames[index])));

    private static string Cell(ImmutableArray<double> vector, int index) => index < vector.Length ? NumberText.Format(vector[index] + 0.0) : "";
}
