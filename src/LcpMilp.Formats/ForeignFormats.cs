using System.IO.Compression;

namespace LcpMilp.Formats;

/// <summary>Formats that users are likely to hold and that are not read. Each is refused by its name, with what to do instead.</summary>
internal static class ForeignFormats
{
    private const string Unpack = "; unpack it first, or use gzip";

    public static void Refuse(ReadOnlySpan<byte> bytes)
    {
        if (Describe(bytes) is { } description)
        {
            throw new InvalidProblemException($"this is {description}");
        }
    }

    public static InvalidProblemException RefusalOf(ZipArchive archive) => new(archive.GetEntry("content.xml") is null
        ? "this zip archive is neither an .xlsx workbook nor an .npz file"
        : "this is an OpenDocument file; save the sheet as .xlsx or .csv");

    private static string? Describe(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x80, >= 2 and <= 5, ..] => "a Python pickle, which is never loaded; use numpy.savez",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] when bytes.IndexOf("fclib_"u8) >= 0 =>
            "an FCLIB friction-contact problem, which is not read; make it an LCP by giving its friction cones flat sides",
        [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => "HDF5, but no MAT-file; in MATLAB or Octave use save -v7",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "compressed with xz" + Unpack,
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with Zstandard" + Unpack,
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7-Zip archive" + Unpack,
        [(byte)'B', (byte)'Z', (byte)'h', _, .. var rest] when rest.StartsWith("1AY&SY"u8) => "compressed with bzip2" + Unpack,
        _ when bytes.StartsWith("HDF5-based Julia Data Format"u8) => "a Julia JLD2 file; write M and q with writedlm, NPZ.jl or MAT.jl",
        _ when bytes.StartsWith("RDX"u8) && bytes[3..] is [_, (byte)'\n', ..] => "an R workspace; use write.csv or Matrix::writeMM",
        _ when bytes.StartsWith("X\n\0\0\0"u8) => "an R object; use write.csv or Matrix::writeMM",
        _ when bytes.StartsWith("PAR1"u8) && bytes.EndsWith("PAR1"u8) => "a Parquet file; save the table as .csv",
        _ when bytes.StartsWith("%PDF-"u8) => "a PDF document; save the table as .csv or .xlsx",
        _ when bytes.StartsWith("EFG 2 "u8) => "a Gambit game in extensive form; export it from Gambit as .nfg",
        _ => null,
    };
}
