using LcpMilp.BranchAndCut;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// The paper's sequence of GLCPs on an LPCC. Each level lies the share ε of the way from the best objective to the lower bound.
/// The first GLCP without a solution raises the bound to its level, and from then on each need only beat the best objective by the gap.
/// </summary>
internal static class LpccEnblp
{
    /// <summary>
    /// The least cut. It must move the vertex by much more than the feasibility tolerance, or the last point would still pass.
    /// </summary>
    private const double RelativeGap = 1e-7;

    public static Outcome Solve(PairedSystem model, double epsilon, IPointCheck check, SolveContext context)
    {
        // Points are judged on the model itself, so they hold whatever was set aside.
        var relaxed = FarBounds.From(Tolerances.HugeBound, model)?.Result;
        var outcome = Run(relaxed ?? model, epsilon, check, context);
        bool boundsMayMatter = outcome.Status is SolveStatus.Unbounded or SolveStatus.NoSolution || outcome.Reason == StopReason.NumericalTrouble;
        return relaxed is not null && boundsMayMatter ? Run(model, epsilon, check, context) : outcome;
    }

    private static Outcome Run(PairedSystem model, double epsilon, IPointCheck check, SolveContext context)
    {
        var stack = new TransformStack(model, context);
        stack.Apply("slack variables", each => SlackColumns.Of(each));
        var incumbent = new Incumbent(model, stack.Whole(), RelativeGap, check, context);
        using var pieces = new PieceSearch(incumbent, context);
        using var glcps = new GlcpSequence(incumbent.System, context);
        return Descend(glcps, pieces, incumbent, epsilon) with { Glcps = glcps.Count };
    }

    private static Outcome Descend(GlcpSequence glcps, PieceSearch pieces, Incumbent incumbent, double epsilon)
    {
        var relaxation = pieces.Relax();
        if (relaxation.Kind == NodeKind.Infeasible)
        {
            return Outcome.Infeasible;
        }

        double bound = relaxation.Bound;
        while (bound < pieces.Cutoff && !pieces.FoundUnbounded)
        {
            incumbent.Report(bound);
            double level = double.IsFinite(incumbent.Value) ? Math.Min(pieces.Cutoff, Level(incumbent.Value, bound, epsilon)) : double.PositiveInfinity;
            var outcome = glcps.Solve(level, pieces);
            if (outcome.Status == SolveStatus.Solved)
            {
                glcps.Improve();
                glcps.Engine.Accepted(glcps.Vertex, pieces);
            }
            else if (outcome.IsSettled)
            {
                (bound, epsilon) = (level, 0);
            }
            else
            {
                return incumbent.Attach(outcome, bound);
            }
        }

        return pieces.FoundUnbounded ? new Outcome(SolveStatus.Unbounded) : incumbent.Exhausted(bound);
    }

    private static double Level(double best, double bound, double epsilon) => best - (epsilon * (double.IsFinite(bound) ? best - bound : Math.Abs(best)));
}
