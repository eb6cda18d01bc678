using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// The dual simplex method, with a ratio test that flips boxed variables. Without a cost it makes one up for each run, under which
/// the starting vertex is optimal, and so finds a feasible vertex near it.
/// </summary>
internal sealed class DualSimplex(PairedSystem system, FarkasCheck farkas, SplitMix random, SolveContext context)
{
    /// <summary>After this many steps that gain nothing, the costs are perturbed to end any cycle.</summary>
    private const int StallsBeforePerturbing = 50;
    private const double Perturbation = 1e-6;
    private const double PolishedFeasibility = 1e-13;
    private const int PolishingPivots = 50;

    /// <summary>The pivot from the row and from the column may differ by this much, relatively.</summary>
    private const double Disagreement = 1e-7;

    /// <summary>
    /// On a dense tableau with more entries than the second, the norms of at most this many rows are computed for each pivot.
    /// </summary>
    private const int ShortList = 48;
    private const long LargeTableau = 300_000;

    private readonly IndexedVector violations = new(system.Rows);
    private readonly IndexedVector flips = new(Kernels.Padded(system.Columns));
    private readonly double[] reduced = new double[Kernels.Padded(system.Columns)];
    private readonly double[] gains = new double[Kernels.Padded(system.Columns)];
    private readonly double[] breakpoints = new double[system.Columns];
    private readonly int[] candidates = new int[system.Columns];
    private (double[] Norms, double[] Keys, int[] Rows)? shortList;
    private bool costsAreTrue;
    private double tolerance = Tolerances.Feasibility;

    /// <summary>How much the last run raised the cost: a lower bound on the true rise, up to rounding.</summary>
    public double Rise { get; private set; }

    /// <summary>Whether the last run kept to the costs it was given, so that a feasible end is optimal.</summary>
    public bool KeptCosts => costsAreTrue;

    /// <summary>Reaches a feasible vertex from one that is optimal but for its violated bounds.</summary>
    /// <param name="vertex">The vertex to move.</param>
    /// <param name="cost">The cost by variable, or empty.</param>
    /// <param name="cutoff">The rise in cost at which to give up.</param>
    /// <param name="allowance">The pivots after which to give up.</param>
    public LpStatus Run(Vertex vertex, ReadOnlySpan<double> cost = default, double cutoff = double.PositiveInfinity, long allowance = long.MaxValue)
    {
        Rise = 0;
        costsAreTrue = !cost.IsEmpty;
        int stalls = 0, doubts = 0;
        bool priced = false;
        for (long pivots = 0; pivots < Simplex.PivotAllowance(system); pivots++)
        {
            if (!priced)
            {
                Price(vertex, cost);
                priced = true;
            }

            int row = ChooseRow(vertex);
            if (row < 0)
            {
                return LpStatus.Optimal;
            }

            // Only after the pivot that passes the cutoff, so that the caller can check the bound at this basis.
            if (Rise >= cutoff || pivots >= allowance || vertex.Tableau.IsSpent)
            {
                return LpStatus.CutOff;
            }

            double slope = violations.Values[row], bound = slope < 0 ? vertex.RowLower[row] : vertex.RowUpper[row];
            double violation = Math.Abs(vertex.RowValue[row] - bound);
            var entries = vertex.Tableau.Row(row);
            int slot = ChooseSlot(vertex, entries, -slope, violation, out double gain);
            bool fresh = vertex.Tableau.Age == 0;
            if (slot < 0 && IsRay(vertex, row, entries))
            {
                return LpStatus.Infeasible;
            }

            if (slot < 0 || (!fresh && Math.Abs(entries[slot]) < Tolerances.DoubtfulPivot))
            {
                if (fresh || Simplex.IsLost(system, ++doubts, pivots))
                {
                    return LpStatus.Trouble;
                }

                vertex.Factorize();
                priced = false;
                continue;
            }

            Rise += costsAreTrue ? gain : 0;
            if (!context.TryPivot())
            {
                return LpStatus.Stopped;
            }

            priced = Step(vertex, row, slot, bound, entries);
            stalls = gain > Tolerances.Optimality * violation ? 0 : stalls + 1;
            if (stalls > StallsBeforePerturbing)
            {
                Perturb(vertex, Perturbation);
                (costsAreTrue, stalls) = (false, 0);
            }
        }

        return LpStatus.Trouble;
    }

