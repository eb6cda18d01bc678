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
}

/// <summary>
/// The ways to split a node in two. An integer is at most k or at least k + 1. A side holds, or else all of its partners do,
/// which for a side with one partner is the split on their pair.
/// </summary>
internal sealed class Branches(SearchSystem search)
{
    private readonly PairedSystem system = search.System;
    private readonly int[] listedAt = new int[2 * search.System.Variables];
    private int listings;

    /// <summary>Lists the branches of which neither child holds the vertex, whose cost is given.</summary>
    public void List(Vertex vertex, double value, List<(Child First, Child Second)> branches)
    {
        listings++;
        foreach (var pair in system.Pairs)
        {
            if (vertex.Gap(pair.First) > Tolerances.Feasibility && vertex.Gap(pair.Second) > Tolerances.Feasibility
                && Pieces.IsOpen(vertex, pair))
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
            if (search.Integers.IsFractional(vertex, j))
            {
                branches.Add(OnInteger(vertex, j, vertex.ValueOf(j), value));
            }
        }

        void Add(Side side, Side partner)
        {
            if (listedAt[side.Code] != listings)
            {
                listedAt[side.Code] = listings;
                branches.Add(OnSide(vertex, side, partner, value));
            }
        }
    }

    /// <summary>A branch on a pair from which the pseudo-costs learn nothing.</summary>
    public (Child First, Child Second) OnPair(Vertex vertex, Pair pair) => OnSide(vertex, pair.First, pair.Second, double.NaN);

    /// <summary>A branch on the integer that is farthest from whole, however near that is; null if all are fixed.</summary>
    public (Child First, Child Second)? OnAnyInteger(Vertex vertex)
    {
        int[] open = Array.FindAll(search.Integers.Columns, j => vertex.Upper[j] - vertex.Lower[j] > search.Integers.StepOf(j) / 2);
        if (open.Length == 0)
        {
            return null;
        }

        int column = open.MaxBy(j => search.Integers.Distance(vertex, j));
        return TowardsZero(vertex, column, vertex.ValueOf(column));
    }

    /// <summary>A branch on an integer that is not whole at a point of the vertex's node; null if all are.</summary>
    public (Child First, Child Second)? OnFraction(Vertex vertex, double[] point)
    {
        int k = Array.FindIndex(search.Integers.Columns, j => search.Integers.IsFractional(j, point[j]));
        return k < 0 ? null : TowardsZero(vertex, search.Integers.Columns[k], point[search.Integers.Columns[k]]);
    }

    /// <summary>Narrows a vertex's bounds to a child's. False if they cross.</summary>
    public bool TryEnter(Vertex vertex, Child child)
    {
        bool fits = NodeLp.TryApply(vertex, child.Change);
        foreach (var side in Implied(child))
        {
            fits &= NodeLp.TryApply(vertex, BoundChange.Holding(system, side));
        }

        return fits;
    }

    /// <summary>The decisions of a child of the node that the vertex is at.</summary>
    public Decisions Below(Decisions? parent, Vertex vertex, Child child)
    {
        var decisions = new Decisions(parent, child.Change);
        foreach (var side in Implied(child))
        {
            var change = BoundChange.Holding(system, side);
            decisions = change == child.Change || vertex.IsFixed(side) ? decisions : new Decisions(decisions, change);
        }

        return decisions;
    }

    /// <summary>The sides that hold in a child because of the one that it leaves.</summary>
    public ReadOnlySpan<Side> Implied(Child child) => child.Left is { } left ? search.Implications.Of(left) : [];

    private (Child First, Child Second) OnSide(Vertex vertex, Side side, Side partner, double value)
    {
        var partners = search.Implications.Of(side);
        double gaps = 0;
        foreach (var other in partners)
        {
            gaps += vertex.Gap(other);
        }

        var away = new BranchStep(partners.Length > 1 ? BranchStep.AwayFrom(side) : BranchStep.Towards(partner), gaps, value);
        return (
            new Child(BoundChange.Holding(system, side), null, new BranchStep(BranchStep.Towards(side), vertex.Gap(side), value)),
            new Child(BoundChange.Holding(system, partner), side, away));
    }

    /// <summary>Without a cost to go by, the child nearer to zero comes first: the other may lead outward for ever.</summary>
    private (Child First, Child Second) TowardsZero(Vertex vertex, int column, double x)
    {
        var (down, up) = OnInteger(vertex, column, x, double.NaN);
        return x >= 0 ? (down, up) : (up, down);
    }

    private (Child Down, Child Up) OnInteger(Vertex vertex, int column, double x, double value)
    {
        double step = search.Integers.StepOf(column);
        double least = Math.Round(vertex.Lower[column] / step), most = Math.Round(vertex.Upper[column] / step);
        double below = step * Math.Max(least, Math.Min(Math.Floor(x / step), most - 1)), above = below + step;
        Side lower = Side.Lower(column), upper = Side.Upper(column);
        return (
            new Child(new BoundChange(upper, below), null, new BranchStep(BranchStep.Towards(lower), x - below, value)),
            new Child(new BoundChange(lower, above), null, new BranchStep(BranchStep.Towards(upper), above - x, value)));
    }
}
