using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Search;

/// <summary>
/// The basis-restricted simplex method (BRS): the primal method from one complementary vertex to another.
/// A variable may enter only if its complement stays at its bound, or reaches it in the same pivot.
/// </summary>
internal sealed class BasisRestrictedSimplex(Engine engine, double[] cost)
{
    /// <summary>The most steps of length zero in a row. The method is a local search, so it may end rather than risk a cycle.</summary>
    private const int DegenerateRun = 30;

    private readonly PairedSystem system = engine.System;
    private readonly PairIndex index = new(engine.System);
    private readonly IndexedVector rowCosts = new(engine.System.Rows);
    private readonly double[] reduced = new double[Kernels.Padded(engine.System.Columns)];
    private readonly double[] weights = new double[Kernels.Padded(engine.System.Columns)];

    /// <summary>Lowers the cost until no variable that may enter does, a limit is reached, or the cost is down to <paramref name="floor"/>.</summary>
    public void Improve(Vertex vertex, double floor = double.NegativeInfinity)
    {
        int stalls = 0;
        for (long left = Simplex.PivotAllowance(system); left > 0 && stalls <= DegenerateRun && Objective.At(vertex, cost) > floor; left--)
        {
            int slot = ChooseEdge(vertex, out var end);
            if (slot < 0 || !engine.Context.TryPivot())
            {
                return;
            }

            stalls = end.Length > Tolerances.Feasibility ? 0 : stalls + 1;
            Simplex.Take(vertex, slot, end);
        }
    }

    /// <summary>The steepest edge that is allowed, with its column loaded, or −1.</summary>
    private int ChooseEdge(Vertex vertex, out EdgeEnd end)
    {
        Simplex.ReducedCosts(vertex, cost, rowCosts, reduced);
        weights.AsSpan().Fill(1);
        (vertex.Tableau as DenseTableau)?.EdgeWeights(weights);
        int slot;
        while ((slot = Kernels.SteepestSlot(reduced, vertex.CanRise, vertex.CanFall, weights)) >= 0 && !engine.Context.ShouldStop())
        {
            double direction = -Math.Sign(reduced[slot]);
            vertex.LoadColumn(slot);
            end = RatioTest.Follow(vertex, slot, direction);
            if (!Simplex.IsDoubtful(vertex, end) && IsAllowed(vertex, slot, direction, end))
            {
                return slot;
            }

            reduced[slot] = 0;
        }

        end = default;
        return -1;
    }

    private bool IsAllowed(Vertex vertex, int slot, double direction, EdgeEnd end)
    {
        int entering = vertex.Tableau.Nonbasic[slot];
        if (end.Length <= Tolerances.Feasibility)
        {
            return KeepsComplementsOut(vertex, entering, end.Row);
        }

        double step = direction * end.Length;
        bool holds = PairsHoldAfter(vertex, entering, slot, step);
        for (int k = 0; holds && k < vertex.Column.Count; k++)
        {
            holds = PairsHoldAfter(vertex, vertex.Tableau.Basic[vertex.Column.Indices[k]], slot, step);
        }

        return holds;
    }

    private bool KeepsComplementsOut(Vertex vertex, int entering, int leavingRow)
    {
        foreach (var (_, other) in index.PairsOf(entering))
        {
            int place = vertex.Tableau.Place[other.Variable];
            if (place >= 0 && place != leavingRow)
            {
                return false;
            }
        }

        return true;
    }

    private bool PairsHoldAfter(Vertex vertex, int variable, int slot, double step)
    {
        foreach (var (own, other) in index.PairsOf(variable))
        {
            if (Fast.Min(EdgeGap.After(vertex, own, slot, step), EdgeGap.After(vertex, other, slot, step)) > Tolerances.Feasibility)
            {
                return false;
            }
        }

        return true;
    }
}
