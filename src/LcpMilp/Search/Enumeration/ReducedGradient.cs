using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Enumeration;

/// <summary>
/// The modified reduced gradient method (MRG). Along an edge with simplex step μ, the sum of the pairs' products changes by
/// μ × slope + μ² × curvature. It follows the edge with the largest decrease until no adjacent vertex is better.
/// </summary>
internal sealed class ReducedGradient(Engine engine)
{
    /// <summary>A decrease smaller than this share of the sum is rounding.</summary>
    private const double LeastDecrease = 1e-9;

    /// <summary>The most steps of length zero in a row.</summary>
    private const int DegenerateRun = 4;

    private readonly PairedSystem system = engine.System;
    private DenseEdgeScan? dense;
    private SparseEdgeScan? sparse;

    /// <summary>Descends from a feasible vertex to a local star minimum. False if a limit was reached.</summary>
    public bool Descend(Vertex vertex)
    {
        int stalls = 0;
        for (long left = Simplex.PivotAllowance(system); left > 0; left--)
        {
            var edge = vertex.Tableau is DenseTableau tableau
                ? (dense ??= new DenseEdgeScan(system)).Best(vertex, tableau, LeastDecrease)
                : (sparse ??= new SparseEdgeScan(system, engine.Context)).Best(vertex, LeastDecrease);

            // A run of steps of length zero is cut short: it may cycle, and branching goes on from any vertex.
            stalls = edge.IsDegenerate ? stalls + 1 : 0;
            if (edge.Slot < 0 || stalls > DegenerateRun)
            {
                break;
            }

            vertex.LoadColumn(edge.Slot);
            var end = RatioTest.Follow(vertex, edge.Slot, edge.Direction);
            if (Simplex.IsDoubtful(vertex, end))
            {
                break;
            }

            if (!engine.Context.TryPivot())
            {
                return false;
            }

            Simplex.Take(vertex, edge.Slot, end);
        }

        return engine.Context.Stop is null;
    }
}

/// <summary>An edge worth following.</summary>
/// <param name="Slot">The slot that moves, or −1 if no edge is.</param>
/// <param name="Direction">+1 if it rises, −1 if it falls.</param>
/// <param name="IsDegenerate">Whether the edge starts downhill but has length zero.</param>
internal readonly record struct Edge(int Slot, double Direction, bool IsDegenerate);
