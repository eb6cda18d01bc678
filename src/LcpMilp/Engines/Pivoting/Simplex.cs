using System.Runtime.Intrinsics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>The steps that the primal and dual methods, and the searches on top of them, have in common.</summary>
internal static class Simplex
{
    /// <summary>Far more pivots than an LP of this size needs. A run that uses them up is lost in rounding errors.</summary>
    public static long PivotAllowance(PairedSystem system) => 1000 + (50L * system.Variables);

    /// <summary>Whether a run has doubted so many of its steps that it is going round in rounding errors, at a factorisation a step.</summary>
    public static bool IsLost(PairedSystem system, int doubts, long steps) => doubts > 8 + (system.Variables / 16) && 8L * doubts > steps;

    /// <summary>Lists the rows that are out of bounds, with the slope of their violation: −1 below, +1 above.</summary>
    public static void FindViolations(Vertex vertex, IndexedVector slopes, double tolerance = Tolerances.Feasibility)
    {
        slopes.Clear();
        ReadOnlySpan<double> value = vertex.RowValue, lower = vertex.RowLower, upper = vertex.RowUpper;
        var slack = Vector256.Create(tolerance);
        for (int i = 0; i < value.Length; i += Kernels.Width)
        {
            var x = Kernels.At(value, i);
            uint below = Vector256.LessThan(x + slack, Kernels.At(lower, i)).ExtractMostSignificantBits();
            uint outside = below | Vector256.GreaterThan(x - slack, Kernels.At(upper, i)).ExtractMostSignificantBits();
            for (; outside != 0; outside &= outside - 1)
            {
                int lane = (int)uint.TrailingZeroCount(outside);
                slopes.Append(i + lane, 1 - (2 * (int)((below >> lane) & 1)));
            }
        }
    }

    /// <summary>The slope of a cost, given by variable, along each slot.</summary>
    public static void ReducedCosts(Vertex vertex, ReadOnlySpan<double> cost, IndexedVector rowScratch, Span<double> reduced)
    {
        var tableau = vertex.Tableau;
        rowScratch.Clear();
        for (int i = 0; i < tableau.Rows; i++)
        {
            if (cost[tableau.Basic[i]] != 0)
            {
                rowScratch.Append(i, cost[tableau.Basic[i]]);
            }
        }

        tableau.CombineRows(rowScratch, reduced);
        for (int slot = 0; slot < tableau.Slots; slot++)
        {
            reduced[slot] += cost[tableau.Nonbasic[slot]];
        }
    }

    /// <summary>Whether the edge's end rests on numbers that only a fresh tableau can be trusted for.</summary>
    public static bool IsDoubtful(Vertex vertex, EdgeEnd end) =>
        double.IsInfinity(end.Length) || (end.Row >= 0 && Math.Abs(vertex.Column.Values[end.Row]) < Tolerances.DoubtfulPivot);

    /// <summary>Moves to the end of the edge whose column is loaded.</summary>
    public static void Take(Vertex vertex, int slot, EdgeEnd end)
    {
        if (end.Row < 0)
        {
            vertex.Flip(slot, end.Bound);
            return;
        }

        vertex.Pivot(end.Row, slot, end.Bound);
        vertex.Maintain();
    }
}
