using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Drops rows that are bounds, copies of other rows or always met, pairs that are decided, and columns that are fixed or that neither
/// the cost nor any row needs off a bound. Only reductions whose arithmetic is exact are made. They keep some solution, not all.
/// </summary>
internal static class NeedlessParts
{
    /// <summary>Each round is linear in the nonzeros; a chain of implications longer than this is left to the search.</summary>
    private const int MostRoundsForAnyPoint = 32, MostRoundsForOptimum = 16;

    /// <summary>For a model without a cost or integers. Null if there is nothing to drop, or no solution.</summary>
    public static Transform? KeepingSomePoint(PairedSystem model, SolveContext context, out bool isContradictory)
    {
        var draft = new Draft(model, context.Tolerance);
        Action[] rules = [() => RowReductions.Apply(draft), new ColumnReductions(draft, mayAbsorb: true).Apply, new ParallelRows(draft).Apply];
        Reduce(draft, rules, MostRoundsForAnyPoint, context);
        isContradictory = draft.IsContradictory && !draft.IsCloseCall;

        // A contradiction that rounding may explain is left to the search.
        return isContradictory ? null : WithoutFixed(draft.IsContradictory ? new Draft(model, context.Tolerance) : draft);
    }

    /// <summary>Null if there is nothing to drop. A contradiction is left for the search to find.</summary>
    public static Transform? KeepingAnOptimum(PairedSystem model, SolveContext context)
    {
        var draft = new Draft(model, context.Tolerance);
        Action[] rules = [() => RowReductions.Apply(draft), new ParallelRows(draft).Apply, new ColumnReductions(draft, mayAbsorb: false).Apply];
        Reduce(draft, rules, MostRoundsForOptimum, context);
        if (draft.Changes == 0 || draft.IsContradictory)
        {
            return null;
        }

        // A column that is fixed elsewhere than at zero stays, as moving it into the constants would hide the size of their terms.
        var edit = draft.ToEdit();
        for (int j = 0; j < model.Columns; j++)
        {
            edit.IsDropped[j] = draft.Lower[j] == 0 && draft.Upper[j] == 0;
        }

        return edit.Build();
    }

    private static void Reduce(Draft draft, Action[] rules, int mostRounds, SolveContext context)
    {
        PairReductions.Apply(draft);
        for (int round = 0, before = -1; round < mostRounds && draft.Changes != before && !context.ShouldStop(); round++)
        {
            before = draft.Changes;
            for (int k = 0; k < rules.Length && !draft.IsContradictory; k++)
            {
                rules[k]();
                PairReductions.Apply(draft);
            }
        }
    }

    /// <summary>Fixed columns go into the constants of the rows where that is exact. A column that is left in no row or pair goes.</summary>
    private static Transform? WithoutFixed(Draft draft)
    {
        var model = draft.System;
        bool[] isUsed = new bool[model.Columns];
        double[] constants = new double[model.Rows];
        bool keepsFixed = false;
        for (int row = 0; row < model.Rows; row++)
        {
            if (!draft.IsRemoved[row])
            {
                keepsFixed |= double.IsNaN(constants[row] = draft.ConstantOf(row));
                foreach (int j in model.Matrix.ColumnsOf(row))
                {
                    isUsed[j] |= Stays(draft, j, constants[row]);
                }
            }
        }

        foreach (var literal in draft.Literals.AsSpan(0, 2 * draft.PairCount))
        {
            if (literal.Variable < isUsed.Length)
            {
                (isUsed[literal.Variable], keepsFixed) = (true, keepsFixed || draft.IsFixed(literal.Variable));
            }
        }

        if (draft.Changes == 0 && !isUsed.Contains(false))
        {
            return null;
        }

        var edit = draft.ToEdit();
        for (int j = 0; j < isUsed.Length; j++)
        {
            (edit.IsDropped[j], edit.Rest[j]) = (!isUsed[j], Fast.Min(Fast.Max(0, draft.Lower[j]), draft.Upper[j]));
        }

        for (int row = 0; row < model.Rows; row++)
        {
            edit.Constant[row] = double.IsNaN(constants[row]) ? model.Constant[row] : constants[row];
        }

        foreach (var (row, column, rest, target) in draft.Absorbed)
        {
            edit.Steps.Add(edit.Solving(row, column, target) with { Direction = (int)rest.Sign }, model.Matrix, row);
        }

        edit.Matrix = keepsFixed ? EntriesThatStay(draft, constants) : model.Matrix;
        return edit.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Stays(Draft draft, int column, double constant) =>
        !draft.IsFixed(column) || (double.IsNaN(constant) && draft.Lower[column] != 0);

    private static ProblemMatrix EntriesThatStay(Draft draft, double[] constants)
    {
        var source = draft.System.Matrix;
        var matrix = new MatrixBuilder(source.RowCount, source.NonzeroCount);
        for (int row = 0; row < source.RowCount; row++)
        {
            for (int k = source.RowStart[row]; k < source.RowStart[row + 1]; k++)
            {
                matrix.Add(source.Columns[k], Stays(draft, source.Columns[k], constants[row]) ? source.Values[k] : 0);
            }

            matrix.EndRow();
        }

        return matrix.Build(source.ColumnCount);
    }
}
