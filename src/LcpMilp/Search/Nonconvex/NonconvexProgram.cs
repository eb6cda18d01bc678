using LcpMilp.BranchAndCut;
using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// The program of a nonconvex objective: its semidefinite relaxation within the node's bounds. That is solved only roughly. But a bound
/// near the incumbent confines the better points to a far smaller box, and there the multipliers of a local minimum close the node.
/// </summary>
internal sealed class NonconvexProgram : NodeProgram
{
    private const int LeastRounds = 3;
    private const int MostRounds = 40;

    /// <summary>A node is split once so many rounds like the last ones would not close it.</summary>
    private const double Outlook = 10;

    /// <summary>The weight of the earlier rounds in the mean gain.</summary>
    private const double Memory = 0.6;

    /// <summary>A box is solved anew once its widths have shrunk to this share in the mean.</summary>
    private const double Shrunk = 0.7;

    /// <summary>Within this share of the incumbent, a local minimum may close the node.</summary>
    private const double Close = 1e-3;

    /// <summary>A thread splits only so many nodes whose bounds are within this share of the incumbent.</summary>
    private const int MostTiedSplits = 300;
    private const double Tied = 1e-5;

    private const int RoundsPerSearch = 4;

    /// <summary>The random starts of a search for points where there are no rows, and a descent costs next to nothing.</summary>
    private const int CheapStarts = 4;

    private readonly NonconvexObjective objective;
    private readonly NodeBox node;
    private readonly SpatialBranching branching;
    private readonly SplitMix random;
    private ProximalDescent? descent;
    private SplittingState? state;
    private double bound;
    private int tiedSplits;

    public NonconvexProgram(NonconvexObjective objective, SearchSystem search, Relaxation relaxation, int stream)
        : base(search, relaxation, stream)
    {
        (this.objective, node) = (objective, new NodeBox(objective, search));
        branching = new SpatialBranching(node, search);
        random = new SplitMix(((long)stream << 32) + search.Context.Seed);
        Load(null);
    }

    private enum Narrowing
    {
        Little,
        Much,
        ToNothing,
    }

    public override PairedSystem System => Search.System;

    public override IRelaxedPoint Point => node;

    public override double Value => bound;

    private ProximalDescent Descent => descent ??= new ProximalDescent(objective, Search, random);

    private bool IsClose => Search.GapAbove(bound) < Close * (Math.Abs(bound) + Search.CostUnit);

    /// <summary>What a node is worth in which nothing beats the incumbent.</summary>
    private NodeResult Beaten => new(NodeKind.Closed, Search.Incumbent.Value);

    public override NodeResult Solve()
    {
        BoundChange[] Bounds() => [.. Indices.Below(2 * System.Variables).Select(code => new Side(code))
            .Select(side => new BoundChange(side, (side.IsUpper ? node.Upper : node.Lower)[side.Variable]))];
        var before = Bounds();
        bound = double.NegativeInfinity;
        NodeResult? result = null;
        while (result is null)
        {
            bool isPossible = node.Propagate() && (System.Rows == 0 || !Descent.Refutes(node.Lower, node.Upper));
            result = isPossible ? Relax(node.ToProgram()) : NodeResult.Infeasible;
        }

        return result.Value with { Narrowed = [.. Bounds().Where((change, code) => change != before[code])] };
    }

    public override WarmStart ToWarmStart() => new(Relaxation, null) { Iterate = state };

    public override void Restore(WarmStart start) => state = start.Iterate as SplittingState;

    public override NodeProgram MovedTo(Relaxation next) => new NonconvexProgram(objective, Search, next, Stream) { state = state };

    public override bool IsBinding(int cut) => true;

    /// <summary>That is part of solving.</summary>
    public override void NarrowByMultipliers(BoundPropagation bounds)
    {
    }

    public override void Dispose() => descent?.Dispose();

    /// <summary>Null if the box has shrunk, and is to be solved anew.</summary>
    private NodeResult? Relax(BoxProgram box)
    {
        if (IsClose && TryLocalMinimum(box) is var narrowing and not Narrowing.Little)
        {
            return After(narrowing);
        }

        var splitting = new Splitting(box, Array.ConvertAll(box.Variables, node.IsTwoValued), node.VanishingIn(box), state);
        double best = double.NegativeInfinity, gain = 0;
        for (int round = 0; ; round++)
        {
            double reached = Search.CostUnit * splitting.Advance(Search.Context), step = Math.Max(0, reached - best);
            gain = round <= 1 ? step : (Memory * gain) + ((1 - Memory) * step);
            (best, bound) = (Math.Max(best, reached), Math.Max(bound, reached));
            node.Locate(box, splitting.Mean);
            if (bound < Cutoff && round % RoundsPerSearch == 0)
            {
                SeekPoints(box, splitting);
            }

            if (bound >= Cutoff || Search.Context.ShouldStop())
            {
                return new NodeResult(bound >= Cutoff ? NodeKind.Closed : NodeKind.Stopped, bound);
            }

            bool hasStalled = round >= LeastRounds && !(Outlook * gain > Search.GapAbove(best))
                && (round >= MostRounds || BranchingHelps(box, splitting, best));
            if ((hasStalled || round % 2 == 1) && Confine(box, splitting.Bound, isFinal: hasStalled) is var confined
                && (hasStalled || confined != Narrowing.Little))
            {
                state = splitting.State();
                confined = confined == Narrowing.Little && IsClose ? TryLocalMinimum(node.ToProgram()) : confined;
                return confined == Narrowing.Little ? Split(box, splitting) : After(confined);
            }
        }
    }

