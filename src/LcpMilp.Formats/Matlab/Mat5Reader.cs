using System.IO.Compression;
using System.Text;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads dense and sparse real arrays from a level 5 MAT-file, which is what save -v6 and -v7 write.</summary>
internal sealed class Mat5Reader(byte[] file)
{
    public const int HeaderSize = 128;

    private const uint MatrixElement = 14;
    private const uint CompressedElement = 15;
    private const uint SparseClass = 5;
    private const uint LastNumericClass = 15;
    private const uint OpaqueClass = 17;
    private const uint ComplexFlag = 0x800;

    private readonly bool isBigEndian = file[HeaderSize - 2] == 'M';

    public ProblemParts Read(Request request)
    {
        Dictionary<string, int> offsets = [];
        for (int offset = HeaderSize; offset < file.Length; offset += Mat5Elements.TagSize + SizeAt(offset))
        {
            using var stream = Open(offset, out var elements);
            if (ReadHeading(elements).Name is { Length: > 0 } name)
            {
                offsets[name] = offset;
            }
        }

        return new Variables([.. offsets.Keys], (name, _) => ReadArray(offsets[name])).Select(request);
    }

    private static (uint Flags, double[] Shape, string Name) ReadHeading(Mat5Elements elements)
    {
        uint flags = elements.NextNumbers() is [var first, ..] ? (uint)first : throw new InvalidDataException("a variable has no class");

        // Strings, tables and other objects have no shape.
        double[] shape = (flags & 0xFF) == OpaqueClass ? [] : elements.NextNumbers();
        return (flags, shape, Encoding.UTF8.GetString(elements.NextBytes(out _)));
    }

    private NumberArray ReadArray(int offset)
    {
        using var stream = Open(offset, out var elements);
        var (flags, shape, name) = ReadHeading(elements);
        MatlabArray.RequireRealMatrix(name, isNumeric: (flags & 0xFF) is >= SparseClass and <= LastNumericClass, (flags & ComplexFlag) != 0, shape.Length);
        int rows = ReadLimits.RequireOrder((long)shape[0], name), columns = ReadLimits.RequireOrder((long)shape[1], name);
        NumberArray array;
        if ((flags & 0xFF) == SparseClass)
        {
            double[] indices = elements.NextNumbers(), starts = elements.NextNumbers();
            array = NumberArray.FromCompressed(rows, columns, byRow: false, starts, indices, elements.NextNumbers());
        }
        else
        {
            int count = ReadLimits.RequireShape(rows, columns, name);
            double[] values = elements.NextNumbers();
            ProblemData.RequireLength(values.Length, count, name);
            array = NumberArray.FromColumnMajor(rows, columns, values);
        }

        elements.Finish();
        return array;
    }

    private int SizeAt(int offset)
    {
        long left = file.Length - offset - Mat5Elements.TagSize;
        return left >= 0 && Mat5Elements.Word(file.AsSpan(offset + 4), isBigEndian) is var size && size <= left
            ? (int)size
            : throw new InvalidDataException($"the variable at byte {offset} runs past the end");
    }

    private Stream Open(int offset, out Mat5Elements elements)
    {
        int size = SizeAt(offset);
        uint type = Mat5Elements.Word(file.AsSpan(offset), isBigEndian);
        Stream stream = new MemoryStream(file, offset + Mat5Elements.TagSize, size);
        if (type == CompressedElement)
        {
            stream = new ZLibStream(stream, CompressionMode.Decompress);
            Span<byte> tag = stackalloc byte[Mat5Elements.TagSize];
            stream.ReadExactly(tag);
            type = Mat5Elements.Word(tag, isBigEndian);

            // A variable above the limit may be one that nobody asks for.
            size = Compression.RequireSize(Math.Min(Mat5Elements.Word(tag[4..], isBigEndian), ReadLimits.Bytes), size, "a variable");
        }

        elements = new Mat5Elements(stream, isBigEndian, size);
        return type == MatrixElement ? stream : throw new InvalidDataException($"there is no variable at byte {offset}");
    }
}
