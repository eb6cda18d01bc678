using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// A column that can always satisfy its one row, by moving from its bound <paramref name="Rest"/> until the row reaches <paramref
/// name="Target"/>.
/// </summary>
internal sealed record AbsorbedRow(int Row, int Column, Side Rest, double Target);

/// <summary>
/// Reductions that keep some solution, not all. A column that no row or pair wants away from a bound is fixed there, and one that can
/// grow without end to satisfy its only row is removed with it.
/// </summary>
internal sealed class ColumnReductions(Draft draft, bool mayAbsorb)
{
    private readonly PairedSystem system = draft.System;

    /// <summary>By side code: whether some row or pair could be broken by moving the column towards that bound.</summary>
    private readonly bool[] isLocked = new bool[2 * draft.System.Columns];
    private readonly int[] rowCount = new int[draft.System.Columns];
    private readonly int[] lastRow = new int[draft.System.Columns];

    /// <summary>By variable: where its literal stands, if it has just one.</summary>
    private readonly int[] literalAt = new int[draft.System.Variables];

    public void Apply()
    {
        FindLocks();
        for (int j = 0; j < system.Columns; j++)
        {
            for (int code = 2 * j; code < 2 * (j + 1) && !draft.IsFixed(j); code++)
            {
                var side = new Side(code);
                double bound = (side.IsUpper ? draft.Upper : draft.Lower)[j];
                if (isLocked[code])
                {
                    continue;
                }

                if (double.IsFinite(bound) && draft.Uses[code ^ 1] == 0)
                {
                    draft.Fix(j, bound);
                }
                else if (mayAbsorb && double.IsInfinity(bound) && rowCount[j] == 1 && !draft.IsRemoved[lastRow[j]])
                {
                    TryAbsorb(lastRow[j], new Side(code ^ 1));
                }
            }
        }
    }

    private void FindLocks()
    {
        isLocked.AsSpan().Clear();
        rowCount.AsSpan().Clear();
        for (int j = 0; j < system.Cost?.Length && !mayAbsorb; j++)
        {
            (isLocked[2 * j], isLocked[(2 * j) + 1]) = (system.Cost[j] < 0, system.Cost[j] > 0);
        }

        foreach (int j in system.Integers)
        {
            isLocked[2 * j] |= !double.IsInteger(draft.Lower[j]);
            isLocked[(2 * j) + 1] |= !double.IsInteger(draft.Upper[j]);
        }

        for (int k = 0; k < 2 * draft.PairCount; k++)
        {
            literalAt[draft.Literals[k].Variable] = k;
        }

        for (int row = 0; row < system.Rows; row++)
        {
            if (draft.IsRemoved[row])
            {
                continue;
            }

            int variable = system.Columns + row, pairs = draft.PairsOf(variable);
            bool hasLower = double.IsFinite(draft.Lower[variable]), hasUpper = double.IsFinite(draft.Upper[variable]);

            // A move that makes the other side of the row's only pair hold frees the row from that pair.
            int exempt = pairs == 1 ? draft.Partner[variable].Code : -1;
            var columns = system.Matrix.ColumnsOf(row);
            var values = system.Matrix.ValuesOf(row);
            for (int k = 0; k < columns.Length; k++)
            {
                int j = columns[k], lowering = (2 * j) + (values[k] > 0 ? 0 : 1), raising = lowering ^ 1;
                isLocked[lowering] |= hasLower | (pairs > 0 & lowering != exempt);
                isLocked[raising] |= hasUpper | (pairs > 0 & raising != exempt);
                rowCount[j]++;
                lastRow[j] = row;
            }
        }
    }

    private void TryAbsorb(int row, Side rest)
    {
        int j = rest.Variable, variable = system.Columns + row;
        double restValue = (rest.IsUpper ? draft.Upper : draft.Lower)[j];
        bool raisesRow = system.Matrix[row, j] * rest.Sign > 0;
        double target = raisesRow ? draft.Lower[variable] : draft.Upper[variable];
        if (double.IsInfinity(restValue) || double.IsInfinity(target) || draft.PairsOf(variable) > 0 || draft.PairsOf(j) > 1
            || (draft.PairsOf(j) == 1 && !TryRestateSide(row, j, restValue, target, raisesRow)))
        {
            return;
        }

        draft.Fix(j, restValue);
        draft.Remove(row);
        draft.Absorbed.Add(new AbsorbedRow(row, j, rest, target));
    }

    /// <summary>
    /// The column can rest exactly when the row holds without it. If that puts the row's one other column at a bound, that side takes its
    /// place.
    /// </summary>
    private bool TryRestateSide(int row, int column, double restValue, double target, bool raisesRow)
    {
        int other = -1;
        foreach (int j in system.Matrix.ColumnsOf(row))
        {
            if (j != column && !draft.IsFixed(j))
            {
                if (other >= 0)
                {
                    return false;
                }

                other = j;
            }
        }

        if (other < 0 || draft.Literals[literalAt[column]].Variable != column || draft.Literals[literalAt[column]].Anchor != restValue)
        {
            return false;
        }

        double factor = system.Matrix[row, other];
        var side = factor > 0 == raisesRow ? Side.Upper(other) : Side.Lower(other);
        double needed = ExactSum.Invert(target, ExactSum.Add(draft.ConstantOf(row), system.Matrix[row, column], restValue), factor);
        if (needed != (side.IsUpper ? draft.Upper : draft.Lower)[other])
        {
            return false;
        }

        draft.Literals[literalAt[column]] = new Literal(side, needed);
        draft.Uses[side.Code]++;
        literalAt[other] = literalAt[column];
        return true;
    }
}
