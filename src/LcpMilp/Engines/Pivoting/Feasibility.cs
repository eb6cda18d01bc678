using LcpMilp.Models;
using LcpMilp.Transforms;

namespace LcpMilp.Pivoting;

/// <summary>Decides whether a system's rows and bounds have a point, whatever its pairs.</summary>
internal static class Feasibility
{
    /// <summary>Presolve and the searches use the pairs, so only an LP without them can tell "infeasible" from "no solution".</summary>
    public static Outcome Refine(Outcome none, PairedSystem system, SolveContext context)
    {
        var status = Of(system, context);
        return status == LpStatus.Stopped
            ? Outcome.Unknown(context.Stop ?? StopReason.NumericalTrouble,
                "there is no solution, but whether the constraints have a point is open")
            : none with { Status = status == LpStatus.Infeasible ? SolveStatus.Infeasible : SolveStatus.NoSolution };
    }

    /// <summary>Optimal if they have, infeasible if not, or stopped.</summary>
    public static LpStatus Of(PairedSystem system, SolveContext context)
    {
        using var quiet = context.Log?.Muted();
        var linear = FirstRecipes.ForAnyPoint(system with { Pairs = [], Cost = null, Quadratic = null, Integers = [] }, context);
        var status = linear.IsContradictory ? LpStatus.Infeasible : LpStatus.Optimal;
        for (int b = 0; b < linear.Blocks.Length && status == LpStatus.Optimal; b++)
        {
            status = new LinearProgram(linear.Blocks[b].Model, context).DecideFeasibility();
        }

        return status;
    }
}
