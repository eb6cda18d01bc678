using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// The primal simplex method. While variables are out of bounds it lowers the sum of their violations and keeps the others within
/// theirs, so after one fixing it drives that variable to its bound through feasible vertices. Then it lowers the cost, if any.
/// </summary>
internal sealed class PrimalSimplex(PairedSystem system, FarkasCheck farkas, SplitMix random, SolveContext context)
{
    /// <summary>After this many steps of length zero, a perturbation leads the way.</summary>
    private const int StallsBeforePerturbing = 30;

    /// <summary>Sparse pricing looks at this many slots at a time.</summary>
    private const int PricingWindow = 1024;

    private readonly IndexedVector rowCosts = new(system.Rows);
    private readonly double[] reduced = new double[Kernels.Padded(system.Columns)];
    private readonly double[] weights = new double[Kernels.Padded(system.Columns)];
    private int window;

    /// <summary>The slot and direction of the ray, after <see cref="LpStatus.Unbounded"/>.</summary>
    public (int Slot, double Direction) Ray { get; private set; }

    /// <summary>Reaches a feasible vertex, and with a cost per variable an optimal one.</summary>
    public LpStatus Run(Vertex vertex, ReadOnlySpan<double> cost = default)
    {
        int stalls = 0, doubts = 0;
        Perturbation? ties = null;
        for (long steps = 0; steps < Simplex.PivotAllowance(system) && !vertex.Tableau.IsSpent; steps++)
        {
            bool feasible = !PriceViolations(vertex);
            if (feasible && cost.IsEmpty)
            {
                return LpStatus.Optimal;
            }

            if (feasible)
            {
                Simplex.ReducedCosts(vertex, cost, rowCosts, reduced);
            }

            ties = stalls > StallsBeforePerturbing ? ties ?? new Perturbation(vertex, random) : null;
            int slot = ChooseSlot(vertex);
            if (slot < 0 && (feasible || farkas.Holds(vertex, rowCosts, reduced)))
            {
                return feasible ? LpStatus.Optimal : LpStatus.Infeasible;
            }

            bool fresh = vertex.Tableau.Age == 0;
            double direction = slot >= 0 && reduced[slot] > 0 ? -1 : 1;
            var end = new EdgeEnd(-1, 0, double.PositiveInfinity);
            if (slot >= 0)
            {
                vertex.LoadColumn(slot);
                end = RatioTest.Follow(vertex, slot, direction, ties);
            }

            if (!fresh && Simplex.IsDoubtful(vertex, end))
            {
                if (Simplex.IsLost(system, ++doubts, steps))
                {
                    return LpStatus.Trouble;
                }

                vertex.Factorize();
                continue;
            }

            if (double.IsInfinity(end.Length))
            {
                Ray = (slot, direction);
                return feasible ? LpStatus.Unbounded : LpStatus.Trouble;
            }

            if (!context.TryPivot())
            {
                return LpStatus.Stopped;
            }

            stalls = end.Length > Tolerances.Feasibility ? 0 : stalls + 1;
            if (end.Row >= 0)
            {
                ties?.Follow(vertex, slot, direction, end.Row);
            }

            Simplex.Take(vertex, slot, end);
        }

        return LpStatus.Trouble;
    }

    /// <summary>Prices the sum of the violations. False if there are none.</summary>
    private bool PriceViolations(Vertex vertex)
    {
        Simplex.FindViolations(vertex, rowCosts);
        if (rowCosts.Count > 0)
        {
            vertex.Tableau.CombineRows(rowCosts, reduced);
        }

        return rowCosts.Count > 0;
    }

    /// <summary>Steepest edge on a dense tableau; the best slot of the next window that has one on a sparse tableau.</summary>
    private int ChooseSlot(Vertex vertex)
    {
        if (vertex.Tableau is DenseTableau dense)
        {
            dense.EdgeWeights(weights);
        }
        else
        {
            weights.AsSpan().Fill(1);
        }

        int size = vertex.Tableau is DenseTableau ? Math.Max(1, reduced.Length) : PricingWindow;
        int windows = (reduced.Length + size - 1) / size;
        for (int tried = 0; tried < windows; tried++)
        {
            window = (window + 1) % windows;
            int start = window * size, length = Math.Min(size, reduced.Length - start);
            int slot = Kernels.SteepestSlot(reduced.AsSpan(start, length), vertex.CanRise.AsSpan(start), vertex.CanFall.AsSpan(start), weights.AsSpan(start));
            if (slot >= 0)
            {
                return start + slot;
            }
        }

        return -1;
    }
}
