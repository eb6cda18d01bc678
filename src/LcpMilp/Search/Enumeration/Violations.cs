using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>How far a vertex is from complementary.</summary>
/// <param name="Count">The pairs of which neither side holds.</param>
/// <param name="Sum">The sum of their gaps' products: zᵀw in scaled units.</param>
/// <param name="Worst">The pair with the largest product, or −1.</param>
internal readonly record struct Violations(int Count, double Sum, int Worst)
{
    public static Violations At(Vertex vertex)
    {
        var pairs = vertex.System.Pairs;
        int count = 0, worst = -1;
        double sum = 0, largest = 0;
        for (int p = 0; p < pairs.Length; p++)
        {
            double first = vertex.Gap(pairs[p].First), second = vertex.Gap(pairs[p].Second);
            if (Fast.Min(first, second) > Tolerances.Feasibility)
            {
                count++;
                sum += first * second;
                if (first * second > largest)
                {
                    (worst, largest) = (p, first * second);
                }
            }
        }

        return new Violations(count, sum, worst);
    }
}
