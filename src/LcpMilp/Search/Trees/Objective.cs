using LcpMilp.Pivoting;

namespace LcpMilp.Search;

/// <summary>The value of a linear cost.</summary>
internal static class Objective
{
    public static double At(Vertex vertex, ReadOnlySpan<double> cost)
    {
        double sum = 0;
        for (int v = 0; v < cost.Length; v++)
        {
            sum += cost[v] == 0 ? 0 : cost[v] * vertex.ValueOf(v);
        }

        return sum;
    }
}
