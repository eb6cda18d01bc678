using System.Runtime.InteropServices;

namespace LcpMilp.Runtime;

/// <summary>The binary form of the parts of messages and checkpoints: little-endian, and every list after its length.</summary>
internal static class Wire
{
    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    public static T FromBytes<T>(byte[] bytes, Func<BinaryReader, T> read)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return read(reader);
    }

    public static void WriteAll<T>(this BinaryWriter writer, T[] numbers)
        where T : unmanaged
    {
        writer.Write(numbers.Length);
        writer.Write(MemoryMarshal.AsBytes(numbers.AsSpan()));
    }

    public static T[] ReadAll<T>(this BinaryReader reader)
        where T : unmanaged
    {
        var numbers = new T[reader.ReadCount()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return numbers;
    }

    public static void WriteEach<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<BinaryWriter, T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(writer, item);
        }
    }

    public static T[] ReadEach<T>(this BinaryReader reader, Func<BinaryReader, T> read)
    {
        var items = new T[reader.ReadCount()];
        for (int k = 0; k < items.Length; k++)
        {
            items[k] = read(reader);
        }

        return items;
    }

    public static void WriteOptional<T>(this BinaryWriter writer, T? item, Action<BinaryWriter, T> write)
        where T : class => writer.WriteEach(item is null ? [] : [item], write);

    public static T? ReadOptional<T>(this BinaryReader reader, Func<BinaryReader, T> read)
        where T : class => reader.ReadEach(read).FirstOrDefault();

    /// <summary>Every item takes at least a byte, so a larger count is damage.</summary>
    public static int ReadCount(this BinaryReader reader) =>
        reader.ReadInt32() is >= 0 and var count && count <= reader.BaseStream.Length ? count : throw new EndOfStreamException();

    public static void WriteFinding(BinaryWriter writer, Finding finding)
    {
        writer.WriteAll(finding.Place);
        writer.WriteAll(finding.Data);
    }

    public static Finding ReadFinding(BinaryReader reader) => new(reader.ReadAll<int>(), reader.ReadAll<byte>());

    public static void WriteWork(BinaryWriter writer, WorkState work)
    {
        writer.WriteEach(work.Pieces, WritePiece);
        writer.Write(work.Floors.Open);
        writer.Write(work.Floors.Closed);
        writer.Write(work.Floors.Unsettled);
        writer.Write(work.OpenShare);
        writer.WriteAll(work.Lessons.Branching);
        writer.WriteAll(work.Lessons.Clauses);
        writer.WriteEach(work.Findings, WriteFinding);
        writer.Write(work.IsIdle);
    }

    public static WorkState ReadWork(BinaryReader reader) =>
        new(reader.ReadEach(ReadPiece), new Floors(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble()), reader.ReadDouble())
        {
            Lessons = new Lessons(reader.ReadAll<double>(), reader.ReadAll<int>()),
            Findings = reader.ReadEach(ReadFinding),
            IsIdle = reader.ReadBoolean(),
        };

    /// <summary>Statuses and reasons go by name, which is promised, and not by number.</summary>
    public static void WriteOutcome(BinaryWriter writer, Outcome outcome)
    {
        writer.Write(outcome.Status.ToString());
        writer.Write(outcome.Reason?.ToString() ?? "");
        writer.Write(outcome.Method ?? "");
        writer.Write(outcome.Detail ?? "");
        writer.Write(outcome.Bound ?? double.NaN);
        WritePoint(writer, outcome.Point);
        WritePoint(writer, outcome.Ray);
    }

    public static Outcome ReadOutcome(BinaryReader reader) => new(Enum.Parse<SolveStatus>(reader.ReadString()))
    {
        Reason = reader.ReadString() is { Length: > 0 } reason ? Enum.Parse<StopReason>(reason) : null,
        Method = reader.ReadString() is { Length: > 0 } method ? method : null,
        Detail = reader.ReadString() is { Length: > 0 } detail ? detail : null,
        Bound = reader.ReadDouble() is var bound and not double.NaN ? bound : null,
        Point = ReadPoint(reader),
        Ray = ReadPoint(reader),
    };

    public static void WritePoint(BinaryWriter writer, double[]? point)
    {
        writer.Write(point is not null);
        writer.WriteAll(point ?? []);
    }

    public static double[]? ReadPoint(BinaryReader reader) => (reader.ReadBoolean(), reader.ReadAll<double>()) is (true, var point) ? point : null;

    private static void WritePiece(BinaryWriter writer, Piece piece)
    {
        writer.WriteAll(piece.Codes);
        writer.Write(piece.Share);
        writer.WriteAll(piece.Values);
        writer.Write(piece.Bound);
        writer.Write(piece.Prefix.Back);
        writer.Write(piece.Prefix.Length);
        writer.WriteAll(piece.Hint);
    }

    private static Piece ReadPiece(BinaryReader reader) => new(reader.ReadAll<int>(), reader.ReadDouble())
    {
        Values = reader.ReadAll<double>(),
        Bound = reader.ReadDouble(),
        Prefix = (reader.ReadInt32(), reader.ReadInt32()),
        Hint = reader.ReadAll<byte>(),
    };
}
