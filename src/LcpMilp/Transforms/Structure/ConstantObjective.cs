using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>Where only fixed columns have a cost, every point is an optimum, and the methods that seek any point apply.</summary>
internal static class ConstantObjective
{
    public static bool IsIn(PairedSystem model)
    {
        for (int j = 0; j < model.Cost?.Length; j++)
        {
            if (model.Cost[j] != 0 && !model.IsFixed(j))
            {
                return false;
            }
        }

        return model.Quadratic is null;
    }

    /// <summary>The block without its cost, if that is constant.</summary>
    public static Block Dropped(Block block) => block.Model is { Cost: not null } model && IsIn(model)
        ? block with { Model = model with { Cost = null }, FixedCost = model.ObjectiveAt(NearestToZero(model)) }
        : block;

    private static double[] NearestToZero(PairedSystem model) =>
        [.. Enumerable.Range(0, model.Columns).Select(j => Math.Clamp(0, model.Lower[j], model.Upper[j]))];
}
