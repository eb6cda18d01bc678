using System.Runtime.CompilerServices;
using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>The connected parts of the graph of a model's rows, columns, pairs and quadratic terms.</summary>
internal sealed class Components
{
    /// <summary>A union-find forest over the variables. Its roots decide the order of the parts, which old checkpoints rely on.</summary>
    private readonly int[] parent;

    /// <param name="model">The model.</param>
    /// <param name="isShared">By column: whether it is a constant, which joins no rows. Empty if none is.</param>
    public Components(PairedSystem model, bool[] isShared)
    {
        parent = new int[model.Variables];
        for (int v = 0; v < parent.Length; v++)
        {
            parent[v] = v;
        }

        for (int row = 0; row < model.Rows; row++)
        {
            int root = Root(model.Columns + row);
            foreach (int j in model.Matrix.ColumnsOf(row))
            {
                if (parent[j] != root && (isShared.Length == 0 || !isShared[j]))
                {
                    int other = Root(j);
                    root = other == j ? parent[j] = root : parent[root] = other;
                }
            }
        }

        foreach (var (first, second) in model.Pairs)
        {
            parent[Root(first.Variable)] = Root(second.Variable);
        }

        for (int j = 0; j < model.Quadratic?.RowCount; j++)
        {
            foreach (int other in model.Quadratic.ColumnsOf(j))
            {
                parent[Root(j)] = Root(other);
            }
        }

        for (int v = 0; v < parent.Length; v++)
        {
            Count += parent[v] == v ? 1 : 0;
        }
    }

    public int Count { get; }

    /// <summary>The part of each variable.</summary>
    public int[] Parts()
    {
        int[] partOf = new int[parent.Length];
        for (int v = 0, count = 0; v < parent.Length; v++)
        {
            partOf[v] = parent[v] == v ? count++ : 0;
        }

        for (int v = 0; v < parent.Length; v++)
        {
            partOf[v] = partOf[Root(v)];
        }

        return partOf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int v)
    {
        while (parent[v] != v)
        {
            v = parent[v] = parent[parent[v]];
        }

        return v;
    }
}
