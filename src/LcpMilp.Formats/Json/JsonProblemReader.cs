using System.Text.Json;
using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Json;

/// <summary>Reads the JSON object that holds a problem of any kind.</summary>
internal static class JsonProblemReader
{
    /// <summary>Keys that may hold a remark for people.</summary>
    private static readonly string[] Remarks = ["name", "comment", "description"];

    public static ProblemParts Read(ReadOnlySpan<byte> text, Request request) => JsonCursor.Read(text, (ref json) => Read(ref json, request));

    private static ProblemParts Read(ref JsonCursor json, Request request)
    {
        if (json.Token == JsonTokenType.StartArray || (request.Role != Role.Problem && JsonArrayReader.IsSparse(json)))
        {
            return request.PartsOf(JsonArrayReader.Read(ref json, request.Role == Role.Vector ? Keys.Q : Keys.M));
        }

        if (json.Token != JsonTokenType.StartObject)
        {
            throw json.Error($"a problem is an object such as {{\"M\": [[1]], \"q\": [-1]}}, but this is {json.Shown}");
        }

        var parts = new ProblemParts();
        while (json.Next() == JsonTokenType.PropertyName)
        {
            string name = json.Text().Trim();
            if ((Keys.Find(name) ?? PartNames.BoundOf(name)) is { } key)
            {
                ReadPart(ref json, key, parts);
            }
            else if (Remarks.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                json.Skip();
            }
            else
            {
                string hint = Keys.Nearest(name) is { } meant ? $"did you mean {meant}?" : $"the keys are {string.Join(", ", Keys.All)}";
                throw json.Error($"unknown key {json.Shown}; {hint}");
            }
        }

        return parts;
    }

    private static void ReadPart(ref JsonCursor json, string key, ProblemParts parts)
    {
        if (parts[key] is not null)
        {
            throw json.Error($"{key} is given twice");
        }

        // A null in place of all lower bounds could mean zeros or none, so only the clear cases count as left out.
        bool mayBeNull = key is Keys.Objective or Keys.Upper or Keys.RowLower or Keys.RowUpper or Keys.Integers or Keys.Quadratic
            or Keys.FrictionIndex;
        if (json.Next() != JsonTokenType.Null || !mayBeNull)
        {
            parts.Add(key, JsonArrayReader.Read(ref json, key));
        }
    }
}
