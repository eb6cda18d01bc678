using System.IO.Compression;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.NumPy;

/// <summary>Reads the named arrays of numpy.savez, or the one matrix of scipy.sparse.save_npz.</summary>
internal sealed class NpzReader(ZipArchive archive, int archiveLength)
{
    private const string Extension = ".npy";

    public static bool Recognises(ZipArchive archive) => archive.Entries.Any(IsArray);

    public ProblemParts Read(Request request)
    {
        List<string> names = [.. archive.Entries.Where(IsArray).Select(entry => entry.FullName[..^Extension.Length])];
        if (names.Contains("format") && names.Contains("shape") && names.Contains("data"))
        {
            return request.PartsOf(ReadSparse());
        }

        var options = request.Options;
        if ((options.MatrixName ?? options.VectorName) is null)
        {
            RefuseMisspelt(names);

            // numpy.savez(file, M, q) names its arrays by position.
            request = names is ["arr_0", "arr_1"] ? new Request(request.Role, options with { MatrixName = names[0], VectorName = names[1] }) : request;
        }

        return new Variables(names, (name, _) => ReadArray(name), "array").Select(request);
    }

    private static bool IsArray(ZipArchiveEntry entry) => entry.FullName.EndsWith(Extension, StringComparison.Ordinal);

    private static void RefuseMisspelt(List<string> names)
    {
        foreach (string name in names)
        {
            if (Keys.Find(name) is null && Keys.Nearest(name) is { } meant)
            {
                throw new InvalidProblemException($"unknown array {TextError.Quote(name)}; did you mean {meant}? To ignore it, give --m-name M");
            }
        }
    }

    private byte[] Extract(string name) =>
        Compression.Extract(archive.GetEntry(name + Extension) ?? throw new InvalidProblemException($"the array {name} is missing"), archiveLength);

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
