using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Conflicts;

internal static class Suspects
{
    public static int[]? Rows(PairedSystem linear, SolveContext context)
    {
        var region = new Region(linear, context);
        return region.Engine.Restore(region.Vertex) == LpStatus.Infeasible ? [.. region.Engine.Farkas.Ray.Places.ToArray().Order()] : null;
    }
}
