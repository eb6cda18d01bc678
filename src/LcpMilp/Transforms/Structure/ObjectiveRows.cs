using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// An objective written as a row: minimise t with t = cᵀx, or with t ≥ cᵀx and no bound on t. The cost of t goes to the other columns
/// of its row. A free t then goes with the row, and one with bounds is left as the row's slack.
/// </summary>
internal static class ObjectiveRows
{
    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        if (model.Cost is not { } cost)
        {
            return null;
        }

        ModelEdit? edit = null;
        bool hasOneCost = cost.Length - cost.AsSpan().Count(0) == 1;
        HashSet<int> usedRows = [];
        foreach (var (t, row) in LoneColumns.Of(model))
        {
            bool fits = model.IsFree(t) || (hasOneCost && model.IsFixed(model.Columns + row) && !model.IsFixed(t));
            if (cost[t] != 0 && fits && !usedRows.Contains(row) && TryMove(edit ??= new ModelEdit(model), t, row, mayRound: hasOneCost))
            {
                usedRows.Add(row);
            }
        }

        return usedRows.Count > 0 ? edit?.Build() : null;
    }

    /// <summary>Rounding is harmless where the row is the whole objective, as it then only scales each cost.</summary>
    private static bool TryMove(ModelEdit edit, int t, int row, bool mayRound)
    {
        var model = edit.Source;
        double[] cost = edit.Cost ?? [];
        double pivot = model.Matrix[row, t], price = mayRound ? cost[t] / pivot : ExactSum.Invert(cost[t], 0, pivot);
        double Sum(double sum, double value) => mayRound ? sum - (price * value) : ExactSum.Add(sum, -price, value);

        // The cost pushes the row to one of its bounds.
        double limit = (price > 0 ? model.Lower : model.Upper)[model.Columns + row];
        double constant = Sum(Sum(0, model.Constant[row]), -limit);
        int[] columns = [.. model.Matrix.ColumnsOf(row)];
        double[] moved = Array.ConvertAll(columns, j => j == t ? 0 : Sum(cost[j], model.Matrix[row, j]));
        if (!double.IsFinite(price + constant + moved.Sum()))
        {
            return false;
        }

        for (int k = 0; k < columns.Length; k++)
        {
            cost[columns[k]] = moved[k];
        }

        edit.AddToCost(constant);
        edit.Additions.Add(new RowAddition(row, -price, RowAddition.Cost));
        if (model.IsFree(t))
        {
            edit.Define(t, row, limit);
            edit.IsDropped[model.Columns + row] = true;
        }

        return true;
    }
}
