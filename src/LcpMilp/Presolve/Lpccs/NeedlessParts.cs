using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>
/// Drops rows that are bounds, copies of other rows or always met, pairs that are decided, and columns that are fixed or that neither
/// the cost nor any row wants away from a bound. A contradiction is left for the search to find.
/// </summary>
internal sealed class NeedlessParts : IReduction
{
    private const int MostRounds = 16;

    private readonly SystemEdit edit;

    private NeedlessParts(Draft draft)
    {
        var system = draft.System;
        edit = new SystemEdit(system);
        draft.Lower.CopyTo(edit.Lower, 0);
        draft.Upper.CopyTo(edit.Upper, 0);
        draft.IsRemoved.CopyTo(edit.IsDropped, system.Columns);
        edit.Pairs = [.. Enumerable.Range(0, draft.PairCount)
            .Select(p => new Pair(draft.Literals[2 * p].Side, draft.Literals[(2 * p) + 1].Side))];

        // A column that is fixed elsewhere than at zero stays, as moving it into the constants would hide the size of their terms.
        for (int j = 0; j < system.Columns; j++)
        {
            edit.IsDropped[j] = draft.Lower[j] == 0 && draft.Upper[j] == 0;
        }

        Reduced = edit.Build();
    }

    public PairedSystem Reduced { get; }

    /// <summary>Null if there is nothing to drop.</summary>
    public static NeedlessParts? Of(PairedSystem system, SolveContext context)
    {
        var draft = new Draft(system, context.Tolerance);
        var parallel = new ParallelRows(draft);
        var columns = new ColumnReductions(draft, mayAbsorb: false);
        Action[] reductions = [() => RowReductions.Apply(draft), parallel.Apply, columns.Apply];
        PairReductions.Apply(draft);
        for (int round = 0, before = -1; round < MostRounds && draft.Changes != before && !context.ShouldStop(); round++)
        {
            before = draft.Changes;
            foreach (var reduce in reductions.TakeWhile(_ => !draft.IsContradictory))
            {
                reduce();
                PairReductions.Apply(draft);
            }
        }

        return draft.Changes == 0 || draft.IsContradictory ? null : new NeedlessParts(draft);
    }

    public double[] Expand(ReadOnlySpan<double> columns, bool isRay) => edit.Spread(columns);
}
