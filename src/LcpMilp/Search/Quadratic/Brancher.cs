using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>
/// Chooses the pair or the integer to branch on. A child is judged by the first step that the dual phase would take in it,
/// which costs one column of the tableau, and by what the same restriction has gained elsewhere.
/// </summary>
internal sealed class Brancher(KktPoint point, ScaledProgram scaled, GainHistory history)
{
    /// <summary>A side this near to holding, or an integer this near to whole, is so up to rounding.</summary>
    private const double Rounding = 1e-12;

    private const int MostCandidates = 48;

    /// <summary>The gain per unit of distance that is assumed at the least, so that distances decide where no gain shows.</summary>
    private const double LeastSlope = 1e-7;

    private readonly PairedSystem system = point.Program.System;
    private readonly BlockingTest blocking = new(point);
    private readonly List<(Restriction First, Restriction Second)> candidates = [];

    /// <summary>Lists the branches that cut off the point. False if there is none, so that it is a point of the problem.</summary>
    public bool FindViolations() => Find(point.ValueOf, Rounding);

    /// <summary>The same for a point far along the ray whose column is loaded. Integers are judged at its start.</summary>
    public bool FindViolations(int driver, double step) =>
        Find(variable => point.ValueOf(variable) + (step * point.Rate(point.ValueIndex(variable), driver)), Tolerances.Feasibility);

    /// <summary>Lists every pair that the bounds leave open, for a node that could not be solved. False if there is none.</summary>
    public bool FindOpenPairs() => Find(point.ValueOf, double.NegativeInfinity);

    /// <summary>The candidate whose nearer child is farthest, with that child first.</summary>
    public (Restriction Near, Restriction Far) Farthest()
    {
        var (first, second) = candidates.MaxBy(candidate => Math.Min(candidate.First.Distance, candidate.Second.Distance));
        return first.Distance <= second.Distance ? (first, second) : (second, first);
    }

    /// <summary>The candidate that promises most, with the cheaper child first.</summary>
    /// <param name="room">How far the objective may rise before the node closes.</param>
    public (Restriction Cheaper, Restriction Dearer) Choose(double room)
    {
        if (candidates.Count > MostCandidates)
        {
            candidates.Sort((a, b) => (b.First.Distance * b.Second.Distance).CompareTo(a.First.Distance * a.Second.Distance));
            candidates.RemoveRange(MostCandidates, candidates.Count - MostCandidates);
        }

        var (best, bestScore) = (candidates[0], -1.0);
        double most = Math.Min(Math.Max(room, Rounding), 1 / Rounding);
        foreach (var (first, second) in candidates)
        {
            double one = Math.Min(most, Gain(first)), other = Math.Min(most, Gain(second));
            if (one * other > bestScore)
            {
                (best, bestScore) = (one <= other ? (first, second) : (second, first), one * other);
            }
        }

        return best;
    }

    /// <summary>Records how far a restriction raised the bound.</summary>
    public void Learn(Restriction restriction, bool isUpwards, double gain)
    {
        if (double.IsFinite(gain) && restriction.Distance > Rounding)
        {
            history.Add(restriction.Variable, isUpwards, Math.Max(0, gain), restriction.Distance);
        }
    }

    public bool IsUpwards(Restriction restriction) => point.ValueOf(restriction.Variable) < restriction.Lower;

    private bool Find(Func<int, double> valueOf, double least)
    {
        Restriction Holding(Side side)
        {
            double anchor = system.Anchor(side);
            return new Restriction(side.Variable, anchor, anchor, side.Sign * (valueOf(side.Variable) - anchor));
        }

        candidates.Clear();
        foreach (var (first, second) in system.Pairs)
        {
            var (one, other) = (Holding(first), Holding(second));
            if (one.Distance > least && other.Distance > least && !point.IsFixed(first) && !point.IsFixed(second))
            {
                candidates.Add((one, other));
            }
        }

        foreach (int j in scaled.Integers)
        {
            double unit = scaled.Unit[j], value = Math.Min(Math.Max(point.ValueOf(j), point.Lower[j]), point.Upper[j]);
            double below = Math.Floor(value * unit) / unit, above = Math.Ceiling(value * unit) / unit;
            if (Math.Min(value - below, above - value) * unit > Rounding * Math.Max(1, Math.Abs(value * unit)))
            {
                candidates.Add(
                    (new Restriction(j, point.Lower[j], below, value - below), new Restriction(j, above, point.Upper[j], above - value)));
            }
        }

        return candidates.Count > 0;
    }

    private double Gain(Restriction restriction)
    {
        bool isUpwards = IsUpwards(restriction);
        double slope = LeastSlope + history.Slope(restriction.Variable, isUpwards);
        double first = FirstStepGain(restriction.Variable, isUpwards ? 1 : -1, restriction.Distance);
        return first + (slope * restriction.Distance);
    }

    /// <summary>The rise of the objective until the variable has moved the distance, or a multiplier blocks.</summary>
    private double FirstStepGain(int variable, double direction, double distance)
    {
        int driver = point.DriverOf(variable);
        if (point.IsHeld(variable))
        {
            return distance * Math.Abs(point.MultiplierOf(variable));
        }

        point.Load(driver);
        double give = Math.Max(0, point.Rate(point.Partner(driver), driver));
        double reach = blocking.First(onValues: false, direction, driver, Precision.Usual.Pivot, Precision.Usual.Optimality).Step;
        double step = Math.Min(reach, distance / give);
        return double.IsFinite(step) ? step * (distance - (step * give / 2)) : double.PositiveInfinity;
    }
}
