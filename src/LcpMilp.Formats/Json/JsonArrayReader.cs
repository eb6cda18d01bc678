using System.Text.Json;
using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Json;

/// <summary>Reads a vector or matrix: a number, a list of numbers, a list of rows, or {"entries": [[row, column, value], ...]}.</summary>
internal static class JsonArrayReader
{
    private const string EntriesKey = "entries";

    /// <summary>Fewer entries do not repay loading the faster scanner.</summary>
    private const int ManyEntries = 5000;

    public static NumberArray Read(ref JsonCursor json, string key)
    {
        if (json.Token == JsonTokenType.StartObject)
        {
            return ReadSparse(ref json, key);
        }

        if (json.Token != JsonTokenType.StartArray)
        {
            // MATLAB's jsonencode writes a 1 by 1 array as a plain number.
            return json.TryNumber(out _)
                ? NumberArray.FromVector([Number(ref json, key, -1, 0)])
                : throw json.Error($"{key} must be a list of numbers, but it is {json.Shown}");
        }

        var values = new NumberList();
        if (json.Next() != JsonTokenType.StartArray)
        {
            int length = ReadRow(ref json, key, -1, values);
            return values.ToRows(length, Math.Min(length, 1));
        }

        return ReadRows(ref json, key, values);
    }

    /// <summary>Looks ahead, on a copy of the cursor, for an object that opens with its entries.</summary>
    public static bool IsSparse(JsonCursor json) => json.Token == JsonTokenType.StartObject && NextIsEntries(ref json);

    private static bool NextIsEntries(ref JsonCursor json) =>
        json.Next() == JsonTokenType.PropertyName && json.Text().Trim().Equals(EntriesKey, StringComparison.OrdinalIgnoreCase);

    private static NumberArray ReadRows(ref JsonCursor json, string key, NumberList values)
    {
        int rows = 0, width = 0;
        for (; json.Token != JsonTokenType.EndArray; json.Next(), rows++)
        {
            if (json.Token != JsonTokenType.StartArray)
            {
                throw json.Error($"{key}[{rows}] must be a row like those before it, but it is {json.Shown}");
            }

            json.Next();
            int length = ReadRow(ref json, key, rows, values);
            if (rows > 0 && length != width)
            {
                throw json.Error($"{key}[{rows}] has {Counted.Of(length, "entry")}, but {key}[0] has {width}");
            }

            width = length;
        }

        return values.ToRows(rows, width);
    }

    private static int ReadRow(ref JsonCursor json, string key, int row, NumberList values)
    {
        int length = 0;
        for (; json.Token != JsonTokenType.EndArray; json.Next())
        {
            values.Add(Number(ref json, key, row, length++));
        }

        return length;
    }

    private static double Number(ref JsonCursor json, string key, int row, int index)
    {
        bool isNumber = json.TryNumber(out double value);
        if (isNumber && double.IsFinite(value))
        {
            return value;
        }

        if (Keys.NoBound(key) is { } infinity && (json.Token == JsonTokenType.Null || value == infinity))
        {
            return infinity;
        }

        string place = row < 0 ? $"{key}[{index}]" : $"{key}[{row}][{index}]";
        throw json.Error(isNumber ? $"{place} is {ProblemData.Describe(value)}" : $"{place} must be a number, but it is {json.Shown}");
    }

    private static NumberArray ReadSparse(ref JsonCursor json, string key)
    {
        if (!NextIsEntries(ref json) || json.Next() != JsonTokenType.StartArray)
        {
            throw json.Error($"{key} must be a list of rows or {{\"entries\": [[row, column, value], ...]}}, but it has {json.Shown}");
        }

        string name = $"{key}.{EntriesKey}";
        List<MatrixEntry> entries = [];
        while (json.Next() != JsonTokenType.EndArray)
        {
            ReadLimits.RequireEntries(entries.Count + 1, key);
            entries.Add(ReadEntry(ref json, name, entries.Count));
            if (entries.Count == ManyEntries)
            {
                // Growing by doubling would touch three times the memory.
                entries.EnsureCapacity(Math.Min(entries.Count + json.MostEntriesAhead(), ReadLimits.Entries));
            }

            if (entries.Count >= ManyEntries)
            {
                json.ReadPlainEntries(entries);
            }
        }

        return json.Next() == JsonTokenType.EndObject
            ? NumberArray.FromEntriesAlone(entries)
            : throw json.Error($"{key} has the key {json.Shown}, but a sparse matrix has one list of entries and nothing else");
    }

    private static MatrixEntry ReadEntry(ref JsonCursor json, string name, int index)
    {
        if (json.Token == JsonTokenType.StartArray && json.Next() != JsonTokenType.EndArray)
        {
            int row = Index(ref json, name, index, 0);
            if (json.Next() != JsonTokenType.EndArray)
            {
                int column = Index(ref json, name, index, 1);
                if (json.Next() != JsonTokenType.EndArray)
                {
                    double value = Number(ref json, name, index, 2);
                    if (json.Next() == JsonTokenType.EndArray)
                    {
                        return new MatrixEntry(row, column, value);
                    }
                }
            }
        }

        throw json.Error($"{name}[{index}] must be [row, column, value]");
    }

    private static int Index(ref JsonCursor json, string name, int entry, int position)
    {
        double value = Number(ref json, name, entry, position);
        return value is >= 0 and < ReadLimits.Order && double.IsInteger(value)
            ? (int)value
            : throw json.Error($"{name}[{entry}] has the index {json.Shown}, but an index is a whole number from 0 to {ReadLimits.Order - 1}");
    }
}
