using System.IO.Compression;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.NumPy;

/// <summary>Reads the named arrays of numpy.savez, or the one matrix of scipy.sparse.save_npz.</summary>
internal sealed class NpzReader(ZipArchive archive, int archiveLength) : IVariableSource
{
    private const string Extension = ".npy";

    public string Noun => "array";

    public IReadOnlyList<string> Names { get; } = [.. archive.Entries.Where(IsArray).Select(entry => entry.FullName[..^Extension.Length])];

    public static bool Recognises(ZipArchive archive) => archive.Entries.Any(IsArray);

    public ProblemParts Read(Request request)
    {
        if (Names.Contains("format") && Names.Contains("shape") && Names.Contains("data"))
        {
            var matrix = ReadSparse();
            return request.PartsOf(NpyReader.HoldsTruthValues(Opening("data")) ? matrix.AsTruthValues() : matrix);
        }

        var options = request.Options;
        if ((options.MatrixName ?? options.VectorName) is null)
        {
            RefuseMisspelt(Names);

            // numpy.savez(file, M, q) names its arrays by position.
            if (Names.Where(name => PartNames.BoundOf(name) is null).ToList() is ["arr_0", "arr_1"])
            {
                request = new Request(request.Role, options with { MatrixName = "arr_0", VectorName = "arr_1" });
            }
        }

        return new Variables(this, request).Select();
    }

    public NumberArray Read(string name, Role role) => ReadArray(name);

    public (long Rows, long Columns)? ShapeOf(string name)
    {
        try
        {
            return NpyReader.ReadShape(Opening(name));
        }
        catch (Exception error) when (error is InvalidProblemException or InvalidDataException)
        {
            return null;
        }
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Extension, StringComparison.Ordinal);

    private static void RefuseMisspelt(IEnumerable<string> names)
    {
        foreach (string name in names)
        {
            if ((Keys.Find(name) ?? PartNames.BoundOf(name)) is null && Keys.Nearest(name) is { } meant)
            {
                throw new InvalidProblemException($"unknown array {TextError.Quote(name)}; did you mean {meant}? To ignore it, give --m-name M");
            }
        }
    }

    private byte[] Extract(string name) =>
        Compression.Extract(archive.GetEntry(name + Extension) ?? throw new InvalidProblemException($"the array {name} is missing"), archiveLength);

    private ReadOnlySpan<byte> Opening(string name)
    {
        using var stream = archive.GetEntry(name + Extension)!.Open();
        byte[] bytes = new byte[2 * NpyReader.LongestHeader];
        return bytes.AsSpan(0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
    }

    private NumberArray ReadArray(string name)
    {
        byte[] bytes = Extract(name);
        try
        {
            return NpyReader.Read(bytes);
        }
        catch (InvalidProblemException error)
        {
            throw new InvalidProblemException($"{name}: {error.Message}");
        }
    }

    private double[] ReadVector(string name) => ReadArray(name).ToVector(name);

    private NumberArray ReadSparse()
    {
        if (ReadVector("shape") is not [var height, var width])
        {
            throw new InvalidProblemException("the sparse matrix does not have two dimensions");
        }

        int rows = ReadLimits.RequireOrder((long)height, "the matrix"), columns = ReadLimits.RequireOrder((long)width, "the matrix");
        string format = NpyReader.ReadWord(Extract("format"));
        return format switch
        {
            "csr" or "csc" => NumberArray.FromCompressed(rows, columns, format == "csr", ReadVector("indptr"), ReadVector("indices"), ReadVector("data")),
            "coo" => ReadCoordinates(rows, columns),
            _ => throw new InvalidProblemException($"the sparse format {TextError.Quote(format)} is not read; save the matrix after tocsr()"),
        };
    }

    private NumberArray ReadCoordinates(int rows, int columns)
    {
        double[] row = ReadVector("row"), column = ReadVector("col"), values = ReadVector("data");
        ProblemData.RequireLength(row.Length, values.Length, "row");
        ProblemData.RequireLength(column.Length, values.Length, "col");
        return NumberArray.FromEntries(
            rows, columns, [.. values.Select((value, k) => new MatrixEntry(NumberArray.Index(row[k], 0, rows), NumberArray.Index(column[k], 0, columns), value))]);
    }
}
