using System.Buffers.Binary;
using System.IO.Compression;
using LcpMilp.Formats.Binary;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads the tagged elements inside one variable of a MAT 5 file, in order.</summary>
internal sealed class Mat5Elements : IDisposable
{
    public const int TagSize = 8;

    private const uint MatrixElement = 14;
    private const uint CompressedElement = 15;

    /// <summary>The empty block with which zlib ends a flush. MATLAB sometimes stops there, and writes no checksum.</summary>
    private const uint FlushMark = 0x0000FFFF;

    private readonly Stream stream;
    private readonly bool isBigEndian;

    /// <summary>Null for a variable that has no checksum. ZLibStream does not notice a checksum that is cut off.</summary>
    private readonly uint? checksum;
    private readonly Adler32 sumSoFar = new();

    /// <summary>The bytes of the variable that have not been read, which bound every allocation.</summary>
    private long room = TagSize;
    private int padding;

    /// <summary>Opens a variable from its bytes, tag included.</summary>
    public Mat5Elements(byte[] file, int offset, int length, bool isBigEndian)
    {
        this.isBigEndian = isBigEndian;
        if (Word(file.AsSpan(offset), isBigEndian) == CompressedElement)
        {
            stream = new ZLibStream(new MemoryStream(file, offset + TagSize, length - TagSize), CompressionMode.Decompress);
            uint last = Word(file.AsSpan(offset + length - sizeof(uint)), isBigEndian: true);
            checksum = last == FlushMark ? null : last;
        }
        else
        {
            stream = new MemoryStream(file, offset, length);
        }

        byte[] tag = Take(TagSize);
        if (Word(tag, isBigEndian) != MatrixElement)
        {
            throw new InvalidDataException($"there is no variable at byte {offset}");
        }

        // A variable above the limit may be one that nobody asks for.
        room = Compression.RequireSize(Math.Min(Word(tag.AsSpan(sizeof(uint)), isBigEndian), ReadLimits.Bytes), length, "a variable");
    }

    /// <summary>Opens a field of a struct from its bytes, without the tag.</summary>
    public Mat5Elements(byte[] field, bool isBigEndian)
    {
        this.isBigEndian = isBigEndian;
        stream = new MemoryStream(field);
        room = field.Length;
    }

    /// <summary>Whether nothing is left, as in the field of a struct that was never set.</summary>
    public bool IsAtEnd => room == 0;

    public static uint Word(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);

    public byte[] NextBytes(out uint type)
    {
        var tag = Take(padding + TagSize).AsSpan(padding);
        type = Word(tag, isBigEndian);

        // Up to four bytes of data share the tag, and then their count shares the word of the type.
        if (type >> 16 is > 0 and uint count)
        {
            type &= 0xFFFF;
            padding = 0;
            return count <= 4 ? tag.Slice(4, (int)count).ToArray() : throw new InvalidDataException("an element has a wrong tag");
        }

        byte[] bytes = Take(Word(tag[4..], isBigEndian));
        padding = -bytes.Length & (TagSize - 1);
        return bytes;
    }

    /// <summary>MATLAB stores an array in the smallest type that holds its values, whatever its class.</summary>
    /// <param name="areTruthValues">
    /// Whether these are the entries of a sparse logical matrix, which MATLAB tags as doubles but stores as bytes.
    /// </param>
    public double[] NextNumbers(bool areTruthValues = false)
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
            9 when areTruthValues && !bytes.AsSpan().ContainsAnyExcept((byte)0, (byte)1) => ('u', 1),
            9 => ('f', 8),
            12 => ('i', 8),
            13 => ('u', 8),
            _ => throw new InvalidDataException($"an element has the type {type}, which is not numeric"),
        };
        ReadLimits.RequireEntries(bytes.Length / size, "an element");
        return new ElementType(kind, size, isBigEndian).Decode(bytes);
    }

    /// <summary>Checks that only padding is left, and that the checksum is right.</summary>
    public void Finish()
    {
        Take(Math.Min(room, padding));
        if (room > 0 || (checksum is { } expected && expected != sumSoFar.Value))
        {
            throw new InvalidDataException("a variable does not match its size or checksum");
        }
    }

    public void Dispose() => stream.Dispose();

    private byte[] Take(long count)
    {
        byte[] bytes = count <= room ? new byte[count]
            : throw new InvalidDataException($"an element declares {count} bytes, more than its variable has or the limit allows");
        stream.ReadExactly(bytes);
        sumSoFar.Append(bytes);
        room -= count;
        return bytes;
    }
}
