using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>A part of a presolved system that shares no variable with the rest.</summary>
/// <param name="System">The part.</param>
/// <param name="Columns">The original index of each of its columns.</param>
internal sealed record Block(PairedSystem System, int[] Columns);

/// <summary>
/// A system after presolve, as independent blocks, with the way back. Only reductions whose arithmetic is exact are made, so the
/// blocks all have a solution exactly if the original has.
/// </summary>
internal sealed class Presolved
{
    /// <summary>Each round is linear in the nonzeros; a chain of implications longer than this is left to the search.</summary>
    private const int MostRounds = 32;

    private readonly Draft draft;

    private Presolved(Draft draft)
    {
        this.draft = draft;
        Blocks = draft.IsContradictory ? [] : new BlockSplitter(draft).Split();
    }

    /// <summary>Whether presolve showed that there is no solution.</summary>
    public bool IsContradictory => draft.IsContradictory;

    /// <summary>Whether the one block is the original system.</summary>
    public bool IsUnchanged => Blocks.Length == 1 && ReferenceEquals(Blocks[0].System, draft.System);

    /// <summary>Smallest first.</summary>
    public Block[] Blocks { get; }

    public static Presolved Of(PairedSystem system, SolveContext context)
    {
        var draft = new Draft(system, context.Tolerance);
        var columns = new ColumnReductions(draft);
        var parallel = new ParallelRows(draft);
        PairReductions.Apply(draft);
        for (int round = 0, before = -1; round < MostRounds && draft.Changes != before && !draft.IsContradictory && !context.ShouldStop(); round++)
        {
            before = draft.Changes;
            RowReductions.Apply(draft);
            PairReductions.Apply(draft);
            if (!draft.IsContradictory)
            {
                columns.Apply();
                PairReductions.Apply(draft);
                parallel.Apply();
                PairReductions.Apply(draft);
            }
        }

        return new Presolved(draft.IsCloseCall ? new Draft(system, context.Tolerance) : draft);
    }

    /// <summary>The original columns, from a solution of each block.</summary>
    public double[] Postsolve(double[][] solutions)
    {
        var system = draft.System;
        double[] x = new double[system.Columns];
        for (int j = 0; j < x.Length; j++)
        {
            x[j] = Math.Clamp(0, draft.Lower[j], draft.Upper[j]);
        }

        for (int b = 0; b < Blocks.Length; b++)
        {
            int[] columns = Blocks[b].Columns;
            for (int k = 0; k < columns.Length; k++)
            {
                x[columns[k]] = solutions[b][k];
            }
        }

        for (int k = draft.Absorbed.Count - 1; k >= 0; k--)
        {
            var (row, column, rest, target) = draft.Absorbed[k];
            double move = (target - Residuals.Row(system.Matrix, row, system.Constant[row], x).Value) / system.Matrix[row, column];
            x[column] += move * rest.Sign > 0 ? move : 0;
        }

        return x;
    }
}