    /// <summary>Pivots away the violations that the usual tolerance lets pass, where they make the vertex's point fail its check.</summary>
    public LpStatus Polish(Vertex vertex, ReadOnlySpan<double> cost)
    {
        tolerance = PolishedFeasibility;
        var status = Run(vertex, cost, allowance: PolishingPivots);
        tolerance = Tolerances.Feasibility;
        return status;
    }

    private void Price(Vertex vertex, ReadOnlySpan<double> cost)
    {
        if (cost.IsEmpty)
        {
            PriceByDistance(vertex);
            return;
        }

        Simplex.ReducedCosts(vertex, cost, violations, reduced);
        for (int j = 0; j < system.Columns; j++)
        {
            double wrongWay = Fast.Max(-reduced[j] * vertex.CanRise[j], reduced[j] * vertex.CanFall[j]);
            if (wrongWay > 0)
            {
                reduced[j] = 0;
                costsAreTrue &= wrongWay < 10 * Tolerances.Optimality;
            }
        }
    }

    /// <summary>
    /// Each slot costs about the length of its edge, where that is known, so the nearest feasible vertex is the cheapest.
    /// </summary>
    private void PriceByDistance(Vertex vertex)
    {
        reduced.AsSpan().Clear();
        Perturb(vertex, 1);
        if (vertex.Tableau is DenseTableau dense)
        {
            dense.EdgeWeights(gains);
            for (int j = 0; j < system.Columns; j++)
            {
                reduced[j] *= Math.Sqrt(gains[j]);
            }
        }
    }

    private void Perturb(Vertex vertex, double size)
    {
        for (int j = 0; j < system.Columns; j++)
        {
            reduced[j] += size * (1 + (random.NextDouble() / 8)) * (vertex.CanRise[j] - vertex.CanFall[j]);
        }
    }

    /// <summary>
    /// Dense: the largest violation against the norm of the entries that can mend it, so that a row with none comes first.
    /// Sparse: the largest violation, against the row's weight where the tableau keeps one.
    /// </summary>
    private int ChooseRow(Vertex vertex)
    {
        Simplex.FindViolations(vertex, violations, tolerance);
        var dense = violations.Count > 1 ? vertex.Tableau as DenseTableau : null;
        if (dense is not null && violations.Count > ShortList && (long)system.Rows * system.Columns > LargeTableau)
        {
            return ChooseFromShortList(vertex, dense);
        }

        int best = -1;
        double bestScore = -1;
        var weights = vertex.Tableau.RowWeights;
        foreach (int i in violations.Places)
        {
            double violation = Fast.Max(vertex.RowLower[i] - vertex.RowValue[i], vertex.RowValue[i] - vertex.RowUpper[i]);
            double kept = weights.IsEmpty ? 1 : weights[i];
            double norm = dense is null ? kept : Kernels.UsefulNorm(dense.Row(i), -violations.Values[i], vertex.CanRise, vertex.CanFall);
            double score = violation * violation / norm;
            if (score > bestScore)
            {
                (best, bestScore) = (i, score);
            }
        }

        return best;
    }

    /// <summary>
    /// The same rule where reading every violated row would cost more than the pivot: only those that lead by their last norms are read.
    /// </summary>
    private int ChooseFromShortList(Vertex vertex, DenseTableau dense)
    {
        var (norms, keys, rows) = shortList ??= (new double[system.Variables], new double[system.Rows], new int[system.Rows]);
        double Score(int i) =>
            Math.Pow(Fast.Max(vertex.RowLower[i] - vertex.RowValue[i], vertex.RowValue[i] - vertex.RowUpper[i]), 2) / norms[dense.Basic[i]];
        violations.Places.CopyTo(rows);
        for (int k = 0; k < violations.Count; k++)
        {
            keys[k] = -Score(rows[k]);
        }

        Array.Sort(keys, rows, 0, violations.Count);
        int best = rows[0];
        foreach (int i in rows.AsSpan(0, ShortList))
        {
            norms[dense.Basic[i]] = Kernels.UsefulNorm(dense.Row(i), -violations.Values[i], vertex.CanRise, vertex.CanFall);
            best = Score(i) > Score(best) ? i : best;
        }

        return best;
    }

