using System.Text;
using LcpMilp.Formats.Arrays;

namespace LcpMilp.Formats.Matlab;

/// <summary>Reads dense and sparse real arrays from a level 5 MAT-file, which is what save -v6 and -v7 write.</summary>
internal sealed class Mat5Reader(byte[] file) : IVariableSource
{
    public const int HeaderSize = 128;

    private const uint StructClass = 2;
    private const uint SparseClass = 5;
    private const uint LastNumericClass = 15;
    private const uint OpaqueClass = 17;
    private const uint LogicalFlag = 0x200;
    private const uint ComplexFlag = 0x800;

    private readonly bool isBigEndian = file[HeaderSize - 2] == 'M';

    private readonly Dictionary<string, Variable> variables = [];

    public string Noun => "variable";

    public bool HasStructs => true;

    public IReadOnlyList<string> Names { get; private set; } = [];

    public ProblemParts Read(Request request)
    {
        for (int offset = HeaderSize; offset < file.Length; offset += Mat5Elements.TagSize + SizeAt(offset))
        {
            int start = offset;
            using var elements = Open(start);
            if (ReadHeading(elements) is { Name.Length: > 0 } heading)
            {
                List(heading.Name, new Variable(heading, () => Open(start)), elements, depth: 0);
            }
        }

        Names = [.. variables.Keys];
        return new Variables(this, request).Select();
    }

    public (long Rows, long Columns)? ShapeOf(string name) =>
        variables[name].Heading is { IsNumeric: true, Shape: [var rows, var columns] } ? ((long)rows, (long)columns) : null;

    public NumberArray Read(string name, Role role)
    {
        using var elements = variables[name].Open();
        var heading = ReadHeading(elements);
        MatlabArray.RequireRealMatrix(name, heading.IsNumeric, (heading.Flags & ComplexFlag) != 0, heading.Shape.Length);
        int rows = ReadLimits.RequireOrder((long)heading.Shape[0], name), columns = ReadLimits.RequireOrder((long)heading.Shape[1], name);
        NumberArray array;
        if (heading.Class == SparseClass)
        {
            double[] indices = elements.NextNumbers(), starts = elements.NextNumbers();
            double[] values = elements.NextNumbers(areTruthValues: (heading.Flags & LogicalFlag) != 0);
            array = NumberArray.FromCompressed(rows, columns, byRow: false, starts, indices, values);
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

    private static Heading ReadHeading(Mat5Elements elements)
    {
        uint flags = elements.NextNumbers() is [var first, ..] ? (uint)first : throw new InvalidDataException("a variable has no class");

        // Strings, tables and other objects have no shape.
        double[] shape = (flags & 0xFF) == OpaqueClass ? [] : elements.NextNumbers();
        return new Heading(flags, shape, Encoding.UTF8.GetString(elements.NextBytes(out _)));
    }

    /// <summary>After a struct's heading come the width of a name, all names padded to that width, and an element for each field.</summary>
    private static IEnumerable<(string Name, byte[] Bytes)> Fields(Mat5Elements elements)
    {
        int width = elements.NextNumbers() is [>= 1 and <= int.MaxValue and var first] ? (int)first : int.MaxValue;
        foreach (byte[] name in elements.NextBytes(out _).Chunk(width))
        {
            yield return (Encoding.UTF8.GetString(name).Split('\0')[0], elements.NextBytes(out _));
        }

        elements.Finish();
    }

    /// <summary>Notes a variable, or else the fields of a single struct. The elements stand after its heading.</summary>
    private void List(string name, Variable variable, Mat5Elements elements, int depth)
    {
        if (variable.Heading is not { Class: StructClass, Shape: [1, 1] } || depth == ReadLimits.Nesting)
        {
            variables[name] = variable;
            return;
        }

        try
        {
            foreach (var (field, bytes) in Fields(elements))
            {
                using var inner = new Mat5Elements(bytes, isBigEndian);
                if (!inner.IsAtEnd)
                {
                    List($"{name}.{field}", new Variable(ReadHeading(inner), () => OpenField(variable, field)), inner, depth + 1);
                }
            }
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or InvalidProblemException)
        {
            // The struct may be one that nobody asks for. If a field of it is read, the fault shows again.
            variables[name] = variable;
        }
    }

    private Mat5Elements OpenField(Variable parent, string name)
    {
        using var elements = parent.Open();
        ReadHeading(elements);
        return new Mat5Elements(Fields(elements).Last(field => field.Name == name).Bytes, isBigEndian);
    }

    private int SizeAt(int offset)
    {
        long left = file.Length - offset - Mat5Elements.TagSize;
        return left >= 0 && Mat5Elements.Word(file.AsSpan(offset + 4), isBigEndian) is var size && size <= left
            ? (int)size
            : throw new InvalidDataException($"the variable at byte {offset} runs past the end");
    }

    private Mat5Elements Open(int offset) => new(file, offset, Mat5Elements.TagSize + SizeAt(offset), isBigEndian);

    private sealed record Heading(uint Flags, double[] Shape, string Name)
    {
        public uint Class => Flags & 0xFF;

        public bool IsNumeric => Class is >= SparseClass and <= LastNumericClass;
    }

    private sealed record Variable(Heading Heading, Func<Mat5Elements> Open);
}
