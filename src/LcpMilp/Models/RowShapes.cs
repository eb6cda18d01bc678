using LcpMilp.Numerics;

namespace LcpMilp.Models;

/// <summary>Finds, among the rows that it was given, one that some terms are a multiple of to about seven digits.</summary>
internal sealed class RowShapes(ProblemMatrix matrix)
{
    private readonly Dictionary<long, int> rowOf = [];

    /// <summary>The first row that was given with this one's shape, which may be this one.</summary>
    public int Add(int row)
    {
        long shape = ShapeOf(matrix.ColumnsOf(row), matrix.ValuesOf(row));
        return rowOf.TryAdd(shape, row) ? row : rowOf[shape];
    }

    /// <summary>The row of which the terms are exactly a multiple, and the factor; null if there is none.</summary>
    public (int Row, double Factor)? ExactTwin(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        if (columns.IsEmpty || !rowOf.TryGetValue(ShapeOf(columns, values), out int row) || !matrix.ColumnsOf(row).SequenceEqual(columns))
        {
            return null;
        }

        double factor = values[0] / matrix.ValuesOf(row)[0];
        for (int k = 0; k < values.Length; k++)
        {
            if (ExactSum.Add(values[k], -factor, matrix.ValuesOf(row)[k]) != 0)
            {
                return null;
            }
        }

        return (row, factor);
    }

    private static long ShapeOf(ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        ulong shape = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            shape += SplitMix.Mix(((ulong)columns[k] << 32) + BitConverter.SingleToUInt32Bits((float)(values[k] / values[0])));
        }

        return (long)shape;
    }
}
