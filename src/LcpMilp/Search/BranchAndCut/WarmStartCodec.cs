using LcpMilp.Pivoting;
using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Writes or reads a series of warm starts. Relaxations and cuts are numbered as they come, so one that many nodes share is written once,
/// and is one object again when read.
/// </summary>
internal sealed class WarmStartCodec
{
    private readonly Numbering<Relaxation> relaxations = new();
    private readonly Numbering<Cut> cuts = new();

    /// <param name="root">A relaxation that the reader has already.</param>
    public WarmStartCodec(Relaxation? root = null)
    {
        if (root is not null)
        {
            relaxations.Add(root);
            Array.ForEach(root.Cuts, cut => cuts.Add(cut));
        }
    }

    public void Write(BinaryWriter writer, WarmStart start)
    {
        relaxations.Write(writer, start.Relaxation, WriteRelaxation);
        writer.WriteAll(start.Basis?.Words ?? []);
    }

    public WarmStart Read(BinaryReader reader)
    {
        var relaxation = relaxations.Read(reader, ReadRelaxation);
        ulong[] basis = reader.ReadAll<ulong>();
        return new WarmStart(relaxation, basis.Length > 0 ? new SavedBasis(basis) : null);
    }

    private static void WriteCut(BinaryWriter writer, Cut cut)
    {
        writer.WriteAll(cut.Columns);
        writer.WriteAll(cut.Values);
        writer.Write(cut.Constant);
        writer.Write(cut.Kind?.Name ?? "");
    }

    private static Cut ReadCut(BinaryReader reader) =>
        new(reader.ReadAll<int>(), reader.ReadAll<double>(), reader.ReadDouble()) { Kind = CutKind.Named(reader.ReadString()) };

    private void WriteRelaxation(BinaryWriter writer, Relaxation relaxation)
    {
        writer.WriteAll(relaxation.Lower);
        writer.WriteAll(relaxation.Upper);
        writer.WriteEach(relaxation.Cuts, (to, cut) => cuts.Write(to, cut, WriteCut));
        writer.Write(relaxation.Depth);
    }

    private Relaxation ReadRelaxation(BinaryReader reader) =>
        new(reader.ReadAll<double>(), reader.ReadAll<double>(), reader.ReadEach(from => cuts.Read(from, ReadCut)))
        {
            Depth = reader.ReadInt32(),
        };

    /// <summary>Each item is written as its number, and the first time its content follows.</summary>
    private sealed class Numbering<T>
        where T : class
    {
        private readonly List<T> items = [];
        private readonly Dictionary<T, int> numbers = new(ReferenceEqualityComparer.Instance);

        public T Add(T item)
        {
            numbers[item] = items.Count;
            items.Add(item);
            return item;
        }

        public void Write(BinaryWriter writer, T item, Action<BinaryWriter, T> writeContent)
        {
            bool isKnown = numbers.TryGetValue(item, out int number);
            writer.Write(isKnown ? number : items.Count);
            if (!isKnown)
            {
                writeContent(writer, Add(item));
            }
        }

        public T Read(BinaryReader reader, Func<BinaryReader, T> readContent)
        {
            int number = reader.ReadInt32();
            return number < items.Count ? items[number] : Add(readContent(reader));
        }
    }
}
