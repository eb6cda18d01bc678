namespace LcpMilp.Transforms;

/// <summary>Turns singleton rows into bounds, and uses each row's range of activity to fix its columns or drop its bounds.</summary>
internal static class RowReductions
{
    public static void Apply(Draft draft)
    {
        var matrix = draft.System.Matrix;
        for (int row = 0; row < matrix.RowCount && !draft.IsContradictory; row++)
        {
            if (draft.IsRemoved[row])
            {
                continue;
            }

            var columns = matrix.ColumnsOf(row);
            int live = 0, last = 0;
            for (int k = 0; k < columns.Length && live < 2; k++)
            {
                if (!draft.IsFixed(columns[k]))
                {
                    (live, last) = (live + 1, k);
                }
            }

            if (live == 1)
            {
                draft.TryReplace(row, new Alias(columns[last], matrix.ValuesOf(row)[last], draft.ConstantOf(row)));
            }

            if (!draft.IsRemoved[row])
            {
                UseActivity(draft, row);
            }
        }
    }

    private static void UseActivity(Draft draft, int row)
    {
        var columns = draft.System.Matrix.ColumnsOf(row);
        var values = draft.System.Matrix.ValuesOf(row);
        int variable = draft.System.Columns + row;
        double constant = draft.System.Constant[row], lower = draft.Lower[variable], upper = draft.Upper[variable];
        var (least, most) = draft.Activity(constant, columns, values);
        if (draft.AreNear(least, lower) || draft.AreNear(least, upper) || draft.AreNear(most, lower) || draft.AreNear(most, upper))
        {
            return;
        }

        if (most < lower || least > upper)
        {
            double reach = most < lower ? most : least;
            draft.Contradict(most < lower ? lower - most : least - upper, Math.Abs(constant) + Math.Abs(reach - constant));
        }
        else if (double.IsFinite(most) && (most == lower || most == least))
        {
            draft.FixAtExtreme(columns, values, 1, (row, RecoveryStep.Nobody, 0));
            draft.Fix(variable, most);
            draft.Remove(row);
        }
        else if (double.IsFinite(least) && least == upper)
        {
            draft.FixAtExtreme(columns, values, -1, (row, RecoveryStep.Nobody, 0));
            draft.Fix(variable, least);
            draft.Remove(row);
        }
        else
        {
            // A bound that the row cannot reach goes, which also tells its pairs that the side cannot hold.
            bool isPaired = draft.PairsOf(variable) > 0;
            draft.Lower[variable] = least > lower || (least == lower && !isPaired) ? double.NegativeInfinity : lower;
            draft.Upper[variable] = most < upper || (most == upper && !isPaired) ? double.PositiveInfinity : upper;
            draft.Changes += draft.Lower[variable] != lower || draft.Upper[variable] != upper ? 1 : 0;
            if (double.IsInfinity(draft.Lower[variable]) && double.IsInfinity(draft.Upper[variable]))
            {
                draft.Remove(row);
            }
        }
    }
}
