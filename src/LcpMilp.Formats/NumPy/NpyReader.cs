using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using LcpMilp.Formats.Arrays;
using LcpMilp.Formats.Binary;
using LcpMilp.Formats.Text;

namespace LcpMilp.Formats.NumPy;

/// <summary>Reads one array of numbers in NumPy's .npy format. Nothing in it is ever evaluated or unpickled.</summary>
internal static partial class NpyReader
{
    public const int LongestHeader = 10_000;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static NumberArray Read(ReadOnlySpan<byte> file)
    {
        var data = Split(file, out string header);
        var type = TypeOf(header);
        var (rows, columns) = ShapeOf(header);
        long needed = (long)ReadLimits.RequireShape(rows, columns, "the array") * type.Size;
        if (data.Length != needed)
        {
            throw new InvalidProblemException($"the array declares {needed} bytes of data, but has {data.Length}");
        }

        return Field(FortranOrder(), header) == "True"
            ? NumberArray.FromColumnMajor((int)rows, (int)columns, type.Decode(data))
            : NumberArray.FromRowMajor((int)rows, (int)columns, type.Decode(data));
    }

    /// <summary>The shape of an array of numbers, from the opening bytes of its file.</summary>
    public static (long Rows, long Columns) ReadShape(ReadOnlySpan<byte> opening)
    {
        Split(opening, out string header);
        _ = TypeOf(header);
        return ShapeOf(header);
    }

    public static bool HoldsTruthValues(ReadOnlySpan<byte> opening)
    {
        Split(opening, out string header);
        return Field(Description(), header) is [_, 'b', '1'];
    }

    /// <summary>The text of an array that holds one ASCII string.</summary>
    public static string ReadWord(ReadOnlySpan<byte> file) => Encoding.ASCII.GetString(Split(file, out _)).Replace("\0", "", StringComparison.Ordinal);

    private static ReadOnlySpan<byte> Split(ReadOnlySpan<byte> file, out string header)
    {
        if (file.Length < 12 || !file.StartsWith(Magic) || file[6] is < 1 or > 3)
        {
            throw new InvalidProblemException("this is no NumPy array of format 1 to 3");
        }

        var (start, length) = file[6] == 1 ? (10, BinaryPrimitives.ReadUInt16LittleEndian(file[8..])) : (12, BinaryPrimitives.ReadUInt32LittleEndian(file[8..]));
        if (length > Math.Min(LongestHeader, file.Length - start))
        {
            throw new InvalidProblemException("the header of the array is damaged or cut short");
        }

        header = Encoding.Latin1.GetString(file.Slice(start, (int)length));
        return file[(start + (int)length)..];
    }

    private static ElementType TypeOf(string header)
    {
        string code = Field(Description(), header);
        var type = code is ['<' or '>' or '|' or '=', var kind, >= '1' and <= '8' and var size]
            ? new ElementType(kind == 'b' ? 'u' : kind, size - '0', code[0] == '>')
            : default;
        return type.IsSupported ? type : throw new InvalidProblemException(code switch
        {
            [_, 'O', ..] => "the array holds pickled Python objects, which are never loaded; save it with dtype=float",
            [_, 'c', ..] => "the array is complex, but an LCP is real",
            _ => $"the array has the type {TextError.Quote(code)}; save it with dtype=float",
        });
    }

    private static (long Rows, long Columns) ShapeOf(string header)
    {
        string shape = Field(Shape(), header);
        long[] sizes = [.. shape.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(size => long.TryParse(size.TrimEnd('L'), CultureInfo.InvariantCulture, out long value) ? value : long.MaxValue)];
        return sizes switch
        {
            [] => (1, 1),
            [var length] => (length, 1),
            [var rows, var columns] => (rows, columns),
            _ => throw new InvalidProblemException($"the array has {sizes.Length} dimensions, but a matrix has two"),
        };
    }

    private static string Field(Regex pattern, string header) =>
        pattern.Match(header) is { Success: true } match ? match.Groups[1].Value : throw new InvalidProblemException("the header of the array is damaged");

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]?([^'"]*)""")]
    private static partial Regex Description();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([0-9L, ]*)\)""")]
    private static partial Regex Shape();
}
