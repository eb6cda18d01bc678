using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>How far the root phase has come, as other ranks and later runs are told.</summary>
/// <param name="Root">The root of the tree, or null while there is no tree.</param>
/// <param name="Draft">The stronger root that is being worked on, or null.</param>
internal sealed record RootState(Root? Root, RootDraft? Draft)
{
    public static RootState FromBytes(byte[] bytes, SearchSystem plain) => Wire.FromBytes(bytes, reader => new RootState(
        reader.ReadOptional(from => ReadRoot(from, plain)),
        reader.ReadOptional(from => ReadDraft(from, plain))));

    public byte[] ToBytes() => Wire.ToBytes(writer =>
    {
        writer.WriteOptional(Root, WriteRoot);
        writer.WriteOptional(Draft, WriteDraft);
    });

    private static void WriteDraft(BinaryWriter writer, RootDraft draft)
    {
        WriteRoot(writer, draft.Reached);
        writer.WriteOptional(draft.Lifted, WriteRoot);
        writer.Write(draft.Step);
        writer.Write(draft.OpenAtFirst);
    }

    private static RootDraft ReadDraft(BinaryReader reader, SearchSystem plain) =>
        new(ReadRoot(reader, plain), reader.ReadOptional(from => ReadRoot(from, plain)), reader.ReadInt32(), reader.ReadInt32());

    private static void WriteRoot(BinaryWriter writer, Root root)
    {
        writer.WriteOptional(root.Search.Products.Length > 0 ? root.Search : null, WriteLifted);
        new WarmStartCodec().Write(writer, root.Start);
        writer.Write(root.Bound);
        writer.WriteEach(root.TreeKinds, (to, kind) => to.Write(kind.Name));
    }

    private static Root ReadRoot(BinaryReader reader, SearchSystem plain)
    {
        var search = reader.ReadOptional(from => ReadLifted(from, plain)) ?? plain;
        return new Root(search, plain, new WarmStartCodec().Read(reader), reader.ReadDouble())
        {
            TreeKinds = [.. reader.ReadEach(from => CutKind.Named(from.ReadString())).OfType<CutKind>()],
        };
    }

    /// <summary>The system is stored whole, so that the open nodes keep their meaning in a release that lifts in another way.</summary>
    private static void WriteLifted(BinaryWriter writer, SearchSystem lifted)
    {
        RestatementWire.WriteConstraints(writer, lifted.System);
        writer.WriteAll(lifted.Products);
    }

    private static SearchSystem ReadLifted(BinaryReader reader, SearchSystem plain)
    {
        var system = RestatementWire.ReadConstraints(reader) with { Rounding = plain.System.Rounding };
        return Lifting.Over(plain, system, reader.ReadAll<Product>());
    }
}
