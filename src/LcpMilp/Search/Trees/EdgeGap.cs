using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Search;

/// <summary>A side's gap along the edge whose column is loaded.</summary>
internal static class EdgeGap
{
    /// <summary>The gap once the slot has moved by <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double After(Vertex vertex, Side side, int slot, double step)
    {
        int place = vertex.Tableau.Place[side.Variable];
        double slope = place >= 0 ? vertex.Column.Values[place] : place == ~slot ? 1 : 0;
        return vertex.Gap(side) + (side.Sign * slope * step);
    }
}
