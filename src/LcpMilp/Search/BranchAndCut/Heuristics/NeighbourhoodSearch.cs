using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Looks for better points by short searches in which most pairs keep the side that they have at some point, and most integers their value.
/// Pairs that are near to changing sides are left open first.
/// </summary>
internal sealed class NeighbourhoodSearch : IHeuristic, IDisposable
{
    private const double LeastShare = 0.05;
    private const double ShareFactor = 1.1;

    /// <summary>A new centre takes the place of the best point in every so many searches that bring nothing.</summary>
    private const int FailuresPerCentre = 10;

    private readonly SearchSystem search;
    private readonly Relaxation relaxation;
    private readonly SearchTree tree;
    private readonly Diver diver;
    private readonly SplitMix random;
    private readonly Func<double[]?> newCentre;

    /// <summary>The share of the pairs and integers left open. It grows while searches finish, and shrinks while they do not.</summary>
    private double openShare = 0.2;
    private int failures;

    /// <param name="root">The root of the tree that it serves.</param>
    /// <param name="stream">The thread's random numbers.</param>
    /// <param name="newCentre">Gives every variable at a point that nearly keeps the pairs, or null.</param>
    public NeighbourhoodSearch(Root root, int stream, Func<double[]?> newCentre)
    {
        (search, relaxation, this.newCentre) = (root.Search, root.Relaxation, newCentre);
        random = new SplitMix(((long)stream << 32) + search.Context.Seed);
        tree = SearchTree.Aside(search);
        diver = new Diver(root with { TreeKinds = [] }, tree, stream, heuristics: null);
    }

    public void Run(NodeProgram node)
    {
        double before = search.Incumbent.Value;
        double[]? best = BestValues();
        bool isNew = search.System.Pairs.Length > 0 && (best is null || failures % FailuresPerCentre == 0);
        double[] centre = (isNew ? newCentre() : best) ?? [.. Indices.Below(search.System.Variables).Select(node.Point.ValueOf)];
        var start = ReferenceEquals(node.Relaxation, relaxation) ? node.ToWarmStart() : null;
        tree.Add(new OpenNode(Around(centre), double.NegativeInfinity) { Start = start });
        diver.TryDive();
        openShare = Math.Clamp(tree.Clear() ? openShare / ShareFactor : openShare * ShareFactor, LeastShare, 1);
        failures = search.Incumbent.Value < before ? 1 : failures + 1;
    }

    public void Dispose() => diver.Dispose();

    private double[]? BestValues()
    {
        if (search.Incumbent.Columns is not { } columns)
        {
            return null;
        }

        var system = search.System;
        double[] values = [.. columns.Select((value, j) => value / search.Scaling.Unit[j]), .. new double[system.Rows]];
        for (int i = 0; i < system.Rows; i++)
        {
            values[system.Columns + i] = Residuals.Row(system.Matrix, i, system.Constant[i], values).Value;
        }

        return values;
    }

    private Decisions? Around(double[] centre)
    {
        var system = search.System;
        double Gap(Side side) => side.Sign * (centre[side.Variable] - system.Anchor(side));
        Decisions? fixings = null;

        // The square makes the order random enough for any pair to come first now and then.
        var byNearness = system.Pairs.OrderBy(pair => Math.Max(Gap(pair.First), Gap(pair.Second)) * Math.Pow(random.NextDouble(), 2));
        foreach (var (first, second) in byNearness.Skip((int)Math.Ceiling(openShare * system.Pairs.Length)))
        {
            var side = Gap(first) <= Gap(second) ? first : second;
            fixings = Gap(side) <= Math.Sqrt(Tolerances.Feasibility) ? new Decisions(fixings, BoundChange.Holding(system, side)) : fixings;
        }

        foreach (int j in search.Integers.Columns)
        {
            if (random.NextDouble() > openShare && !search.Integers.IsFractional(j, centre[j]))
            {
                double whole = search.Integers.StepOf(j) * Math.Round(centre[j] / search.Integers.StepOf(j));
                fixings =
                    new Decisions(new Decisions(fixings, new BoundChange(Side.Lower(j), whole)), new BoundChange(Side.Upper(j), whole));
            }
        }

        return fixings;
    }
}
