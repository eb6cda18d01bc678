using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A part of a model that shares nothing with the rest but fixed columns.</summary>
/// <param name="Model">The part.</param>
/// <param name="Columns">The place of each of its columns in the whole; empty if it is the whole.</param>
internal sealed record Block(PairedSystem Model, int[] Columns)
{
    /// <summary>With fewer variables than this, setting up a solve takes longer than presolve needs to settle or split them.</summary>
    public const int LeastWorthASolve = 32;

    /// <summary>The objective of a block that has lost its cost, as that was the same at every point.</summary>
    public double FixedCost { get; init; }

    /// <summary>The units that a search is to scale it by, or none.</summary>
    public double[] Units { get; init; } = [];

    public static Block Whole(PairedSystem model) => new(model, []);
}

/// <summary>A model after a stack of transforms, as independent blocks, with the way back.</summary>
/// <param name="Stack">In the order in which the transforms were made.</param>
/// <param name="Blocks">Smallest first. There are none if the transforms have settled every variable.</param>
/// <param name="Columns">The number of columns that the last transform left.</param>
internal sealed record Restatement(Undo[] Stack, Block[] Blocks, int Columns)
{
    public static Restatement Contradiction { get; } = new([], [], 0) { IsContradictory = true };

    /// <summary>Whether the transforms showed that there is no solution.</summary>
    public bool IsContradictory { get; init; }

    /// <summary>Whether the one block is the source itself, but perhaps for a cost that is the same at every point.</summary>
    public bool IsUnchanged => Stack.Length == 0 && Blocks.Length == 1;

    /// <summary>The source's point, or its ray, from one of the only block.</summary>
    public double[] Undone(ReadOnlySpan<double> columns, bool isRay)
    {
        double[] vector = Stack is [.., var last] ? last.Columns.Apply(columns, isRay) : columns[..Columns].ToArray();
        for (int k = Stack.Length - 2; k >= 0; k--)
        {
            vector = Stack[k].Columns.Apply(vector, isRay);
        }

        return vector;
    }

    /// <summary>For each block, its share of a point of the source. That need not hold, as presolve may have ruled it out.</summary>
    public double[][] Split(double[] point)
    {
        double[] whole = Stack.Aggregate(point, (vector, undo) => undo.Columns.Project(vector));
        return Array.ConvertAll(Blocks, block => block.Columns.Length == 0 ? whole : Array.ConvertAll(block.Columns, j => whole[j]));
    }

    /// <summary>The source's point or ray from one of each block. A block that has none counts as zeros.</summary>
    public double[] Joined(double[]?[] ofBlocks, bool isRay)
    {
        if (Blocks.Length == 1 && ofBlocks[0] is { } only)
        {
            return Undone(only, isRay);
        }

        double[] whole = new double[Columns];
        for (int b = 0; b < Blocks.Length; b++)
        {
            for (int k = 0; ofBlocks[b] is { } part && k < Blocks[b].Columns.Length; k++)
            {
                whole[Blocks[b].Columns[k]] = part[k];
            }
        }

        return Undone(whole, isRay);
    }
}