    /// <summary>
    /// The entering slot, or −1 if all slots together cannot mend the violation. Slots to flip first are left in <see cref="flips"/>.
    /// </summary>
    private int ChooseSlot(Vertex vertex, ReadOnlySpan<double> entries, double sign, double violation, out double gain)
    {
        flips.Clear();
        double rate = Kernels.DualRate(entries, sign, vertex.CanRise, vertex.CanFall, reduced, gains);
        int best = -1;
        double largest = 0;
        for (int j = 0; j < system.Columns; j++)
        {
            if (gains[j] >= rate * Math.Abs(reduced[j]) && gains[j] > largest)
            {
                (best, largest) = (j, gains[j]);
            }
        }

        gain = best < 0 ? 0 : violation * Math.Abs(reduced[best]) / largest;
        return best < 0 || largest * Range(vertex, best) >= violation ? best : PassBreakpoints(vertex, violation, out gain);
    }

    /// <summary>Flips the cheapest boxed slots for as long as their whole range does not mend the violation.</summary>
    private int PassBreakpoints(Vertex vertex, double violation, out double gain)
    {
        const int selectionsBeforeSorting = 8;
        int count = 0;
        for (int j = 0; j < system.Columns; j++)
        {
            if (gains[j] > 0)
            {
                (breakpoints[count], candidates[count]) = (Math.Abs(reduced[j]) / gains[j], j);
                count++;
            }
        }

        gain = 0;
        for (int k = 0; k < count; k++)
        {
            if (k < selectionsBeforeSorting)
            {
                MoveLeastTo(k, count);
            }
            else if (k == selectionsBeforeSorting)
            {
                Array.Sort(breakpoints, candidates, k, count - k);
            }

            int slot = candidates[k], variable = vertex.Tableau.Nonbasic[slot];
            double mended = gains[slot] * Range(vertex, slot);
            gain += breakpoints[k] * Fast.Min(mended, violation);
            violation -= mended;
            if (violation <= Tolerances.Feasibility)
            {
                return slot;
            }

            flips.Append(slot, vertex.CanRise[slot] > 0 ? vertex.Upper[variable] : vertex.Lower[variable]);
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveLeastTo(int first, int count)
    {
        int least = first;
        for (int k = first + 1; k < count; k++)
        {
            least = breakpoints[k] < breakpoints[least] ? k : least;
        }

        (breakpoints[first], breakpoints[least]) = (breakpoints[least], breakpoints[first]);
        (candidates[first], candidates[least]) = (candidates[least], candidates[first]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Range(Vertex vertex, int slot) => vertex.Upper[vertex.Tableau.Nonbasic[slot]] - vertex.Lower[vertex.Tableau.Nonbasic[slot]];

    private bool IsRay(Vertex vertex, int row, ReadOnlySpan<double> entries)
    {
        double slope = violations.Values[row];
        violations.Clear();
        violations.Append(row, slope);
        gains.AsSpan().Clear();
        Kernels.AddScaled(gains, slope, entries);
        return farkas.Holds(vertex, violations, gains);
    }

    /// <summary>
    /// Flips, pivots and updates the reduced costs. False if the tableau was factorised, so that they must be priced again.
    /// </summary>
    private bool Step(Vertex vertex, int row, int slot, double bound, ReadOnlySpan<double> entries)
    {
        double fromRow = entries[slot], dualStep = reduced[slot] / fromRow;
        Kernels.AddScaled(reduced, -dualStep, entries);
        reduced[slot] = dualStep;
        if (flips.Count > 0)
        {
            vertex.FlipAll(flips);
        }

        vertex.LoadColumn(slot);
        if (Math.Abs(vertex.Column.Values[row] - fromRow) > Disagreement * Math.Abs(fromRow))
        {
            vertex.Factorize();
            return false;
        }

        vertex.Pivot(row, slot, bound);
        return !vertex.Maintain();
    }
}
