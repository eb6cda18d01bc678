using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>What a node's relaxation showed.</summary>
/// <param name="Bound">A checked lower bound, which is infinity for a node without a point.</param>
internal readonly record struct NodeReport(double Bound)
{
    /// <summary>The children, the more promising first; null for a leaf.</summary>
    public (Restriction First, Restriction Second)? Branch { get; init; }

    /// <summary>What ends the whole search: a limit, or a ray.</summary>
    public Outcome? Ending { get; init; }

    public bool IsUnsettled { get; init; }
}

/// <summary>
/// Solves the convex program of a node, and offers a complementary optimum as a point. Each failure makes it take more care,
/// and exact arithmetic comes last.
/// </summary>
internal sealed class NodeRelaxation(KktPoint point, ActiveSet solver, Brancher brancher, ScaledProgram scaled, BestPoint best, SolveContext context)
{
    /// <summary>A step along a ray that is long enough to show which gaps it opens.</summary>
    private const double FarAlongRay = 1e3;

    private double bound;

    private enum Care
    {
        AsItIs,
        Refined,
        Factorized,
        Restarted,
    }

    public NodeReport Solve()
    {
        bound = double.NegativeInfinity;
        for (var care = Care.AsItIs; care <= Care.Restarted; care++)
        {
            Prepare(care);
            var status = solver.Run(best.Cutoff);
            NodeReport? report = status switch
            {
                LpStatus.Stopped => new NodeReport(bound) { Ending = context.Stopped },
                LpStatus.Infeasible => new NodeReport(double.PositiveInfinity),
                LpStatus.CutOff => new NodeReport(solver.Bound),
                LpStatus.Unbounded => JudgeRay(care),
                LpStatus.Optimal => JudgeOptimum(care),
                _ => null,
            };
            if (report is { } settled)
            {
                return settled;
            }
        }

        return new ExactRelaxation(scaled, best, context).Solve(point.Lower, point.Upper) is { } exact ? exact with { Bound = Math.Max(bound, exact.Bound) }
            : context.ShouldStop() ? new NodeReport(bound) { Ending = context.Stopped }
            : brancher.FindOpenPairs() ? new NodeReport(bound) { Branch = brancher.Farthest() }
            : new NodeReport(bound) { IsUnsettled = true };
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

    private NodeReport? JudgeOptimum(Care care)
    {
        bound = Math.Max(bound, solver.Bound);
        if (bound >= best.Cutoff)
        {
            return new NodeReport(bound);
        }

        if (brancher.FindViolations())
        {
            return double.IsFinite(bound) ? new NodeReport(bound) { Branch = brancher.Choose(best.Cutoff - bound) } : null;
        }

        if (care > Care.AsItIs && best.Offer(point) && bound < best.Cutoff)
        {
            bound = Math.Max(bound, solver.AccurateBound(scaled.CostUnit));
        }

        return bound >= best.Cutoff ? new NodeReport(bound) : null;
    }

    private NodeReport? JudgeRay(Care care)
    {
        var (driver, direction) = solver.Ray;
        if (brancher.FindViolations(driver, direction * FarAlongRay))
        {
            return new NodeReport(bound) { Branch = brancher.Farthest() };
        }

        return care > Care.AsItIs && best.OfferRay(point, driver, direction) is { } unbounded
            ? new NodeReport(bound) { Ending = unbounded }
            : null;
    }
}
