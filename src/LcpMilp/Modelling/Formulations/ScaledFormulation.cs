using LcpMilp.Modelling;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>
/// Pardalos and Rosen: max t with 0 ≤ My + tq ≤ 1 − x, 0 ≤ y ≤ x, 0 ≤ t ≤ 1 and x binary, written as min −t.
/// Any point with t > 0 gives the solution z = y / t, and any solution gives such a point.
/// </summary>
internal sealed class ScaledFormulation() : Formulation("scaled", ModelFeatures.None)
{
    /// <summary>A smaller t drowns in a solver's tolerances, so only solutions with z and w up to its inverse are found.</summary>
    private static readonly Goal PositiveMultiplier = new(Target: -1e-5, Miss: -1e-6);

    internal override EncodedModel Encode(ModelSource source)
    {
        var pairs = source.System.Pairs;
        var builder = new ModelBuilder(Name) { ObjectiveFloor = -1 };
        source.AddShrunkColumns(builder, j => source.Names.Variable(j) is { } name ? new Label($"{name}_times_t") : new Label("y", j));
        int t = builder.AddVariable(new Label("t"), 0, 1);
        builder.Cost[t] = -1;
        ModelBuilder Gap(Side side) => source.GatherGap(builder, side).Term(t, source.GapConstant(side));
        foreach (var face in source.Faces().Where(face => !source.IsSignOfColumn(face)))
        {
            Gap(face).EndRow(new Label($"feasible_{source.NameOf(face)}"), 0, source.IsFixed(face) ? 0 : double.PositiveInfinity);
        }

        for (int k = 0; k < pairs.Length; k++)
        {
            int x = builder.AddBinary(new Label("x", k));
            Gap(pairs[k].First).Term(x, -1).AtMost(0, new Label("first_off", k));
            Gap(pairs[k].Second).Term(x, 1).AtMost(1, new Label("second_off", k));
        }

        return new EncodedModel(builder.Build(), pairs) { Goal = PositiveMultiplier, FirstSwitch = t + 1, Multiplier = t };
    }
}