    /// <summary>Along a line of minima no number of splits is enough, and the stationary points are the better search.</summary>
    private NodeResult Split(BoxProgram box, Splitting splitting)
    {
        bool isTied = Search.GapAbove(bound) < Tied * (Math.Abs(bound) + Search.CostUnit);
        return isTied && ++tiedSplits > MostTiedSplits ? new NodeResult(NodeKind.Unsettled, bound) : branching.Split(box, splitting, bound);
    }

    private NodeResult? After(Narrowing narrowing)
    {
        if (bound >= Cutoff)
        {
            return new NodeResult(NodeKind.Closed, bound);
        }

        return narrowing == Narrowing.ToNothing ? Beaten : null;
    }

    /// <summary>Where the products are right but for less than the gap, it is the multipliers that lag.</summary>
    private bool BranchingHelps(BoxProgram box, Splitting splitting, double reached) =>
        !(Search.CostUnit * Indices.Below(box.Order).Sum(splitting.ErrorOf) < Search.GapAbove(reached)) || branching.IsOffPiece;

    /// <summary>
    /// Bounds the node by the multipliers of a local minimum. A gap g of at most U costs its multiplier times g, which is at least that
    /// times g²/U. In a small box that curvature makes the objective convex, and the bound is the minimum itself.
    /// </summary>
    private Narrowing TryLocalMinimum(BoxProgram box)
    {
        double[] Limits(double[] ofNode, double[] ofSystem) =>
            [.. ofNode.Select((limit, v) => v < System.Columns || node.CanBind(v - System.Columns) ? limit : ofSystem[v])];
        if (Descent.MultipliersNear(node.Values, Limits(node.Lower, System.Lower), Limits(node.Upper, System.Upper)) is not { } multipliers)
        {
            return Narrowing.Little;
        }

        var local = new BallBound(box);
        double[] weights = [.. box.Variables.Select((v, k) => Math.Abs(multipliers[v]) * box.Half[k] / 2)];
        bound = Math.Max(bound, Search.CostUnit * local.Compute(new Triangles(box.Order, 1), weights, scale: 1));
        return bound >= Cutoff ? Narrowing.ToNothing : Confine(box, local, isFinal: false);
    }

    /// <summary>
    /// Narrows the bounds to the points that can beat the incumbent, if that gains much or the node is about to be split.
    /// </summary>
    private Narrowing Confine(BoxProgram box, BallBound ball, bool isFinal)
    {
        double room = Search.CostLimit - ball.Value;
        if (!double.IsFinite(room) || box.Order == 0)
        {
            return Narrowing.Little;
        }

        var ranges = ball.Ranges(room, Array.ConvertAll(box.Variables, node.IsTwoValued));
        if (Array.Exists(ranges, range => range.Least > range.Most))
        {
            return Narrowing.ToNothing;
        }

        bool isMuch = ranges.Average(range => range.Most - range.Least) <= 2 * Shrunk;
        return (isMuch || isFinal) && node.Confine(box, ranges) && isMuch ? Narrowing.Much : Narrowing.Little;
    }

    /// <summary>Descends from random points of the relaxation, and last from its mean, where the node's point stays.</summary>
    private void SeekPoints(BoxProgram box, Splitting splitting)
    {
        var program = objective.Scaled.Program;
        for (int attempt = objective.Loose.AreAll ? CheapStarts : 1; attempt >= 0; attempt--)
        {
            double[]? sample = attempt > 0 ? splitting.Sample(random) : null;
            node.Locate(box, k => sample?[k] ?? splitting.Mean(k));
            double[] values = [.. node.Values];
            objective.Loose.Descend(values);
            if (!objective.Loose.AreAll)
            {
                Descent.Run(values);
                continue;
            }

            double[] columns = values[..System.Columns];
            if (Search.CostUnit * Residuals.Objective(program.Cost, program.Hessian, columns) < Search.Incumbent.Value)
            {
                Search.Incumbent.Accepts(objective.Scaled.Unscale(columns));
            }
        }
    }
}
