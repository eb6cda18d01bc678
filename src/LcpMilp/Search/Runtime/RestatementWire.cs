using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Runtime;

/// <summary>The binary form of a restatement: its systems, and the steps that lead back from them.</summary>
internal static class RestatementWire
{
    public static void Write(BinaryWriter writer, Restatement restatement, PairedSystem source)
    {
        writer.WriteEach(restatement.Stack, (to, undo) =>
        {
            WriteRecovery(to, undo.Columns);
            WriteRecovery(to, undo.Rows);
        });
        writer.WriteEach(restatement.Blocks, (to, block) => WriteBlock(to, block, source));
        writer.Write(restatement.Columns);
        writer.Write(restatement.IsContradictory);
    }

    public static Restatement Read(BinaryReader reader, PairedSystem source) =>
        new(reader.ReadEach(ReadUndo), reader.ReadEach(from => ReadBlock(from, source)), reader.ReadInt32())
        {
            IsContradictory = reader.ReadBoolean(),
        };

    /// <summary>The rows, bounds and pairs.</summary>
    public static void WriteConstraints(BinaryWriter writer, PairedSystem system)
    {
        WriteMatrix(writer, system.Matrix);
        writer.WriteAll(system.Constant);
        writer.WriteAll(system.Lower);
        writer.WriteAll(system.Upper);
        writer.WriteAll(system.Pairs);
    }

    public static PairedSystem ReadConstraints(BinaryReader reader) =>
        new(ReadMatrix(reader), reader.ReadAll<double>(), reader.ReadAll<double>(), reader.ReadAll<double>(), reader.ReadAll<Pair>());

    private static void WriteBlock(BinaryWriter writer, Block block, PairedSystem source)
    {
        WriteConstraints(writer, block.Model);
        Wire.WritePoint(writer, block.Model.Cost);
        writer.WriteOptional(block.Model.Quadratic, WriteMatrix);
        writer.WriteAll(block.Model.Integers);
        writer.Write(block.Model.Rounding == source.Rounding);
        writer.WriteAll(block.Columns);
        writer.Write(block.FixedCost);
        writer.WriteAll(block.Units);
    }

    private static Block ReadBlock(BinaryReader reader, PairedSystem source)
    {
        var model = ReadConstraints(reader) with
        {
            Cost = Wire.ReadPoint(reader),
            Quadratic = reader.ReadOptional(ReadMatrix),
            Integers = reader.ReadAll<int>(),
        };
        model = reader.ReadBoolean() ? model with { Rounding = source.Rounding } : model;
        return new Block(model, reader.ReadAll<int>()) { FixedCost = reader.ReadDouble(), Units = reader.ReadAll<double>() };
    }

    private static Undo ReadUndo(BinaryReader reader)
    {
        Recovery columns = ReadRecovery(reader), rows = ReadRecovery(reader);
        return new Undo(columns, () => rows);
    }

    private static void WriteRecovery(BinaryWriter writer, Recovery recovery)
    {
        writer.Write(recovery.Length);
        writer.WriteAll(recovery.Start);
        writer.WriteAll(recovery.Places);
        writer.WriteAll(recovery.Factors);
        writer.WriteEach(recovery.Steps.ToArray(), (to, step) =>
        {
            to.WriteAll([step.Target, step.Direction, step.Guard.Entry, step.Companion.Entry, step.RoundsUp ? 1 : 0]);
            to.WriteAll([step.Pivot, step.Constant, step.Lower, step.Upper, step.Guard.Value, step.Companion.Factor]);
        });
        WriteMatrix(writer, recovery.Terms);
    }

    private static Recovery ReadRecovery(BinaryReader reader) => new(
        reader.ReadInt32(),
        reader.ReadAll<double>(),
        reader.ReadAll<int>(),
        reader.ReadAll<double>(),
        reader.ReadEach(ReadStep),
        ReadMatrix(reader));

    private static RecoveryStep ReadStep(BinaryReader reader)
    {
        var (whole, real) = (reader.ReadAll<int>(), reader.ReadAll<double>());
        return new RecoveryStep(whole[0], real[0], real[1])
        {
            Lower = real[2],
            Upper = real[3],
            Direction = whole[1],
            Guard = (whole[2], real[4]),
            Companion = (whole[3], real[5]),
            RoundsUp = whole[4] != 0,
        };
    }

    private static void WriteMatrix(BinaryWriter writer, ProblemMatrix matrix)
    {
        writer.Write(matrix.ColumnCount);
        writer.WriteAll(matrix.RowStart);
        writer.WriteAll(matrix.Columns[..matrix.NonzeroCount]);
        writer.WriteAll(matrix.Values[..matrix.NonzeroCount]);
    }

    private static ProblemMatrix ReadMatrix(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadAll<int>(), reader.ReadAll<int>(), reader.ReadAll<double>());
}
