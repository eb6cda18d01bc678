using LcpMilp.Enumeration;
using LcpMilp.Numerics;
using LcpMilp.Runtime;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.Networks;

/// <summary>Branch and bound over the inputs of a network, and at the end over the signs of its last undecided units.</summary>
internal sealed class BoxSearch
{
    public const string Name = "input-splitting";

    private const int Samples = 32;

    /// <summary>A point that misses a limit by more than this share of its terms is not worth the check.</summary>
    private const double MostMiss = 1e-9;

    private readonly Network network;
    private readonly InputBox root;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly BestFirstTree<InputBox> tree;
    private readonly double costUnit;

    public BoxSearch(Network network, IPointCheck check, SolveContext context)
    {
        var model = network.Model;
        (this.network, root, this.context) = (network, network.WholeBox()!, context);
        incumbent = new Incumbent(model, new Restatement([], [Block.Whole(model)], model.Columns), context.FinestGap, check, context);
        costUnit = model.Cost?.Max(Math.Abs) ?? 1;
        long nodeBytes = 256 + (2 * sizeof(double) * (network.Units.Length + network.Inputs));
        tree = new BestFirstTree<InputBox>(context.MemoryLimit, nodeBytes, HasCost ? incumbent.Report : _ => { })
        {
            UsualDepth = (long)network.Units.Length * context.Threads,
        };
    }

    private bool HasCost => network.Cost >= 0;

    /// <summary>A box whose bound is above this is closed.</summary>
    private double Cutoff => HasCost ? incumbent.Cutoff(costUnit) : 0;

    /// <summary>"Infeasible" and "no solution" are not told apart.</summary>
    public Outcome Solve(double[]? known)
    {
        if (incumbent.Adopt(known ?? []) && !HasCost)
        {
            return Outcome.Solved(incumbent.Point!);
        }

        double[] values = new double[network.Units.Length];
        var random = new SplitMix(context.Seed);
        for (int sample = 0; sample < Samples && tree.Ending is null; sample++)
        {
            for (int k = 0; k < network.Inputs; k++)
            {
                values[k] = root.Lower[k] + ((sample == 0 ? 0.5 : random.NextDouble()) * (root.Upper[k] - root.Lower[k]));
            }

            Try(values);
        }

        if (tree.Ending is { } early)
        {
            return early;
        }

        tree.Add(root);
        var stage = tree.AsStage(new InputBoxCodec(), context.Threads, _ => Work(), Conclude) with { Best = HasCost ? incumbent : null };
        return stage.Run(new Digest(network.Fingerprint()).With([context.RelativeGap]).Value, context);
    }

    private void Work()
    {
        var bounds = new LevelBounds(network, context);
        double[] values = new double[network.Units.Length];
        var workspace = new Workspace(bounds, new(network, bounds), new(network, bounds), new(network, bounds, root), values);
        while (tree.TryTake(out var box))
        {
            tree.Finish(box, box.Bound > Cutoff ? box.Bound : Visit(box, workspace));
        }
    }

    /// <summary>Returns a bound on what it has closed of the box.</summary>
    private double Visit(InputBox box, Workspace workspace)
    {
        var (bounds, relaxation, dual, branching, values) = workspace;
        bool mayHavePoint = bounds.TryBound(box, hasSlack: incumbent.Point is null);
        if (!context.TryNode() || (context.IsDue && context.ShouldStop()))
        {
            tree.Add(box);
            tree.End(context.Stopped);
            return double.PositiveInfinity;
        }

        if (!mayHavePoint)
        {
            return double.PositiveInfinity;
        }

        double bound = HasCost ? Math.Max(box.Bound, bounds.Low[network.Cost]) : box.Bound, clipped = double.PositiveInfinity;
        if (bound <= Cutoff && relaxation.TrySolve(Cutoff))
        {
            context.TryPivot(relaxation.Pivots);
            double proven = dual.Of(relaxation);
            if (!relaxation.BoundsCost && proven > 0)
            {
                return double.PositiveInfinity;
            }

            for (int k = 0; k < network.Inputs; k++)
            {
                values[k] = relaxation.InputAt(k);
            }

            Try(values);
            double cutoff = Cutoff;
            if (relaxation.BoundsCost)
            {
                (bound, clipped) = (Math.Max(bound, proven), incumbent.Value);
                box = bound > cutoff ? box : dual.Clip(box, clipped - proven);
            }
            else
            {
                (bound, box) = (HasCost ? bound : proven, dual.Clip(box, -proven));
            }
        }

        if (bound > Cutoff)
        {
            return bound;
        }

        box = box with { Bound = bound, Levels = ([.. bounds.Low], [.. bounds.High]) };
        if (branching.Split(box, relaxation.Losses) is var (first, second))
        {
            tree.Add(first);
            tree.Add(second);
        }
        else
        {
            tree.LeaveUnsettled(bound);
        }

        return clipped;
    }

    /// <summary>Runs the network from the inputs with which these values begin, and keeps the point if it is one.</summary>
    private void Try(double[] values)
    {
        if (!(network.Evaluate(values, network.Needed) <= MostMiss) || (HasCost && !(values[network.Cost] < incumbent.Value)))
        {
            return;
        }

        if (incumbent.Adopt(network.PointAt(values)) && !HasCost)
        {
            tree.End(Outcome.Solved(incumbent.Point!));
        }
    }

    private Outcome Conclude()
    {
        if (tree.Ending is { IsSettled: true } settled)
        {
            return settled;
        }

        bool Matters(double bound) => bound <= Cutoff && bound < double.PositiveInfinity;
        bool isOpen = tree.Ending is not null && Matters(tree.Bound);
        if (!isOpen && !Matters(tree.UnsettledBound))
        {
            return incumbent.Exhausted(tree.Bound);
        }

        var open = isOpen ? tree.Ending! : NodeVerdict.Exhausted(leftUnsettled: true);
        return HasCost ? incumbent.Attach(open, tree.Bound) : open;
    }

    /// <summary>What one thread works with.</summary>
    private sealed record Workspace(LevelBounds Bounds, BoxRelaxation Relaxation, DualBound Dual, BoxBranching Branching, double[] Values);
}
