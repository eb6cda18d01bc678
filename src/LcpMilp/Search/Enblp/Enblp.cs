using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// The enumerative method on the bilinear program: solve a GLCP of the <see cref="Mpec"/>, improve by BRS, cut off that cost, and repeat.
/// Every solution of the LCP has the cost zero, so a GLCP without a solution at any level λ ≥ 0 shows that the LCP has none.
/// Rounding can therefore make a level badly chosen, but never the conclusion wrong.
/// </summary>
internal static class Enblp
{
    /// <summary>A cost this small, in scaled units, cannot be told from zero, and a relative cut would not cut it off.</summary>
    private const double NearZero = 1e-7;

    public static Outcome Solve(MixedLcp problem, double epsilon, IPointCheck check, SolveContext context) =>
        new MixedAsLcp(problem).Solve(check, (plain, plainCheck) => Solve(plain, epsilon, plainCheck, context));

    public static Outcome Solve(Lcp problem, double epsilon, IPointCheck check, SolveContext context)
    {
        // The MPEC adds z to w and M to I, which means something only once they are of one size.
        var scaling = Scaling.Of(PairedSystem.From(problem));
        var repair = new PieceRepair(scaling, check, context);
        using var glcps = new GlcpSequence(Mpec.Of(scaling.Scaled.Matrix, scaling.Scaled.Constant), context);
        return Descend(glcps, epsilon, repair) with { Point = repair.Solution, Glcps = glcps.Count };
    }

    private static Outcome Descend(GlcpSequence glcps, double epsilon, PieceRepair solvesLcp)
    {
        var anyPoint = new PointCheck(_ => true);
        double nearZero = NearZero * glcps.CostUnit;
        for (double level = double.PositiveInfinity; ;)
        {
            var outcome = glcps.Solve(level, level > 0 ? anyPoint : solvesLcp);
            if (outcome.Status != SolveStatus.Solved || level == 0)
            {
                // The first GLCP has a solution unless its rows have none, which they have unless the LCP's have none.
                return outcome.Status == SolveStatus.Infeasible && glcps.Count > 1 ? Outcome.NoSolution : outcome;
            }

            glcps.Improve(floor: nearZero);
            if (glcps.Engine.Accepted(glcps.Vertex, new PointCheck(solvesLcp.AcceptsAsItIs)) is { } point)
            {
                return Outcome.Solved(point);
            }

            double value = Math.Min(glcps.Value, level);
            level = value > nearZero ? Math.Max(0, value - Math.Max(epsilon * value, nearZero)) : 0;
        }
    }
}
