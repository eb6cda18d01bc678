using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>Harris's ratio test on a column of the KKT tableau: which basic unknown stops the driver first.</summary>
internal sealed class BlockingTest(KktPoint point)
{
    private readonly (int Unknown, double Room, double Speed)[] candidates = new (int, double, double)[point.Count];

    /// <summary>By variable: what counts as zero for its multiplier. A shift amounts to a change of the variable's cost.</summary>
    public double[] Shifts { get; } = new double[point.Count];

    /// <summary>
    /// The unknown that blocks and the step at which it does, or −1 and infinity. One that is past its limit blocks at once.
    /// </summary>
    /// <param name="onValues">Whether values must keep their bounds. Otherwise multipliers must keep their signs.</param>
    /// <param name="direction">The sign of the move of the driver, whose column is loaded.</param>
    /// <param name="ignored">An unknown that does not block.</param>
    /// <param name="leastRate">A slower unknown counts as standing still.</param>
    /// <param name="slack">How far an unknown may pass its limit for the sake of a larger pivot.</param>
    public (int Unknown, double Step) First(bool onValues, double direction, int ignored, double leastRate, double slack)
    {
        int count = 0;
        double longest = double.PositiveInfinity;
        int[] basic = point.Tableau.Basic;
        double[] rates = point.Column.Values;
        foreach (int row in point.Column.Places)
        {
            int unknown = basic[row];
            double rate = direction * rates[row], speed = Math.Abs(rate);
            if (point.IsValue(unknown) != onValues || speed <= leastRate || unknown == ignored)
            {
                continue;
            }

            double room = Fast.Max(0, onValues ? RoomOfValue(unknown, rate) : RoomOfMultiplier(unknown, rate));
            if (room < longest * speed)
            {
                candidates[count++] = (unknown, room, speed);
                longest = Fast.Min(longest, (room + slack) / speed);
            }
        }

        var best = (Unknown: -1, Room: double.PositiveInfinity, Speed: 0.0);
        foreach (var candidate in candidates.AsSpan(0, count))
        {
            if (candidate.Room <= longest * candidate.Speed && candidate.Speed > best.Speed)
            {
                best = candidate;
            }
        }

        return (best.Unknown, best.Room / best.Speed);
    }

    private double RoomOfValue(int unknown, double rate)
    {
        int variable = point.VariableOf(unknown);
        return rate > 0 ? point.Upper[variable] - point.Unknowns[unknown] : point.Unknowns[unknown] - point.Lower[variable];
    }

    /// <summary>A multiplier may be positive only at a lower bound, and negative only at an upper one.</summary>
    private double RoomOfMultiplier(int unknown, double rate)
    {
        int variable = point.VariableOf(unknown);
        double value = point.Unknowns[point.Partner(unknown)], multiplier = point.Unknowns[unknown] - Shifts[variable];
        if (rate > 0)
        {
            return value <= point.Lower[variable] ? double.PositiveInfinity : -multiplier;
        }

        return value >= point.Upper[variable] ? double.PositiveInfinity : multiplier;
    }
}
