using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A free column without a cost that is in one row only can always meet that row. It just reports a sum, and both go.</summary>
internal static class ReportingColumns
{
    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        ModelEdit? edit = null;
        foreach (var (j, row) in LoneColumns.Of(model))
        {
            int v = model.Columns + row;
            if (model.IsFree(j) && model.Cost?[j] is null or 0 && edit?.IsDropped[v] != true)
            {
                edit ??= new ModelEdit(model);
                edit.Define(j, row, Math.Clamp(0, model.Lower[v], model.Upper[v]));
                edit.IsDropped[v] = true;
            }
        }

        return edit?.Build();
    }
}
