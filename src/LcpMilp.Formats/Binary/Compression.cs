using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace LcpMilp.Formats.Binary;

/// <summary>Expands compressed data within the limits, and checks it.</summary>
internal static class Compression
{
    /// <summary>Deflate cannot shrink anything by more than this factor.</summary>
    private const long BestRatio = 1032;

    /// <summary>Refuses a declared size that this many compressed bytes cannot expand to, before it is allocated.</summary>
    public static int RequireSize(long declared, long compressed, string what) =>
        declared is >= 0 and <= ReadLimits.Bytes && declared <= BestRatio * compressed
            ? (int)declared
            : throw new InvalidProblemException(
                $"{what} declares {declared} bytes, which is more than {(declared > ReadLimits.Bytes ? $"the limit of {ReadLimits.Bytes}" : "the file can hold")}");

    public static ZipArchive OpenZip(byte[] bytes) => new(new MemoryStream(bytes), ZipArchiveMode.Read);

    public static byte[] Extract(ZipArchiveEntry entry, int archiveLength)
    {
        byte[] bytes = new byte[RequireSize(entry.Length, Math.Min(entry.CompressedLength, archiveLength), entry.FullName)];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidProblemException($"{entry.FullName} is damaged: its checksum is wrong");
    }

    /// <summary>Expands a gzip file, whose last eight bytes give its checksum and size.</summary>
    public static byte[] Gunzip(byte[] compressed)
    {
        uint declared = BinaryPrimitives.ReadUInt32LittleEndian(compressed.AsSpan(^sizeof(uint)));
        byte[] bytes = new byte[RequireSize(declared, compressed.Length, "the gzip data")];
        using var stream = new GZipStream(new MemoryStream(compressed), CompressionMode.Decompress);
        stream.ReadExactly(bytes);
        return stream.ReadByte() < 0 && Crc32.HashToUInt32(bytes) == BinaryPrimitives.ReadUInt32LittleEndian(compressed.AsSpan(^sizeof(ulong)))
            ? bytes
            : throw new InvalidDataException("the gzip data does not match its size or checksum");
    }
}
