using System.Buffers.Binary;

namespace LcpMilp.Formats.Binary;

/// <summary>How a binary file stores a number.</summary>
/// <param name="Kind">'f' for floating point, 'i' for a signed and 'u' for an unsigned integer.</param>
/// <param name="Size">Its bytes.</param>
/// <param name="IsBigEndian">Whether the highest byte comes first.</param>
internal readonly record struct ElementType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsSupported => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double[] Decode(ReadOnlySpan<byte> bytes)
    {
        double[] values = new double[bytes.Length / Size];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = FromBits(Bits(bytes.Slice(i * Size, Size)));
        }

        return values;
    }

    private ulong Bits(ReadOnlySpan<byte> bytes)
    {
        if (Size == sizeof(ulong) && !IsBigEndian)
        {
            return BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        }

        ulong bits = 0;
        for (int k = 0; k < Size; k++)
        {
            bits = (bits << 8) | bytes[IsBigEndian ? k : Size - 1 - k];
        }

        return bits;
    }

    private double FromBits(ulong bits) => (Kind, Size) switch
    {
        ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
        ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
        ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
        ('u', _) => bits,
        _ => (double)((long)(bits << (64 - (8 * Size))) >> (64 - (8 * Size))),
    };
}
