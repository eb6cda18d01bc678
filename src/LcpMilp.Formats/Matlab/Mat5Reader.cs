using System.Text;
using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads dense and sparse real arrays from a level 5 MAT-file, which is what save -v6 and -v7 write.</summary>
internal sealed class Mat5Reader(byte[] file)
{
    public const int HeaderSize = 128;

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
            using var elements = Open(offset);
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
        using var elements = Open(offset);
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

    private Mat5Elements Open(int offset) => new(file, offset, Mat5Elements.TagSize + SizeAt(offset), isBigEndian);
}
