using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>
/// Solves the convex program of a node, and offers a complementary optimum as a point. Each failure makes it take more care,
/// and exact arithmetic comes last.
/// </summary>
internal sealed class ConvexNodeSolver(KktPoint point, ActiveSet solver, ScaledProgram scaled, SearchSystem search)
{
    /// <summary>A side this near to holding, or an integer this near to whole, is so up to rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A step along a ray that is long enough to show which gaps it opens.</summary>
    private const double FarAlongRay = 1e3;

    private readonly PointOffer offer = new(scaled, search);
    private double bound;

    private enum Care
    {
        AsItIs,
        Refined,
        Factorized,
        Restarted,
    }

    private double Cutoff => search.Incumbent.Cutoff(search.CostUnit);

    public NodeResult Solve()
    {
        bound = double.NegativeInfinity;
        for (var care = Care.AsItIs; care <= Care.Restarted; care++)
        {
            Prepare(care);
            NodeResult? result = solver.Run(Cutoff / search.CostUnit) switch
            {
                LpStatus.Stopped => new NodeResult(NodeKind.Stopped, bound),
                LpStatus.Infeasible => NodeResult.Infeasible,
                LpStatus.CutOff => new NodeResult(NodeKind.Closed, solver.Bound * search.CostUnit),
                LpStatus.Unbounded => JudgeRay(care),
                LpStatus.Optimal => JudgeOptimum(care),
                _ => null,
            };
            if (result is { } settled)
            {
                return settled;
            }
        }

        int variables = search.System.Variables;
        if (new ExactRelaxation(scaled, search).Solve(point.Lower[..variables], point.Upper[..variables]) is { } exact)
        {
            return exact.AtLeast(bound);
        }

        return search.Context.ShouldStop()
            ? new NodeResult(NodeKind.Stopped, bound)
            : Farthest(point.ValueOf, double.NegativeInfinity) ?? new NodeResult(NodeKind.Unsettled, bound);
    }

    private void Prepare(Care care)
    {
        solver.Precision = care < Care.Factorized ? Precision.Usual : Precision.Fine;
        switch (care)
        {
            case Care.Refined:
                point.Refine();
                break;
            case Care.Factorized:
                point.Factorize();
                break;
            case Care.Restarted:
                point.Restart();
                break;
        }
    }

    private NodeResult? JudgeOptimum(Care care)
    {
        bound = Math.Max(bound, solver.Bound * search.CostUnit);
        if (bound >= Cutoff)
        {
            return new NodeResult(NodeKind.Closed, bound);
        }

        bool IsViolated(Pair pair) =>
            Math.Min(point.Gap(pair.First), point.Gap(pair.Second)) > Tolerances.Feasibility && Pieces.IsOpen(point, pair);
        bool isClear = search.Integers.HasFraction(point) || Array.Exists(search.System.Pairs, IsViolated);
        if ((isClear ? new NodeResult(NodeKind.Violated, bound) : Farthest(point.ValueOf, Rounding)) is { } split)
        {
            return double.IsFinite(bound) ? split : null;
        }

        if (care > Care.AsItIs && offer.Accepted(point) is not null && bound < Cutoff)
        {
            bound = Math.Max(bound, solver.Lagrangian.Accurately(search.CostUnit) * search.CostUnit);
        }

        return bound >= Cutoff ? new NodeResult(NodeKind.Closed, bound) : null;
    }

    private NodeResult? JudgeRay(Care care)
    {
        var (driver, direction) = solver.Ray;
        double FarValue(int v) => point.ValueOf(v) + (direction * FarAlongRay * point.Rate(point.ValueIndex(v), driver));
        if (Farthest(FarValue, Tolerances.Feasibility) is { } split)
        {
            return split;
        }

        double[] rates = [.. Indices.Below(search.System.Columns).Select(j => direction * point.Rate(j, driver))];
        return care > Care.AsItIs && offer.Unbounded(point, rates) is { } claim
            ? new NodeResult(NodeKind.Unbounded) { Claim = claim }
            : null;
    }

    /// <summary>
    /// The branch whose nearer child is farthest from these values, or null if none is that far. Integers are judged at the point.
    /// </summary>
    private NodeResult? Farthest(Func<int, double> valueOf, double least)
    {
        var system = search.System;
        (Fork Fork, double Distance)? best = null;
        void Consider(BoundChange one, double toOne, BoundChange other, double toOther)
        {
            if (best is null || Math.Min(toOne, toOther) > best.Value.Distance)
            {
                best = (toOne <= toOther ? new Fork(one, other) : new Fork(other, one), Math.Min(toOne, toOther));
            }
        }

        double Gap(Side side) => side.Sign * (valueOf(side.Variable) - system.Anchor(side));
        foreach (var pair in system.Pairs.Where(pair => Math.Min(Gap(pair.First), Gap(pair.Second)) > least && Pieces.IsOpen(point, pair)))
        {
            Consider(BoundChange.Holding(system, pair.First), Gap(pair.First), BoundChange.Holding(system, pair.Second), Gap(pair.Second));
        }

        foreach (int j in search.Integers.Columns)
        {
            double step = search.Integers.StepOf(j), value = Math.Min(Math.Max(point.ValueOf(j), point.Lower[j]), point.Upper[j]);
            double below = step * Math.Floor(value / step), above = step * Math.Ceiling(value / step);
            if (Math.Min(value - below, above - value) > Rounding * Math.Max(step, Math.Abs(value)))
            {
                Consider(new BoundChange(Side.Upper(j), below), value - below, new BoundChange(Side.Lower(j), above), above - value);
            }
        }

        return best is null ? null : new NodeResult(NodeKind.Branch, bound) { Fork = best.Value.Fork };
    }
}
