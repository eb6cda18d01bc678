using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Inspection;

/// <summary>Asks linear programs about K, the points that satisfy a problem's bounds and rows without its pairs.</summary>
internal static class FeasibleSet
{
    /// <param name="system">The rows and bounds.</param>
    /// <param name="variables">How many of the system's first columns are the problem's own.</param>
    /// <param name="context">The time allowed; what is not found by then is null.</param>
    public static (bool? IsFeasible, bool? IsBounded) Examine(PairedSystem system, int variables, SolveContext context)
    {
        var status = Feasibility.Of(system, context);
        if (status != LpStatus.Optimal)
        {
            return status == LpStatus.Infeasible ? (false, true) : (null, null);
        }

        var program = new LinearProgram(system, context);
        foreach (double[] cost in OutwardCosts(system, variables))
        {
            status = context.ShouldStop() ? LpStatus.Stopped : program.Solve([], cost).Status;
            if (status != LpStatus.Optimal)
            {
                return (true, status == LpStatus.Unbounded ? false : null);
            }
        }

        return (true, true);
    }

    /// <summary>Costs that all have a minimum exactly if K is bounded: one for the variables with a single bound, and two for each with none.</summary>
    private static IEnumerable<double[]> OutwardCosts(PairedSystem system, int variables)
    {
        // In balanced units every variable weighs the same, so none is lost under the optimality tolerance.
        double[] cost = new double[system.Variables], units = Scaling.UnitsOf(system);
        for (int j = 0; j < variables; j++)
        {
            cost[j] = ((double.IsFinite(system.Upper[j]) ? 1 : 0) - (double.IsFinite(system.Lower[j]) ? 1 : 0)) / units[j];
        }

        yield return cost;
        Array.Clear(cost);
        foreach (int j in Enumerable.Range(0, variables).Where(j => double.IsInfinity(system.Lower[j]) && double.IsInfinity(system.Upper[j])))
        {
            cost[j] = 1;
            yield return cost;
            cost[j] = -1;
            yield return cost;
            cost[j] = 0;
        }
    }
}
