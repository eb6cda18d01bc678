using LcpMilp.Formats.Models;
using LcpMilp.Modelling;

namespace LcpMilp.Formats;

/// <summary>Reads the models of other tools, and writes a formulation for any other solver. Numbers round-trip exactly.</summary>
public static class ModelFile
{
    /// <summary>Reads an .nl, LP or MPS file. The names of an .nl file come from the .col and .row files beside it.</summary>
    /// <exception cref="InvalidProblemException">The file is damaged, is no model, or holds something that cannot be solved.</exception>
    /// <exception cref="IOException">The file cannot be opened.</exception>
    public static ImportedModel Read(string path, ReadOptions? options = null)
    {
        ProblemFile.Read(InputFile.Load(path), null, options, out var model);
        return model ?? throw new InvalidProblemException($"{path}: this is no .nl, LP or MPS file; read it with ProblemFile.Read");
    }

    /// <summary>Whether a path can be written: it ends in .lp or .mps, in any letter case.</summary>
    public static bool HasKnownExtension(string path) => WriterFor(path) is not null;

    /// <summary>Writes the format that the extension names. The file appears whole or not at all.</summary>
    /// <exception cref="ArgumentException">The path ends in neither .lp nor .mps.</exception>
    public static void Write(Model model, string path, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        var lines = WriterFor(path) ?? throw new ArgumentException($"{path} must end in .lp or .mps", nameof(path));
        AtomicFile.Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            foreach (string line in lines(model))
            {
                cancellation.ThrowIfCancellationRequested();
                writer.WriteLine(line);
            }
        });
    }

    private static Func<Model, IEnumerable<string>>? WriterFor(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".lp" => LpFormat.Lines,
        ".mps" => MpsFormat.Lines,
        _ => null,
    };
}
