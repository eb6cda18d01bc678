using System.Buffers.Binary;
using LcpMilp.Formats.Binary;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads the tagged elements inside one variable of a MAT 5 file, in order.</summary>
/// <param name="stream">The variable's bytes.</param>
/// <param name="isBigEndian">The byte order of the file.</param>
/// <param name="room">The most bytes that the stream can hold, which bounds every allocation.</param>
internal sealed class Mat5Elements(Stream stream, bool isBigEndian, long room)
{
    public const int TagSize = 8;

    private int padding;

    public static uint Word(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public byte[] NextBytes(out uint type)
    {
        Span<byte> tag = stackalloc byte[TagSize];
        stream.ReadExactly(tag[..padding]);
        stream.ReadExactly(tag);
        type = Word(tag, isBigEndian);

        // Up to four bytes of data share the tag, and then their count shares the word of the type.
        if (type >> 16 is > 0 and uint count)
        {
            type &= 0xFFFF;
            padding = 0;
            return count <= 4 ? tag.Slice(4, (int)count).ToArray() : throw new InvalidDataException("an element has a wrong tag");
        }

        uint size = Word(tag[4..], isBigEndian);
        byte[] bytes = size <= room ? new byte[size] : throw new InvalidDataException($"an element declares {size} bytes, more than its variable has");
        stream.ReadExactly(bytes);
        padding = -bytes.Length & (TagSize - 1);
        return bytes;
    }

    /// <summary>MATLAB stores an array in the smallest type that holds its values, whatever its class.</summary>
    public double[] NextNumbers()
    {
        byte[] bytes = NextBytes(out uint type);
        var (kind, size) = type switch
        {
            1 => ('i', 1),
            2 => ('u', 1),
            3 => ('i', 2),
            4 => ('u', 2),
            5 => ('i', 4),
            6 => ('u', 4),
            7 => ('f', 4),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            _ => throw new InvalidDataException($"an element has the type {type}, which is not numeric"),
        };
        ReadLimits.RequireEntries(bytes.Length / size, "an element");
        return new ElementType(kind, size, isBigEndian).Decode(bytes);
    }

    /// <summary>Reads to the end, which is where a compressed stream compares its checksum.</summary>
    public void Finish()
    {
        Span<byte> rest = stackalloc byte[2 * TagSize];
        if (stream.ReadAtLeast(rest, rest.Length, throwOnEndOfStream: false) == rest.Length)
        {
            throw new InvalidDataException("a variable is longer than its contents");
        }
    }
}
