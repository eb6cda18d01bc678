using System.Text;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>The names in the .col and .row files beside an .nl file.</summary>
internal static class NlNames
{
    /// <summary>The path without .nl or .nl.gz, to which the files that go with it add their own extension.</summary>
    public static string StubOf(string path)
    {
        string? extension = Array.Find([".nl", ".nl.gz"], each => path.EndsWith(each, StringComparison.OrdinalIgnoreCase));
        return path[..^(extension?.Length ?? 0)];
    }

    /// <summary>A list of the wrong length was left by another model, and is not used.</summary>
    public static ModelNames Read(string? path, NlHeader header, List<string> warnings)
    {
        if (path is null)
        {
            return ModelNames.None;
        }

        string[] Fitting(string extension, long count, long otherCount)
        {
            string[] names = Lines(StubOf(path) + extension);
            if (names.Length == 0 || names.Length == count || names.Length == otherCount)
            {
                return names;
            }

            warnings.Add($"its {extension} file is not used, as it has {names.Length} names and not {count}");
            return [];
        }

        string[] variables = Fitting(".col", header.Variables, header.Variables);
        string[] rows = Fitting(".row", (long)header.Rows + header.LogicalRows + header.Objectives, header.Rows);
        return new ModelNames(variables, rows);
    }

    private static string[] Lines(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return [];
        }

        var file = InputFile.Load(path);
        string text = InputFile.Naming(path, () => Encoding.UTF8.GetString(TextDecoder.ToUtf8(file.Bytes).Span));
        return text.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
    }
}
