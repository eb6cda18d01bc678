using LcpMilp.Pivoting;

namespace LcpMilp.Presolve;

/// <summary>Decides whether a system's rows and bounds have a point, whatever its pairs.</summary>
internal static class Feasibility
{
    /// <summary>Optimal if they have, infeasible if not, or stopped.</summary>
    public static LpStatus Of(PairedSystem system, SolveContext context)
    {
        var linear = Presolved.Of(system with { Pairs = [] }, context);
        var status = linear.IsContradictory ? LpStatus.Infeasible : LpStatus.Optimal;
        for (int b = 0; b < linear.Blocks.Length && status == LpStatus.Optimal; b++)
        {
            status = new LinearProgram(linear.Blocks[b].System, context).DecideFeasibility();
        }

        return status;
    }
}
