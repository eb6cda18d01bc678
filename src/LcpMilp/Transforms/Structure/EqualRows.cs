using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>Merges rows that are multiples of each other, so that two inequalities become one equation. Paired rows stay as they are.</summary>
internal static class EqualRows
{
    /// <summary>Null if there are none. A contradiction is left for the search to find.</summary>
    public static Transform? Of(PairedSystem model, SolveContext context)
    {
        Draft? draft = null;
        var (shapes, isPaired) = (new RowShapes(model.Matrix), model.PairedVariables());
        for (int row = 0; row < model.Rows && draft?.IsContradictory != true; row++)
        {
            if (!isPaired[model.Columns + row] && shapes.Add(row) != row
                && shapes.ExactTwin(model.Matrix.ColumnsOf(row), model.Matrix.ValuesOf(row)) is var (twin, factor))
            {
                double shift = ExactSum.Add(model.Constant[row], -factor, model.Constant[twin]);
                (draft ??= new Draft(model, context.Tolerance)).TryReplace(row, new Alias(model.Columns + twin, factor, shift));
            }
        }

        return draft is { Changes: > 0, IsContradictory: false } ? draft.ToEdit().Build() : null;
    }
}
