using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Json;
using LcpMilp.Formats.MatrixMarket;
using LcpMilp.Formats.NumPy;
using LcpMilp.Formats.Tables;

namespace LcpMilp.Formats;

/// <summary>
/// Reads problems from JSON, CSV and other tables, Excel, Matrix Market, NumPy, MATLAB, Siconos and Gambit files, and writes them.
/// Of an .nl, LP or MPS model it gives the <see cref="ImportedModel.Problem"/>.
/// </summary>
/// <remarks>
/// A format is recognised by its content. Bad content throws <see cref="InvalidProblemException"/> with the file, the place and the cause on one line,
/// and a file that cannot be opened throws <see cref="IOException"/>.
/// </remarks>
public static class ProblemFile
{
    private static readonly ReadOptions Defaults = new();

    /// <summary>Reads a problem of any kind from one file.</summary>
    public static Problem Read(string path, ReadOptions? options = null) => Read(InputFile.Load(path), null, options);

    /// <summary>Reads an LCP with M in one file and q in another. Their formats may differ.</summary>
    public static Problem ReadPair(string matrixPath, string vectorPath, ReadOptions? options = null) =>
        Read(InputFile.Load(matrixPath), InputFile.Load(vectorPath), options);

    /// <summary>Reads a problem from the rest of a stream, which stays open.</summary>
    /// <param name="stream">The content of a file.</param>
    /// <param name="name">What to call it in errors.</param>
    /// <param name="options">Settles what the content leaves open.</param>
    public static Problem ReadStream(Stream stream, string name, ReadOptions? options = null) => Read(InputFile.Load(stream, name), null, options);

    /// <summary>Whether the path has the extension of a format that can be read, for picking the problems out of a folder.</summary>
    public static bool HasKnownExtension(string path) =>
        ExtensionOf(ExtensionOf(path) == ".gz" ? path[..^3] : path)
            is ".json" or ".csv" or ".tsv" or ".txt" or ".xlsx" or ".xls" or ".mtx" or ".npy" or ".npz" or ".mat" or ".dat" or ".nfg"
            or ".nl" or ".lp" or ".mps" or ".qps";

    /// <summary>
    /// Writes a problem in the format of the path's extension: .json or .npz for any kind, and .csv, .tsv or .mtx for a plain LCP.
    /// Every number reads back exactly, and the file appears whole or not at all.
    /// </summary>
    /// <exception cref="InvalidProblemException">The extension is unknown, or its format cannot hold this problem.</exception>
    public static void Write(Problem problem, string path)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Lcp Plain() => problem as Lcp ?? throw new InvalidProblemException($"{path}: this format holds only M and q, not {problem.Kind}; use .json or .npz");
        AtomicFile.Write(path, ExtensionOf(path) switch
        {
            ".json" or "" => AsText(writer => JsonProblemWriter.Write(problem, writer)),
            ".csv" => AsText(writer => TableWriter.Write(Plain(), writer, ',')),
            ".tsv" => AsText(writer => TableWriter.Write(Plain(), writer, '\t')),
            ".mtx" => AsText(writer => MatrixMarketWriter.Write(Plain(), writer)),
            ".npz" => stream => NpzWriter.Write(problem, stream),
            var other => throw new InvalidProblemException($"{path}: {other} cannot be written; use .json, .csv, .tsv, .mtx or .npz"),
        });
    }

    /// <summary>Writes a problem as JSON.</summary>
    public static void WriteJson(Problem problem, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(writer);
        JsonProblemWriter.Write(problem, writer);
    }

    /// <summary>For a caller that sees only the problem, and so is told how that differs from a model that it came from.</summary>
    internal static Problem Read(InputFile first, InputFile? second, ReadOptions? options)
    {
        var problem = Read(first, second, options, out var model);
        if (model?.Differences is { } differences)
        {
            options?.OnWarning?.Invoke($"{first.Name}: the problem differs from the model: {differences}");
        }

        return problem;
    }

    internal static Problem Read(InputFile first, InputFile? second, ReadOptions? options, out ImportedModel? model)
    {
        var request = new Request(second is null ? Role.Problem : Role.Matrix, options ?? Defaults) { Path = first.Path };
        var parts = first.Read(request);
        model = parts.Model;
        if (second is null)
        {
            var whole = InputFile.Naming(first.Name, parts.ToProblem);
            PassOnWarnings(first, parts, request.Options);
            return whole;
        }

        var vectors = second.Read(new Request(Role.Vector, request.Options) { CommaIsNoSeparator = request.CommaIsNoSeparator });
        var problem = InputFile.Naming($"{first.Name} and {second.Name}", () =>
        {
            parts.TakeVectors(vectors, second.Name);
            return parts.ToProblem();
        });
        PassOnWarnings(first, parts, request.Options);
        PassOnWarnings(second, vectors, request.Options);
        return problem;
    }

    private static void PassOnWarnings(InputFile file, ProblemParts parts, ReadOptions options)
    {
        foreach (string warning in parts.Warnings)
        {
            options.OnWarning?.Invoke($"{file.Name}: {warning.ReplaceLineEndings(" ")}");
        }
    }

    private static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static Action<Stream> AsText(Action<TextWriter> write) => stream =>
    {
        using var writer = new StreamWriter(stream, leaveOpen: true);
        write(writer);
    };
}
