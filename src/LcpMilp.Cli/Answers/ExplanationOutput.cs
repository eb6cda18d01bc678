using System.Collections.Immutable;
using System.Text.Json;
using LcpMilp.Formats.Text;

namespace LcpMilp.Cli;

/// <summary>Prints an explanation as text or JSON.</summary>
internal static class ExplanationOutput
{
    /// <summary>Text shows this many members or variables; JSON has them all.</summary>
    private const int MostShown = 200;

    public static void WriteText(Explanation explanation, ImmutableArray<string> names, char letter, TextWriter output)
    {
        output.WriteLine(explanation);
        string[] lines =
        [
            .. explanation.Conflict.Select(member => member.ToString()),
            .. explanation.Varying.Select(j => names.ElementAtOrDefault(j) ?? $"{letter}[{j}]"),
        ];
        output.Write(lines.Length > 0 ? output.NewLine : "");
        foreach (string line in lines.Take(MostShown))
        {
            output.WriteLine($"  {VisibleText.Of(line)}");
        }

        output.Write(lines.Length > MostShown ? $"  and {lines.Length - MostShown} more, which --json lists{output.NewLine}" : "");
        output.Write(explanation.Hints.IsEmpty ? "" : output.NewLine);
        foreach (string hint in explanation.Hints)
        {
            output.WriteWrapped(hint, "hint: ");
        }
    }

    public static void WriteJson(Explanation explanation, ImmutableArray<string> names, TextWriter output) =>
        JsonOutput.WriteObject(output, json =>
    {
        json.WriteString("status", Names.Of(explanation.Status));
        json.WriteStartArray("conflict");
        foreach (var member in explanation.Conflict)
        {
            WriteEntry(json, member.KindName, member.Index, member.Name);
        }

        json.WriteEndArray();
        WriteFlag(json, "irreducible", explanation.Conflict.IsEmpty ? null : explanation.IsIrreducible);
        WriteFlag(json, "unique", explanation.IsUnique);
        json.WriteStartArray("varying");
        foreach (int j in explanation.Varying)
        {
            WriteEntry(json, null, j, names.ElementAtOrDefault(j));
        }

        json.WriteEndArray();
        json.WriteBoolean("varyingComplete", explanation.IsVaryingComplete);
        json.WriteStartArray("hints");
        foreach (string hint in explanation.Hints)
        {
            json.WriteStringValue(hint);
        }

        json.WriteEndArray();
        json.WriteString("reason", Names.Of(explanation.Reason));
    });

    private static void WriteFlag(Utf8JsonWriter json, string name, bool? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value switch { true => "true", false => "false", null => "null" });
    }

    private static void WriteEntry(Utf8JsonWriter json, string? kind, int index, string? name)
    {
        json.WriteStartObject();
        if (kind is not null)
        {
            json.WriteString("kind", kind);
        }

        json.WriteNumber("index", index);
        json.WriteString("name", name);
        json.WriteEndObject();
    }
}
