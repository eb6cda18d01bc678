using System.Runtime.CompilerServices;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>Chooses the pair whose two sides are both hardest to reach, as that is where both children close soonest.</summary>
internal sealed class Branching(Engine engine)
{
    /// <summary>Whether the chosen pair's second side is the nearer one.</summary>
    public bool PrefersSecond { get; private set; }

    /// <summary>A violated pair, or −1 if there is none.</summary>
    [MethodImpl(Kernels.Hot)]
    public int Choose(Vertex vertex)
    {
        var pairs = engine.System.Pairs;
        int best = -1;
        double bestScore = -1;
        for (int p = 0; p < pairs.Length; p++)
        {
            double first = vertex.Gap(pairs[p].First), second = vertex.Gap(pairs[p].Second);
            if (double.MinNative(first, second) <= Tolerances.Feasibility)
            {
                continue;
            }

            first = SquaredDistance(vertex, pairs[p].First, first);
            second = SquaredDistance(vertex, pairs[p].Second, second);
            if (first * second > bestScore)
            {
                (best, bestScore, PrefersSecond) = (p, first * second, second < first);
            }
        }

        return best;
    }

    /// <summary>How far the nonbasic variables must move, at the least, to close the side's gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SquaredDistance(Vertex vertex, Side side, double gap)
    {
        const double leastNorm = 1e-30;
        int row = vertex.Tableau.Place[side.Variable];
        double norm = row >= 0 && vertex.Tableau is DenseTableau dense ? Kernels.UsefulNorm(dense.Row(row), -side.Sign, vertex.CanRise, vertex.CanFall)
            : vertex.IsExcluded(side) ? 0 : 1;
        return gap * gap / (norm + leastNorm);
    }
}
