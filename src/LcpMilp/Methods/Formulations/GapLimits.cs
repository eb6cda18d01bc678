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

    private readonly Pair[] pairs;
    private readonly BoundPropagation bounds;

    private GapLimits(PairedSystem system)
    {
        pairs = system.Pairs;
        bounds = new BoundPropagation(system);
    }

    /// <summary>Infinite where no bound is known.</summary>
    public double this[Side side] => bounds.LimitOf(side);

    /// <summary>If the solve is told to stop, the bounds are valid but fewer.</summary>
    public static GapLimits Prove(PairedSystem system, SolveContext context)
    {
        var limits = new GapLimits(system);
        limits.bounds.Run(context);
        var program = new Lazy<LinearProgram>(() => new LinearProgram(system, context));
        double[] cost = new double[system.Variables];
        int found = 0;

        // A variable on one of its two bounds is off the other, so whatever that is paired with holds.
        var implied = limits.bounds.Members.Where(member => system.Lower[member.Own.Variable] < system.Upper[member.Own.Variable])
            .ToLookup(member => new Side(member.Own.Code ^ 1), member => member.Other);
        foreach (var (side, other) in limits.bounds.Members)
        {
            if (limits[side] <= SmallEnough || limits[other] == 0 || context.ShouldStop())
            {
                continue;
            }

            cost[side.Variable] = -side.Sign;
            var answer = program.Value.Solve([other, .. implied[other]], cost);
            cost[side.Variable] = 0;
            if (answer.Status is LpStatus.Optimal or LpStatus.Infeasible)
            {
                double gap = answer.Status == LpStatus.Optimal ? side.Sign * (answer.Values[side.Variable] - system.Anchor(side)) : 0;
                limits.bounds.Restrict(side, Math.Max(0, gap) * (1 + Padding));

                // One bound often yields the rest, but a sweep costs more than an LP.
                if (int.IsPow2(++found))
                {
                    limits.bounds.Run(context);
                }
            }
        }

        limits.bounds.Run(context);
        return limits;
    }

    /// <summary>The first pair that is still open and has a gap with no bound up to this size, or null.</summary>
    public int? FirstPairBeyond(double size)
    {
        int index = Array.FindIndex(pairs, pair => Math.Min(this[pair.First], this[pair.Second]) > 0 && Math.Max(this[pair.First], this[pair.Second]) > size);
        return index < 0 ? null : index;
    }
}
