using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Formulations;

/// <summary>
/// Proven bounds on the gaps of every pair: if the system has solutions, an optimal one keeps to them all.
/// Propagation comes first. Where it gives no small bound, an LP maximises the gap while the pair's other side holds.
/// </summary>
internal sealed class GapLimits
{
    /// <summary>A bound from propagation that is below this is not worth an LP.</summary>
    private const double SmallEnough = 1e3;

    /// <summary>The share by which an LP's optimum is raised, against its tolerances.</summary>
    private const double Padding = 1e-6;

    private const int MostRounds = 10;

    private readonly Pair[] pairs;
    private readonly NeedlessColumns needless;
    private readonly BoundPropagation bounds;

    private GapLimits(PairedSystem system)
    {
        pairs = system.Pairs;
        bounds = new BoundPropagation(system);
        needless = new NeedlessColumns(system, bounds);
    }

    /// <summary>Infinite where no bound is known.</summary>
    public double this[Side side] => Math.Max(0, bounds.LimitOf(side));

    /// <summary>If the solve is told to stop, the bounds are valid but fewer.</summary>
    public static GapLimits Prove(PairedSystem system, SolveContext context)
    {
        var limits = new GapLimits(system);
        limits.Propagate(context);
        var program = new Lazy<LinearProgram>(() => new LinearProgram(system, context));
        double[] cost = new double[system.Variables];
        int found = 0;
        foreach (var (side, other) in system.Pairs.SelectMany(pair => new[] { pair, new Pair(pair.Second, pair.First) }))
        {
            if (limits[side] <= SmallEnough || limits[other] == 0 || context.ShouldStop())
            {
                continue;
            }

            cost[side.Variable] = -side.Sign;
            var answer = program.Value.Solve(limits.bounds.Implications.Of(side), cost);
            cost[side.Variable] = 0;
            if (answer.Status is LpStatus.Optimal or LpStatus.Infeasible)
            {
                double gap = answer.Status == LpStatus.Optimal ? side.Sign * (answer.Values[side.Variable] - system.Anchor(side)) : 0;
                limits.bounds.Restrict(side, Math.Max(0, gap) * (1 + Padding));

                // One bound often yields the rest, but a sweep costs more than an LP.
                if (int.IsPow2(++found))
                {
                    limits.Propagate(context);
                }
            }
        }

        limits.Propagate(context);
        return limits;
    }

    /// <summary>The first pair that is still open and has a gap with no bound up to this size, or null.</summary>
    public int? FirstPairBeyond(double size)
    {
        int index = Array.FindIndex(pairs, pair => Math.Min(this[pair.First], this[pair.Second]) > 0 && Math.Max(this[pair.First], this[pair.Second]) > size);
        return index < 0 ? null : index;
    }

    private void Propagate(SolveContext context)
    {
        bool changed = true;
        for (int round = 0; round < MostRounds && changed && !context.ShouldStop(); round++)
        {
            // Columns are capped after a contradiction too, as an all-integer model must be rid of them.
            bool isPossible = bounds.Run(MostRounds);
            changed = needless.Cap() && isPossible;
        }
    }
}
