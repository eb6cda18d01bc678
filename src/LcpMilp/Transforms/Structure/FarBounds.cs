using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Many models write 1e9 or 1e20 for "no bound". Such a bound hides structure, and a vertex that rests on it keeps no digit of the other
/// data. This sets it aside. The result is a relaxation, so its points must be checked against the source.
/// </summary>
internal static class FarBounds
{
    /// <summary>A bound is far from this size on, if it is also this many times any constant that a solution has to meet.</summary>
    private const double LeastSize = 1e6, LeastRatio = 1e3;

    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        if (!HasAnyFrom(LeastSize, model.Lower, model.Upper))
        {
            return null;
        }

        double ordinary = Kernels.MagnitudeRange(model.Constant).Most;
        foreach (var (first, second) in model.Pairs)
        {
            ordinary = Math.Max(ordinary, Math.Max(Math.Abs(model.Anchor(first)), Math.Abs(model.Anchor(second))));
        }

        return From(Threshold(ordinary, model.Lower, model.Upper), model);
    }

    /// <summary>Sets aside the bounds from this size on that do not keep their variable from zero, unless a pair names them.</summary>
    public static Transform? From(double size, PairedSystem model)
    {
        var edit = new ModelEdit(model) { Rounding = null };
        Open(size, edit.Lower, edit.Upper);
        void Keep(Side side) => (side.IsUpper ? edit.Upper : edit.Lower)[side.Variable] = model.Anchor(side);
        foreach (var (first, second) in model.Pairs)
        {
            Keep(first);
            Keep(second);
        }

        // A big-M row reaches its bound with variables of ordinary size.
        for (int code = 2 * model.Columns; code < 2 * model.Variables; code++)
        {
            var side = new Side(code);
            double reach = LeastRatio * Kernels.MagnitudeRange(model.Matrix.ValuesOf(side.Variable - model.Columns)).Most;
            if (Math.Abs(model.Anchor(side)) < Math.Min(reach, Tolerances.HugeBound))
            {
                Keep(side);
            }
        }

        return edit.Lower.SequenceEqual(model.Lower) && edit.Upper.SequenceEqual(model.Upper) ? null : edit.Build();
    }

    /// <summary>
    /// The same for a mixed LCP. That is no relaxation, as a variable may rest on a far bound: only its solutions say anything.
    /// </summary>
    public static MixedLcp? Of(MixedLcp problem)
    {
        if (!HasAnyFrom(LeastSize, problem.Lower.Raw(), problem.Upper.Raw()))
        {
            return null;
        }

        double[] lower = [.. problem.Lower], upper = [.. problem.Upper];
        Open(Threshold(Kernels.MagnitudeRange(problem.Q.AsSpan()).Most, lower, upper), lower, upper);
        return lower.SequenceEqual(problem.Lower.Raw()) && upper.SequenceEqual(problem.Upper.Raw())
            ? null
            : new MixedLcp(problem.M, problem.Q, ProblemData.Freeze(lower), ProblemData.Freeze(upper));
    }

    private static bool HasAnyFrom(double size, double[] lower, double[] upper)
    {
        for (int v = 0; v < lower.Length; v++)
        {
            if ((upper[v] >= size && upper[v] < double.PositiveInfinity) || (lower[v] <= -size && lower[v] > double.NegativeInfinity))
            {
                return true;
            }
        }

        return false;
    }

    private static double Threshold(double ordinary, double[] lower, double[] upper)
    {
        for (int v = 0; v < lower.Length; v++)
        {
            ordinary = Math.Max(ordinary, Math.Max(lower[v], -upper[v]));
        }

        return Math.Clamp(LeastRatio * ordinary, LeastSize, Tolerances.HugeBound);
    }

    private static void Open(double size, double[] lower, double[] upper)
    {
        for (int v = 0; v < lower.Length; v++)
        {
            lower[v] = lower[v] <= -size ? double.NegativeInfinity : lower[v];
            upper[v] = upper[v] >= size ? double.PositiveInfinity : upper[v];
        }
    }
}
