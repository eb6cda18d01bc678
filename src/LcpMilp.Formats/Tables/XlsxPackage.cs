using System.IO.Compression;
using LcpMilp.Formats.Binary;

namespace LcpMilp.Formats.Tables;

/// <summary>
/// Makes up for two gaps in ExcelDataReader: it checks neither sizes nor checksums, and it reads an error value as an empty cell.
/// </summary>
internal static class XlsxPackage
{
    private static ReadOnlySpan<byte> ErrorType => " t=\"e\""u8;

    private static ReadOnlySpan<byte> TextType => " t=\"str\""u8;

    /// <summary>The checked workbook, in which a cell such as #DIV/0! holds that text.</summary>
    public static byte[] Prepare(ZipArchive archive, byte[] bytes)
    {
        Compression.RequireSize(archive.Entries.Sum(entry => entry.Length), bytes.Length, "the workbook");
        bool hasErrorValues = false;
        foreach (var entry in archive.Entries)
        {
            hasErrorValues |= Compression.Extract(entry, bytes.Length).AsSpan().IndexOf(ErrorType) >= 0 && IsSheet(entry);
        }

        return hasErrorValues ? WithErrorsAsText(archive, bytes.Length) : bytes;
    }

    private static bool IsSheet(ZipArchiveEntry entry) => entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase);

    private static byte[] WithErrorsAsText(ZipArchive archive, int archiveLength)
    {
        using var memory = new MemoryStream();
        using (var copy = new ZipArchive(memory, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in archive.Entries)
            {
                using var stream = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                ReadOnlySpan<byte> rest = Compression.Extract(entry, archiveLength);
                while (IsSheet(entry) && rest.IndexOf(ErrorType) is >= 0 and int at)
                {
                    stream.Write(rest[..at]);
                    stream.Write(TextType);
                    rest = rest[(at + ErrorType.Length)..];
                }

                stream.Write(rest);
            }
        }

        return memory.ToArray();
    }
}
