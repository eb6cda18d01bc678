using System.Collections.Immutable;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Json;

/// <summary>Writes a problem as JSON with one row of a matrix to a line.</summary>
internal static class JsonProblemWriter
{
    /// <summary>A matrix up to this many cells is written as rows whatever its density, as people read those more easily.</summary>
    private const int SmallMatrix = 400;

    /// <summary>An entry takes about as much room as this many cells of a row.</summary>
    private const int CellsPerEntry = 3;

    public static void Write(Problem problem, TextWriter writer)
    {
        string separator = "{\n";
        foreach (var part in ProblemPart.Of(problem))
        {
            writer.Write($"{separator}  \"{part.Key}\": ");
            separator = ",\n";
            if (part.Matrix is not { } matrix)
            {
                writer.Write(List(part.Vector));
            }
            else if (part.NeedsShape || (long)matrix.RowCount * matrix.ColumnCount <= Math.Max(SmallMatrix, (long)CellsPerEntry * matrix.NonzeroCount))
            {
                WriteLines(writer, "[", ProblemPart.DenseRows(matrix).Select(row => List([.. row])), "]");
            }
            else
            {
                WriteLines(writer, "{\"entries\": [", matrix.Entries.Select(e => $"[{e.Row}, {e.Column}, {NumberText.Format(e.Value)}]"), "]}");
            }
        }

        writer.Write("\n}\n");
    }

    private static string List(ImmutableArray<double> values) =>
        $"[{string.Join(", ", values.Select(value => double.IsFinite(value) ? NumberText.Format(value) : "null"))}]";

    private static void WriteLines(TextWriter writer, string opening, IEnumerable<string> lines, string closing)
    {
        writer.Write(opening);
        bool any = false;
        foreach (string line in lines)
        {
            writer.Write(any ? ",\n    " : "\n    ");
            writer.Write(line);
            any = true;
        }

        writer.Write(any ? $"\n  {closing}" : closing);
    }
}
