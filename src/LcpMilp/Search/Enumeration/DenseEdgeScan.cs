using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>The MRG step test for all edges of a dense tableau at once.</summary>
internal sealed class DenseEdgeScan(PairedSystem system)
{
    private readonly IndexedVector rowSlopes = new(system.Rows);
    private readonly double[] ownSlope = new double[Kernels.Padded(system.Columns)];
    private readonly double[] slope = new double[Kernels.Padded(system.Columns)];
    private readonly double[] curvature = new double[Kernels.Padded(system.Columns)];
    private readonly double[] direction = new double[Kernels.Padded(system.Columns)];
    private readonly double[] rate = new double[Kernels.Padded(system.Columns)];

    /// <summary>The edge with the largest decrease; failing that a degenerate one by Bland's rule; none at a complementary vertex.</summary>
    public Edge Best(Vertex vertex, DenseTableau tableau, double leastDecrease)
    {
        double sum = Expand(vertex, tableau);
        if (sum == 0)
        {
            return new Edge(-1, 0, false);
        }

        tableau.CombineRows(rowSlopes, slope);
        for (int j = 0; j < system.Columns; j++)
        {
            int variable = tableau.Nonbasic[j];
            slope[j] += ownSlope[j];
            direction[j] = vertex.CanFall[j] == 0 || (vertex.CanRise[j] > 0 && slope[j] < 0) ? vertex.CanRise[j] : -1;
            rate[j] = 1 / (vertex.Upper[variable] - vertex.Lower[variable]);
        }

        tableau.RaiseToBlockingRates(rate, direction, vertex.RowValue, vertex.RowLower, vertex.RowUpper);
        int best = -1, degenerate = -1;
        double bestChange = -leastDecrease * sum;
        for (int j = 0; j < system.Columns; j++)
        {
            double start = slope[j] * direction[j];
            if (rate[j] * Tolerances.Feasibility >= 1)
            {
                bool downhill = start < -Tolerances.Optimality;
                degenerate = downhill && (degenerate < 0 || tableau.Nonbasic[j] < tableau.Nonbasic[degenerate]) ? j : degenerate;
            }
            else if (rate[j] > Tolerances.SmallestPivot)
            {
                double step = 1 / rate[j], change = step * (start + (step * curvature[j]));
                if (change < bestChange)
                {
                    (best, bestChange) = (j, change);
                }
            }
        }

        int slot = best >= 0 ? best : degenerate;
        return new Edge(slot, slot < 0 ? 0 : direction[slot], best < 0);
    }

    /// <summary>Gathers each pair's share of the slopes and curvatures, and returns the sum of the violated pairs' products.</summary>
    private double Expand(Vertex vertex, DenseTableau tableau)
    {
        rowSlopes.Clear();
        ownSlope.AsSpan().Clear();
        curvature.AsSpan().Clear();
        double sum = 0;
        foreach (var (first, second) in system.Pairs)
        {
            int a = tableau.Place[first.Variable], b = tableau.Place[second.Variable];
            double firstGap = vertex.Gap(first), secondGap = vertex.Gap(second), sign = first.Sign * second.Sign;
            sum += Fast.Min(firstGap, secondGap) > Tolerances.Feasibility ? firstGap * secondGap : 0;
            AddSlope(a, first.Sign * secondGap);
            AddSlope(b, second.Sign * firstGap);
            if (a >= 0 && b >= 0)
            {
                tableau.AddRowProduct(a, b, sign, curvature);
            }
            else if (a >= 0 || b >= 0)
            {
                int slot = ~Math.Min(a, b);
                curvature[slot] += sign * tableau.Row(Math.Max(a, b))[slot];
            }
            else if (a == b)
            {
                curvature[~a] += sign;
            }
        }

        for (int i = 0; i < system.Rows; i++)
        {
            if (rowSlopes.Values[i] != 0)
            {
                rowSlopes.Indices[rowSlopes.Count++] = i;
            }
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSlope(int place, double amount)
    {
        if (place >= 0)
        {
            rowSlopes.Values[place] += amount;
        }
        else
        {
            ownSlope[~place] += amount;
        }
    }
}
