using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>Merges rows that are multiples of each other, so that two inequalities become one equation. Paired rows stay as they are.</summary>
internal static class EqualRows
{
    /// <summary>Null if there are none. A contradiction is left for the search to find.</summary>
    public static Transform? Of(PairedSystem model, SolveContext context)
    {
        var draft = new Draft(model, context.Tolerance);
        bool[] isPaired = model.PairedVariables()[model.Columns..];
        isPaired.CopyTo(draft.IsRemoved, 0);
        new ParallelRows(draft) { OnlyMerges = true }.Apply();
        for (int row = 0; row < isPaired.Length; row++)
        {
            draft.IsRemoved[row] &= !isPaired[row];
        }

        return draft.Changes == 0 || draft.IsContradictory ? null : draft.ToEdit().Build();
    }
}
