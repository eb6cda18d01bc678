using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>One child of a branch.</summary>
/// <param name="Change">The bound that it moves.</param>
/// <param name="Left">A side that may be taken not to hold, as the other child covers that; its partners then hold.</param>
/// <param name="Step">What the pseudo-costs learn from.</param>
internal readonly record struct Child(BoundChange Change, Side? Left, BranchStep Step)
{
    /// <summary>Its rise in cost, guessed or measured.</summary>
    public double Rise { get; init; }

    /// <summary>A checked bound on its cost, where one was found.</summary>
    public double Bound { get; init; } = double.NegativeInfinity;

    /// <summary>A child from which the pseudo-costs learn nothing.</summary>
    public static Child Of(BoundChange change) => new(change, null, new BranchStep(0, 1, double.NaN));
}

/// <summary>
/// The ways to split a node in two. An integer is at most k or at least k + 1. A side holds, or else all of its partners do,
/// which for a side with one partner is the split on their pair.
/// </summary>
internal sealed class Branches(SearchSystem search)
{
    /// <summary>A packing row that is nearer than this to a whole number is left to its columns.</summary>
    private const double LeastFraction = 1e-4;

    private readonly PairedSystem system = search.System;
    private readonly (int Variable, double Step)[] packings = PackingRows.Of(search.System, search.Integers);
    private readonly int[] listedAt = new int[2 * search.System.Variables];
    private int listings;

    /// <summary>Lists the branches of which neither child holds the point, whose cost is given.</summary>
    public void List(IRelaxedPoint point, double value, List<(Child First, Child Second)> branches)
    {
        listings++;
        foreach (var pair in system.Pairs)
        {
            if (point.Gap(pair.First) > Tolerances.Feasibility && point.Gap(pair.Second) > Tolerances.Feasibility
                && Pieces.IsOpen(point, pair))
            {
                int first = search.Implications.Of(pair.First).Length, second = search.Implications.Of(pair.Second).Length;
                if (first > 1 || second == 1)
                {
                    Add(pair.First, pair.Second);
                }

                if (second > 1)
                {
                    Add(pair.Second, pair.First);
                }
            }
        }

        foreach (int j in search.Integers.Columns)
        {
            if (search.Integers.IsFractional(point, j))
            {
                branches.Add(OnInteger(point, j, search.Integers.StepOf(j), point.ValueOf(j), value));
            }
        }

        // A row is whole where its columns are, so it never makes a branch where there is none.
        foreach (var (row, step) in branches.Count > 0 ? packings : [])
        {
            if (point.ValueOf(row) / step is var sum && Math.Abs(sum - Math.Round(sum)) > LeastFraction)
            {
                branches.Add(OnInteger(point, row, step, point.ValueOf(row), value));
            }
        }

        void Add(Side side, Side partner)
        {
            if (listedAt[side.Code] != listings)
            {
                listedAt[side.Code] = listings;
                branches.Add(OnSide(point, side, partner, value));
            }
        }
    }

    /// <summary>A branch on a pair from which the pseudo-costs learn nothing.</summary>
    public (Child First, Child Second) OnPair(IRelaxedPoint point, Pair pair) => OnSide(point, pair.First, pair.Second, double.NaN);

    /// <summary>A branch on the integer that is farthest from whole, however near that is; null if all are fixed.</summary>
    public (Child First, Child Second)? OnAnyInteger(IRelaxedPoint point)
    {
        int[] open = Array.FindAll(search.Integers.Columns, j => point.Upper[j] - point.Lower[j] > search.Integers.StepOf(j) / 2);
        if (open.Length == 0)
        {
            return null;
        }

        int column = open.MaxBy(j => search.Integers.Distance(point, j));
        return TowardsZero(point, column, point.ValueOf(column));
    }

    /// <summary>A branch on an integer that is not whole at a point of the point's node; null if all are.</summary>
    public (Child First, Child Second)? OnFraction(IRelaxedPoint point, double[] values)
    {
        int k = Array.FindIndex(search.Integers.Columns, j => search.Integers.IsFractional(j, values[j]));
        return k < 0 ? null : TowardsZero(point, search.Integers.Columns[k], values[search.Integers.Columns[k]]);
    }

    /// <summary>Narrows a vertex's bounds to a child's. False if they cross.</summary>
    public bool TryEnter(IRelaxedPoint point, Child child)
    {
        bool fits = NodeProgram.TryApply(point, child.Change);
        foreach (var side in Implied(child))
        {
            fits &= NodeProgram.TryApply(point, BoundChange.Holding(system, side));
        }

        return fits;
    }

    /// <summary>The decisions of a child of the node that the point is at.</summary>
    public Decisions Below(Decisions? parent, IRelaxedPoint point, Child child)
    {
        var decisions = new Decisions(parent, child.Change);
        foreach (var side in Implied(child))
        {
            var change = BoundChange.Holding(system, side);
            decisions = change == child.Change || point.IsFixed(side) ? decisions : new Decisions(decisions, change);
        }

        return decisions;
    }

    /// <summary>The sides that hold in a child because of the one that it leaves.</summary>
    public ReadOnlySpan<Side> Implied(Child child) => child.Left is { } left ? search.Implications.Of(left) : [];

    private (Child First, Child Second) OnSide(IRelaxedPoint point, Side side, Side partner, double value)
    {
        var partners = search.Implications.Of(side);
        double gaps = 0;
        foreach (var other in partners)
        {
            gaps += point.Gap(other);
        }

        var away = new BranchStep(partners.Length > 1 ? BranchStep.AwayFrom(side) : BranchStep.Towards(partner), gaps, value);
        return (
            new Child(BoundChange.Holding(system, side), null, new BranchStep(BranchStep.Towards(side), point.Gap(side), value)),
            new Child(BoundChange.Holding(system, partner), side, away));
    }

    /// <summary>Without a cost to go by, the child nearer to zero comes first: the other may lead outward for ever.</summary>
    private (Child First, Child Second) TowardsZero(IRelaxedPoint point, int column, double x)
    {
        var (down, up) = OnInteger(point, column, search.Integers.StepOf(column), x, double.NaN);
        return x >= 0 ? (down, up) : (up, down);
    }

    private static (Child Down, Child Up) OnInteger(IRelaxedPoint point, int column, double step, double x, double value)
    {
        double least = Math.Round(point.Lower[column] / step), most = Math.Round(point.Upper[column] / step);
        double below = step * Math.Max(least, Math.Min(Math.Floor(x / step), most - 1)), above = below + step;
        Side lower = Side.Lower(column), upper = Side.Upper(column);
        return (
            new Child(new BoundChange(upper, below), null, new BranchStep(BranchStep.Towards(lower), x - below, value)),
            new Child(new BoundChange(lower, above), null, new BranchStep(BranchStep.Towards(upper), above - x, value)));
    }
}
