using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A plain column with a cost that is in no row rests at the bound that its cost prefers. The objective may then be constant.</summary>
internal static class UnusedColumns
{
    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        ModelEdit? edit = null;
        bool[] isUnused = model.PlainColumns();
        foreach (int j in model.Matrix.Columns.AsSpan(0, model.Matrix.NonzeroCount))
        {
            isUnused[j] = false;
        }

        for (int j = 0; j < model.Cost?.Length; j++)
        {
            double best = (model.Cost[j] > 0 ? model.Lower : model.Upper)[j];
            if (isUnused[j] && model.Cost[j] != 0 && !model.IsFixed(j) && double.IsFinite(best))
            {
                edit ??= new ModelEdit(model);
                edit.Lower[j] = edit.Upper[j] = best;
            }
        }

        return edit?.Build();
    }
}
