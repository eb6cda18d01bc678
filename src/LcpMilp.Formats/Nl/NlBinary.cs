using System.Buffers.Binary;
using System.Text;

namespace LcpMilp.Formats.Nl;

/// <summary>The binary form after its header: keys of one byte, integers of four and doubles of eight, in either byte order.</summary>
internal sealed class NlBinary(ReadOnlyMemory<byte> bytes, int start, bool isBigEndian) : NlInput
{
    private int position = start;

    public override int Remaining => bytes.Length - position;

    public override char? TryKey() => position < bytes.Length ? (char)bytes.Span[position++] : null;

    public override int Integer(string what)
    {
        var item = Take(sizeof(int), what);
        return isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(item) : BinaryPrimitives.ReadInt32LittleEndian(item);
    }

    public override double Real(string what)
    {
        var item = Take(sizeof(double), what);
        double value = isBigEndian ? BinaryPrimitives.ReadDoubleBigEndian(item) : BinaryPrimitives.ReadDoubleLittleEndian(item);
        return double.IsNaN(value) ? throw Error($"{what} is NaN") : value;
    }

    public override int Short(string what)
    {
        var item = Take(sizeof(short), what);
        return isBigEndian ? BinaryPrimitives.ReadInt16BigEndian(item) : BinaryPrimitives.ReadInt16LittleEndian(item);
    }

    public override string Name(string what) => Encoding.UTF8.GetString(Take(Count($"the length of {what}"), what));

    public override void SkipString() => Name("a string");

    public override void EndRecord()
    {
        // Records have no separator here.
    }

    public override InvalidProblemException Error(string cause) => new($"byte {position}: {cause}");

    private ReadOnlySpan<byte> Take(int length, string what)
    {
        if (length > Remaining)
        {
            throw EndsEarly(what);
        }

        position += length;
        return bytes.Span.Slice(position - length, length);
    }
}
