using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Sets aside the few inequalities that alone join large parts of a model, as a check on a total does. The result is a relaxation in
/// independent blocks, so its points must be checked against the source.
/// </summary>
internal static class LinkingRows
{
    /// <summary>More rows than this, and than one in a hundred, are unlikely to be slack all at once.</summary>
    private const int Few = 4;

    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        bool[] isPaired = model.PairedVariables();
        bool IsInequality(int row) => !model.IsFixed(model.Columns + row) && !isPaired[model.Columns + row];
        int[] inequalities = Array.FindAll(Indices.Below(model.Rows), IsInequality);
        if (inequalities.Length == 0 || model.Pairs.Length == 0)
        {
            return null;
        }

        var parts = new Components(Without(model, inequalities).Result, model.ConstantColumns());
        int[] partOf = parts.Parts(), sizes = new int[parts.Count];
        Array.ForEach(partOf, part => sizes[part]++);
        bool Links(int row)
        {
            int[] large = Array.FindAll([.. model.Matrix.ColumnsOf(row)], j => sizes[partOf[j]] >= Block.LeastWorthASolve);
            return Array.Exists(large, j => partOf[j] != partOf[large[0]]);
        }

        int[] linking = Array.FindAll(inequalities, Links);
        return linking.Length > 0 && linking.Length <= Math.Max(Few, model.Rows / 100) ? Without(model, linking) : null;
    }

    private static Transform Without(PairedSystem model, int[] rows)
    {
        var edit = new ModelEdit(model);
        Array.ForEach(rows, row => edit.IsDropped[model.Columns + row] = true);
        return edit.Build();
    }
}
