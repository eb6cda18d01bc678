using LcpMilp.Files;
using LcpMilp.Formats.Json;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats;

/// <summary>Reads and writes problems.</summary>
public static class ProblemFile
{
    /// <summary>Reads a problem of any kind from one file.</summary>
    public static Problem Read(string path) => Read(InputFile.Load(path));

    /// <summary>Reads a problem from the rest of a stream.</summary>
    public static Problem Read(Stream stream, string name) => Read(InputFile.Load(stream, name));

    /// <summary>Whether the path has the extension of a format that can be read, for picking the problems out of a folder.</summary>
    public static bool HasKnownExtension(string path) => Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes a problem. The file appears whole or not at all.</summary>
    public static void Write(Problem problem, string path) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream);
        WriteJson(problem, writer);
    });

    /// <summary>Writes a problem as JSON.</summary>
    public static void WriteJson(Problem problem, TextWriter writer) => JsonProblemWriter.Write(problem, writer);

    private static Problem Read(InputFile input) => input.Read(file => JsonCursor.Read(TextDecoder.ToUtf8(file.Bytes), JsonProblemReader.Read).ToProblem());
}
