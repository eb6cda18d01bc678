using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>Splits what is left of a draft into the connected parts of the graph of its rows, columns and pairs.</summary>
internal sealed class BlockSplitter(Draft draft)
{
    private const int Unused = -1;

    private readonly PairedSystem system = draft.System;

    /// <summary>A union-find forest over the variables that are left.</summary>
    private readonly int[] parent = new int[draft.System.Variables];
    private readonly int[] newIndex = new int[draft.System.Variables];

    /// <summary>By row: the constant with fixed columns folded in. Where that is NaN, the row keeps those columns.</summary>
    private readonly double[] constants = new double[draft.System.Rows];

    public Block[] Split()
    {
        Connect();
        var parts = new List<Part>();
        int[] partOf = new int[parent.Length];
        for (int v = 0; v < parent.Length; v++)
        {
            if (parent[v] == v)
            {
                partOf[v] = parts.Count;
                parts.Add(new Part());
            }
        }

        if (parts is [var only])
        {
            (only.Variables.Capacity, only.Pairs.Capacity) = (parent.Length - parent.AsSpan().Count(Unused), draft.PairCount);
        }

        for (int v = 0; v < parent.Length; v++)
        {
            if (parent[v] != Unused)
            {
                var part = parts[partOf[Root(v)]];
                newIndex[v] = part.Variables.Count;
                part.Variables.Add(v);
                part.Columns += v < system.Columns ? 1 : 0;
            }
        }

        for (int p = 0; p < draft.PairCount; p++)
        {
            Side first = draft.Literals[2 * p].Side, second = draft.Literals[(2 * p) + 1].Side;
            parts[partOf[Root(first.Variable)]].Pairs.Add(new Pair(Renamed(first), Renamed(second)));
        }

        if (parts.Count == 1 && draft.Changes == 0 && parts[0].Variables.Count == system.Variables)
        {
            return [new Block(system, parts[0].ColumnIndices())];
        }

        return parts.Count == 1 ? [Build(parts[0])] : [.. parts.OrderBy(part => part.Variables.Count).Select(Build)];
    }

    private void Connect()
    {
        parent.AsSpan().Fill(Unused);
        for (int row = 0; row < system.Rows; row++)
        {
            if (draft.IsRemoved[row])
            {
                continue;
            }

            constants[row] = draft.ConstantOf(row);
            int root = Root(system.Columns + row);
            foreach (int j in system.Matrix.ColumnsOf(row))
            {
                if (parent[j] != root && Keeps(row, j))
                {
                    int other = Root(j);
                    root = other == j ? parent[j] = root : parent[root] = other;
                }
            }
        }

        for (int p = 0; p < draft.PairCount; p++)
        {
            parent[Root(draft.Literals[2 * p].Variable)] = Root(draft.Literals[(2 * p) + 1].Variable);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Keeps(int row, int column) => !draft.IsFixed(column) || (double.IsNaN(constants[row]) && draft.Lower[column] != 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int v)
    {
        parent[v] = parent[v] == Unused ? v : parent[v];
        while (parent[v] != v)
        {
            v = parent[v] = parent[parent[v]];
        }

        return v;
    }

    private Side Renamed(Side side) => new((2 * newIndex[side.Variable]) + (side.Code & 1));

    private Block Build(Part part)
    {
        int count = part.Variables.Count, rows = count - part.Columns, entries = 0;
        double[] lower = new double[count], upper = new double[count], constant = new double[rows];
        for (int k = 0; k < count; k++)
        {
            int v = part.Variables[k];
            (lower[k], upper[k]) = (draft.Lower[v], draft.Upper[v]);
            entries += v < system.Columns ? 0 : system.Matrix.ColumnsOf(v - system.Columns).Length;
        }

        var matrix = new MatrixBuilder(rows, entries);
        for (int i = 0; i < rows; i++)
        {
            int row = part.Variables[part.Columns + i] - system.Columns;
            constant[i] = double.IsNaN(constants[row]) ? system.Constant[row] : constants[row];
            var columns = system.Matrix.ColumnsOf(row);
            var values = system.Matrix.ValuesOf(row);
            for (int k = 0; k < columns.Length; k++)
            {
                matrix.Add(newIndex[columns[k]], Keeps(row, columns[k]) ? values[k] : 0);
            }

            matrix.EndRow();
        }

        var block = new PairedSystem(matrix.Build(part.Columns), constant, lower, upper, [.. part.Pairs]) { Rounding = draft.System.Rounding };
        return new Block(block, part.ColumnIndices());
    }

    private sealed class Part
    {
        /// <summary>Ascending, so the columns come first.</summary>
        public List<int> Variables { get; } = [];

        public List<Pair> Pairs { get; } = [];

        public int Columns { get; set; }

        public int[] ColumnIndices() => CollectionsMarshal.AsSpan(Variables)[..Columns].ToArray();
    }
}
