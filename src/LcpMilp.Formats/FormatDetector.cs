using System.Text;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using LcpMilp.Formats.Gambit;
using LcpMilp.Formats.Import;
using LcpMilp.Formats.Json;
using LcpMilp.Formats.Matlab;
using LcpMilp.Formats.MatrixMarket;
using LcpMilp.Formats.NumPy;
using LcpMilp.Formats.Siconos;
using LcpMilp.Formats.Tables;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats;

/// <summary>Hands a file to its reader. The content decides; the extension only words the complaint about a file that is not what it claims.</summary>
internal static class FormatDetector
{
    /// <summary>How far into a text its banner is looked for.</summary>
    private const int OpeningLength = 4096;

    private enum Container
    {
        None,
        Npy,
        Zip,
        Xls,
        Mat5,
        Mat73,
        Gzip,
    }

    public static bool IsBinary(byte[] bytes) => ContainerOf(bytes) != Container.None;

    /// <summary>Whether the first thing after any blanks and comment lines is a bracket.</summary>
    public static bool IsJson(ReadOnlySpan<byte> text)
    {
        text = text.TrimStart(" \t\n"u8);
        while (text is [(byte)'#', ..] or [(byte)'/', (byte)'/', ..] && text.IndexOf((byte)'\n') is >= 0 and int end)
        {
            text = text[end..].TrimStart(" \t\n"u8);
        }

        return text is [(byte)'{' or (byte)'[', ..] or [(byte)'/', (byte)'*', ..];
    }

    public static ProblemParts Read(byte[] bytes, string name, Request request)
    {
        if (IsBinary(bytes))
        {
            return ReadBinary(bytes, name, request);
        }

        if (ModelFormats.TryReadBinary(bytes, request) is { } model)
        {
            return model;
        }

        var text = TextDecoder.ToUtf8(RefuseOtherBinary(bytes, name));
        return IsJson(text.Span) || HasExtension(name, ".json") ? JsonProblemReader.Read(text.Span, request) : ReadText(text, name, request);
    }

    private static bool HasExtension(string name, string extension) => name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static Container ContainerOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [(byte)'P', (byte)'K', 3 or 5, ..] => Container.Zip,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Container.Xls,
        [0x1F, 0x8B, ..] and { Length: > sizeof(ulong) } => Container.Gzip,
        _ when bytes.StartsWith(NpyReader.Magic) => Container.Npy,
        { Length: >= Mat5Reader.HeaderSize } => bytes[(Mat5Reader.HeaderSize - 4)..] switch
        {
            [0, 1, (byte)'I', (byte)'M', ..] or [1, 0, (byte)'M', (byte)'I', ..] => Container.Mat5,
            [0, 2, (byte)'I', (byte)'M', ..] => Container.Mat73,
            _ => Container.None,
        },
        _ => Container.None,
    };

    private static byte[] RefuseOtherBinary(byte[] bytes, string name)
    {
        ForeignFormats.Refuse(bytes);
        return HasExtension(name, ".mat") && bytes.AsSpan().Contains((byte)0)
            ? throw new InvalidProblemException("this is no MAT-file of version 5 to 7.3, or it is damaged; use save -v7")
            : bytes;
    }

    private static ProblemParts ReadBinary(byte[] bytes, string name, Request request)
    {
        try
        {
            return ContainerOf(bytes) switch
            {
                Container.Npy => request.PartsOf(NpyReader.Read(bytes)),
                Container.Zip => ReadZip(bytes, request),
                Container.Xls => WorkbookReader.Read(bytes, request),
                Container.Mat5 => new Mat5Reader(bytes).Read(request),
                Container.Mat73 => new Mat73Reader(bytes).Read(request),
                _ => ReadGzip(bytes, name, request),
            };
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException || IsFromLibrary(error, bytes))
        {
            throw new InvalidProblemException($"the file is damaged or cut short: {error.Message.ReplaceLineEndings(" ").TrimEnd('.')}");
        }
    }

    /// <summary>The libraries for HDF5, zip and Excel throw all manner of exceptions on a damaged file.</summary>
    private static bool IsFromLibrary(Exception error, byte[] bytes) =>
        error is not InvalidProblemException && ContainerOf(bytes) is Container.Zip or Container.Xls or Container.Mat73;

    private static ProblemParts ReadGzip(byte[] bytes, string name, Request request) =>
        Compression.Gunzip(bytes) is var inner && ContainerOf(inner) != Container.Gzip
            ? Read(inner, HasExtension(name, ".gz") ? name[..^3] : name, request)
            : throw new InvalidProblemException("the file is compressed more than once; unpack it first");

    private static ProblemParts ReadZip(byte[] bytes, Request request)
    {
        using var archive = Compression.OpenZip(bytes);
        if (NpzReader.Recognises(archive))
        {
            return new NpzReader(archive, bytes.Length).Read(request);
        }

        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.OrdinalIgnoreCase)))
        {
            throw ForeignFormats.RefusalOf(archive);
        }

        return WorkbookReader.Read(XlsxPackage.Prepare(archive, bytes), request);
    }

    private static ProblemParts ReadText(ReadOnlyMemory<byte> utf8, string name, Request request)
    {
        var text = new PlainText(utf8);
        string opening = Encoding.UTF8.GetString(utf8.Span[..Math.Min(utf8.Length, OpeningLength)]);
        if (ModelFormats.TryReadText(utf8, opening, name, request) is { } model)
        {
            return model;
        }

        if (opening.IndexOf("%MatrixMarket", StringComparison.OrdinalIgnoreCase) is >= 0 and int banner)
        {
            return request.PartsOf(MatrixMarketReader.Read(text, opening, banner));
        }

        if (opening.TrimStart().StartsWith("NFG 1", StringComparison.Ordinal) || HasExtension(name, ".nfg"))
        {
            return NfgReader.Read(Encoding.UTF8.GetString(utf8.Span));
        }

        // Without its banner, or in Octave's notation, a list of entries would pass for a table.
        if (HasExtension(name, ".mtx") || opening.Contains("\n# type: sparse", StringComparison.Ordinal) || opening.AsSpan().Count("# name: ") > 1)
        {
            throw TextError.At(1, HasExtension(name, ".mtx") ? "the %%MatrixMarket banner is missing" : "this is Octave's text format; use save -v7");
        }

        return request.Role == Role.Problem && SiconosReader.Recognises(text)
            ? SiconosReader.Read(text)
            : TableReader.Read(DelimitedText.Read(text, request), request);
    }
}
