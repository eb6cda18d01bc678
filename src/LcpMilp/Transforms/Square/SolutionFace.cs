using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>
/// Makes the sides hold whose partners are clearly off at one solution of a square core. For two solutions of a monotone mixed LCP,
/// 0 ≤ (z − z′)ᵀ(w − w′) = −zᵀw′ − z′ᵀw, so each is complementary to the other, and the face holds them all. Otherwise it holds some.
/// </summary>
internal static class SolutionFace
{
    /// <summary>A gap above this, in scaled units and against the terms of its row, is no rounding.</summary>
    private const double ClearGap = 1e-6;

    public static Transform Of(PairedSystem model, double[] point)
    {
        double[] units = Scaling.UnitsOf(model);
        bool IsOff(Side side)
        {
            int v = side.Variable, row = v - model.Columns;
            var (value, size) = row < 0 ? (point[v], Math.Abs(point[v])) : Residuals.Row(model.Matrix, row, model.Constant[row], point);
            return side.Sign * (value - model.Anchor(side)) > ClearGap * Math.Max(units[v], size);
        }

        var edit = new ModelEdit(model);
        foreach (var (first, second) in model.Pairs)
        {
            if (IsOff(first) != IsOff(second) && (IsOff(first) ? second : first) is var held)
            {
                edit.Lower[held.Variable] = edit.Upper[held.Variable] = model.Anchor(held);
            }
        }

        bool Holds(Side side) => edit.Lower[side.Variable] == edit.Upper[side.Variable] && edit.Lower[side.Variable] == model.Anchor(side);
        bool IsOpen(Pair pair) => !Holds(pair.First) && !Holds(pair.Second);

        // A variable whose bounds are close may be fixed at one while a pair still names the other. It is freed again.
        foreach (var side in Array.FindAll(model.Pairs, IsOpen).SelectMany(pair => new[] { pair.First, pair.Second }))
        {
            (edit.Lower[side.Variable], edit.Upper[side.Variable]) = (model.Lower[side.Variable], model.Upper[side.Variable]);
        }

        edit.Pairs = Array.FindAll(model.Pairs, IsOpen);
        return edit.Build();
    }
}
