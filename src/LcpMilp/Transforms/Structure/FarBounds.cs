using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Transforms;

/// <summary>
/// Many models write 1e9 or 1e20 for "no bound". Such a bound hides structure, and a vertex that rests on it keeps no digit of the other
/// data. This sets it aside. The result is a relaxation, so its points must be checked against the source.
/// </summary>
internal static class FarBounds
{
    /// <summary>A bound is far from this size on, if it is also this many of the units that the other data give its variable.</summary>
    private const double LeastSize = 1e6, LeastUnits = 1e3;

    /// <summary>Null if there are none.</summary>
    public static Transform? Of(PairedSystem model)
    {
        if (!HasLarge(model.Lower, model.Upper) || From(LeastSize, model) is not { } all)
        {
            return null;
        }

        double[] units = Scaling.UnitsOf(all.Result);

        // A big-M row reaches its bound with variables of ordinary size.
        double Reach(int v) => v < model.Columns ? 0 : Kernels.MagnitudeRange(model.Matrix.ValuesOf(v - model.Columns)).Most;
        return Opened(model, v => SizeFor(Math.Max(units[v], Reach(v))));
    }

    /// <summary>Sets aside the bounds from this size on that do not keep their variable from zero, unless a pair names them.</summary>
    public static Transform? From(double size, PairedSystem model) => Opened(model, _ => size);

    /// <summary>
    /// The same for a mixed LCP. That is no relaxation, as a variable may rest on a far bound: only its solutions say anything.
    /// </summary>
    public static MixedLcp? Of(MixedLcp problem)
    {
        MixedLcp? Without(Func<int, double> sizeOf) => Open(problem.Lower.Raw(), problem.Upper.Raw(), sizeOf) is var (lower, upper)
            ? new MixedLcp(problem.M, problem.Q, ProblemData.Freeze(lower), ProblemData.Freeze(upper))
            : null;
        if (!HasLarge(problem.Lower.Raw(), problem.Upper.Raw()))
        {
            return null;
        }

        double[] units = Scaling.UnitsOf(PairedSystem.From(Without(_ => LeastSize)!));
        return Without(i => SizeFor(units[i]));
    }

    private static double SizeFor(double unit) => Math.Clamp(LeastUnits * unit, LeastSize, Tolerances.HugeBound);

    private static Transform? Opened(PairedSystem model, Func<int, double> sizeOf)
    {
        if (Open(model.Lower, model.Upper, sizeOf) is not var (lower, upper))
        {
            return null;
        }

        void Keep(Side side) => (side.IsUpper ? upper : lower)[side.Variable] = model.Anchor(side);
        foreach (var (first, second) in model.Pairs)
        {
            Keep(first);
            Keep(second);
        }

        bool isSame = lower.SequenceEqual(model.Lower) && upper.SequenceEqual(model.Upper);
        return isSame ? null : new ModelEdit(model, lower, upper) { Rounding = null }.Build();
    }

    private static bool HasLarge(double[] lower, double[] upper)
    {
        for (int v = 0; v < lower.Length; v++)
        {
            if (upper[v] is >= LeastSize and < double.PositiveInfinity || lower[v] is <= -LeastSize and > double.NegativeInfinity)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Null if no bound is as large as its variable's size.</summary>
    private static (double[] Lower, double[] Upper)? Open(double[] lower, double[] upper, Func<int, double> sizeOf)
    {
        double[] least = [.. lower], most = [.. upper];
        for (int v = 0; v < lower.Length; v++)
        {
            double size = sizeOf(v);
            least[v] = lower[v] <= -size ? double.NegativeInfinity : lower[v];
            most[v] = upper[v] >= size ? double.PositiveInfinity : upper[v];
        }

        return least.SequenceEqual(lower) && most.SequenceEqual(upper) ? null : (least, most);
    }
}
