using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>
/// Looks for better points by short searches in which most pairs keep the side that they have at some point, and most integers their value.
/// The point is the best one so far, or the end of a <see cref="PenaltyDescent"/>. Pairs that are near to changing sides are left open
/// first.
/// </summary>
internal sealed class NeighbourhoodSearch(QuadraticDiver diver, ScaledProgram scaled, BestPoint best, SplitMix random)
{
    private const int Branchings = 40;
    private const double LeastShare = 0.05;
    private const double ShareFactor = 1.1;

    /// <summary>A descent from the root takes the place of every so many searches that bring nothing.</summary>
    private const int FailuresPerDescent = 10;

    private readonly PairedSystem system = diver.Point.Program.System;
    private readonly PenaltyDescent descent = new(diver, random);

    /// <summary>The share of the pairs and integers left open. It grows while searches finish, and shrinks while they do not.</summary>
    private double openShare = 0.2;
    private int failures;

    /// <summary>One short search. True if it found a better point.</summary>
    public bool TryImprove()
    {
        double before = best.Value;
        bool descends = best.Values is null || failures % FailuresPerDescent == 0;
        descends &= system.Pairs.Length > 0;
        if ((descends ? descent.Run() : best.Values) is { } centre)
        {
            var nodes =
                new Stack<QuadraticNode>([new QuadraticNode(Around(centre), double.NegativeInfinity, descends ? null : best.Basis)]);
            diver.Explore(nodes, Branchings);
            openShare = Math.Clamp(nodes.Count == 0 ? openShare * ShareFactor : openShare / ShareFactor, LeastShare, 1);
        }

        bool isBetter = best.Value < before;
        failures = isBetter ? 1 : failures + 1;
        return isBetter;
    }

    private Restrictions? Around(double[] centre)
    {
        double Gap(Side side) => side.Sign * (centre[side.Variable] - system.Anchor(side));
        var fixings = new Dictionary<int, double>();

        // The square makes the order random enough for any pair to come first now and then.
        var byNearness = system.Pairs.OrderBy(pair => Math.Max(Gap(pair.First), Gap(pair.Second)) * Math.Pow(random.NextDouble(), 2));
        foreach (var (first, second) in byNearness.Skip((int)Math.Ceiling(openShare * system.Pairs.Length)))
        {
            var side = Gap(first) <= Gap(second) ? first : second;
            if (Gap(side) <= Math.Sqrt(Tolerances.Feasibility))
            {
                fixings[side.Variable] = system.Anchor(side);
            }
        }

        foreach (int j in scaled.Integers)
        {
            double whole = Math.Round(centre[j] * scaled.Unit[j]) / scaled.Unit[j];
            if (random.NextDouble() > openShare && Math.Abs(whole - centre[j]) <= Tolerances.Feasibility)
            {
                fixings[j] = Math.Min(Math.Max(whole, system.Lower[j]), system.Upper[j]);
            }
        }

        return fixings.Aggregate(
            (Restrictions?)null, (path, each) => new Restrictions(path, new Restriction(each.Key, each.Value, each.Value, 0)));
    }
}
