using System.Text.Json;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Json;
using LcpMilp.Formats.Tables;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats;

/// <summary>Reads the JSON or CSV that lcp solve writes, or a bare vector in any format.</summary>
internal static class AnswerFile
{
    public static Answer Read(InputFile file, ReadOptions options) => InputFile.Naming(file.Name, () =>
    {
        var request = new Request(Role.Vector, new ReadOptions { VectorName = "z", DecimalMark = options.DecimalMark });
        if (!FormatDetector.IsBinary(file.Bytes))
        {
            var text = TextDecoder.ToUtf8(file.Bytes);
            if (FormatDetector.IsJson(text.Span))
            {
                return JsonCursor.Read(text.Span, ReadJson);
            }

            if (ReadColumns(DelimitedText.Read(new PlainText(text), request)) is { } named)
            {
                return named;
            }
        }

        var vector = FormatDetector.Read(file.Bytes, file.Name, request)[Keys.Q] ?? throw new InvalidProblemException("there is no vector in it");
        return new Answer { Points = { (vector.ToVector("z"), null) } };
    });

    private static Answer ReadJson(ref JsonCursor json)
    {
        var answer = new Answer();
        ReadValue(ref json, answer);
        return answer.Status is not null || answer.Points.Count > 0
            ? answer
            : throw json.Error("this is no answer: it has no status, z, x, solutions or equilibria");
    }

    private static void ReadValue(ref JsonCursor json, Answer answer)
    {
        if (json.Token != JsonTokenType.StartObject)
        {
            answer.Points.Add((Vector(ref json, "z"), null));
            return;
        }

        double[]? point = null, y = null;
        int listed = answer.Points.Count;
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string key = json.Text().Trim().ToLowerInvariant();
            switch (key, json.Next())
            {
                case ("z" or "x", not JsonTokenType.Null):
                    point = point is null ? Vector(ref json, key) : throw json.Error("there are two points in one object");
                    break;
                case ("y", not JsonTokenType.Null):
                    y = Vector(ref json, key);
                    break;
                case ("ray", not JsonTokenType.Null):
                    answer.Ray = Vector(ref json, key);
                    break;
                case ("status", JsonTokenType.String):
                    answer.Status = json.Text();
                    break;
                case ("objective", _) when json.TryNumber(out double objective):
                    answer.Objective = objective;
                    break;
                case ("solutions" or "equilibria", JsonTokenType.StartArray):
                    while (json.Next() != JsonTokenType.EndArray)
                    {
                        ReadValue(ref json, answer);
                    }

                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        // A list of solutions repeats its first at the top, and a result without a point has an empty one.
        bool isRepeat = answer.Points.Count > listed && answer.Points[listed].Point.AsSpan().SequenceEqual(point);
        if (point is not null && !isRepeat && (point.Length > 0 || answer.Status is "solved" or "optimal"))
        {
            answer.Points.Add((point, y));
        }
    }

    private static double[] Vector(ref JsonCursor json, string key) => JsonArrayReader.Read(ref json, key).ToVector(key);

    /// <summary>Reads a table with a header that names z or x, or gives null.</summary>
    private static Answer? ReadColumns(Table table)
    {
        var header = table.Rows.Count > 0 ? table.Rows[0] : default;
        int Column(string name) =>
            Enumerable.Range(0, header.Length).FirstOrDefault(column => name.Equals(table.Text(header, column), StringComparison.OrdinalIgnoreCase), -1);

        if (Column("status") == 0 && table.Rows.Count == 2)
        {
            return new Answer { Status = table.Text(table.Rows[1], 0) };
        }

        int point = Math.Max(Column("z"), Column("x")), y = Column("y"), solution = Column("solution");
        if (point < 0 || header.Numbers > 0 || header.Length == 1)
        {
            return null;
        }

        // The player with fewer strategies has empty cells at the end.
        double[] Values(IEnumerable<TableRow> rows, int column) =>
            [.. rows.Reverse().SkipWhile(row => y >= 0 && table.IsEmpty(row, column)).Reverse().Select(row => table.RequireNumber(row, column))];

        var answer = new Answer { Ray = Column("ray") is >= 0 and var ray ? Values(table.Rows.Skip(1), ray) : null };
        foreach (var rows in table.Rows.Skip(1).GroupBy(row => solution < 0 ? 0 : table.RequireNumber(row, solution)))
        {
            answer.Points.Add((Values(rows, point), y < 0 ? null : Values(rows, y)));
        }

        return answer;
    }
}
