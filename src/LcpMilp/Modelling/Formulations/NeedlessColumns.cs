using LcpMilp.Engines;
using LcpMilp.Models;

namespace LcpMilp.Formulations;

/// <summary>
/// Bounds that keep an optimal solution, not all. A column that costs nothing to lower, and whose rows need not rest on a bound for any
/// pair's sake, can be lowered in any solution to what those rows may need at worst. In its own pair's row it may stand too, if it can
/// go all the way down.
/// </summary>
internal sealed class NeedlessColumns(PairedSystem system, BoundPropagation bounds)
{
    private readonly ProblemMatrix byColumns = system.Matrix.Transpose();
    private readonly PairIndex pairs = new(system);

    /// <summary>True if a bound changed.</summary>
    public bool Cap()
    {
        // A term can be taken out of an activity only at the value that it went in with.
        double[] lower = [.. bounds.Lower], upper = [.. bounds.Upper];
        var (least, most) = (new Activity[system.Rows], new Activity[system.Rows]);
        for (int i = 0; i < system.Rows; i++)
        {
            (least[i], most[i]) = (ActivityOf(i, lower, upper), ActivityOf(i, upper, lower));
        }

        for (int j = 0; j < system.Columns; j++)
        {
            bool mayFall = !(system.Cost?[j] < 0) && bounds.Implications.Of(Side.Upper(j)).IsEmpty;
            if (mayFall && double.IsFinite(system.Lower[j]) && upper[j] > system.Lower[j])
            {
                bounds.Tighten(Side.Upper(j), Math.Max(lower[j], Needed(j, lower[j], least, most)));
            }
        }

        return !upper.AsSpan().SequenceEqual(bounds.Upper);
    }

    private Activity ActivityOf(int row, double[] wherePositive, double[] whereNegative)
    {
        var activity = Activity.Of(system.Constant[row]);
        for (int k = system.Matrix.RowStart[row]; k < system.Matrix.RowStart[row + 1]; k++)
        {
            double a = system.Matrix.Values[k];
            activity = activity.Plus(a * (a > 0 ? wherePositive : whereNegative)[system.Matrix.Columns[k]]);
        }

        return activity;
    }

    /// <summary>The most that the column's rows can need it to be, or infinity.</summary>
    private double Needed(int j, double lower, Activity[] least, Activity[] most)
    {
        double needed = system.Lower[j];
        bool isInOwnRow = false;
        for (int k = byColumns.RowStart[j]; k < byColumns.RowStart[j + 1]; k++)
        {
            var (row, a) = (byColumns.Columns[k], byColumns.Values[k]);
            int v = system.Columns + row;
            foreach (var (_, partner) in pairs.PairsOf(v))
            {
                isInOwnRow |= partner == Side.Lower(j);
                if (partner != Side.Lower(j) && (partner.Variable >= system.Columns || bounds.LimitOf(partner) > 0))
                {
                    return double.PositiveInfinity;
                }
            }

            double bound = a > 0 ? system.Lower[v] : system.Upper[v];
            if (double.IsFinite(bound))
            {
                // The row is met where ax + others is zero or has the sign of a, so this is a bound from −ax − others ≥ 0.
                var others = (a > 0 ? least : most)[row].Minus(a * lower).Plus(-bound);
                others = others with { Sum = -Math.Sign(a) * others.Sum };
                bool isExact = others.IsShort && system.Rounding.IsExact;
                needed = Math.Max(needed, others.Infinite > 0 ? double.PositiveInfinity : others.BoundFor(-Math.Abs(a), isExact));
            }
        }

        return isInOwnRow && needed > system.Lower[j] ? double.PositiveInfinity : needed;
    }
}
