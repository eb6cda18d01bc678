using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// A lower bound on a node's cost that rests on the matrix, not the tableau. For any multipliers y, the cost equals
/// (c − Aᵀy)ᵀx + yᵀ(rows − constants), and each term of that is least at a bound. The tableau only suggests y.
/// </summary>
/// <param name="system">The system.</param>
/// <param name="cost">The cost by column, which its owner may change.</param>
/// <param name="largestCost">How large its entries will be, if it is to change.</param>
internal sealed class DualBound(PairedSystem system, double[] cost, double largestCost = 0)
{
    /// <summary>A reduced cost this small against its terms is zero by design.</summary>
    private const double ZeroShare = 1e-11;

    /// <summary>A multiplier this small against the largest is noise.</summary>
    private const double Noise = 1e-13;

    /// <summary>The share of the bound's terms that is taken off for the rounding of their sum.</summary>
    private const double SumError = 1e-15;

    /// <summary>Multipliers this many times the costs come from rows that are nearly dependent, and excuse no more error.</summary>
    private const double MostMagnified = 1e4;

    /// <summary>Up to this many variables, a doubtful bound on wide data is left to exact arithmetic.</summary>
    private const int ExactIsCheap = 100;

    private readonly double largestTerms = MostMagnified * Math.Max(largestCost, Kernels.MagnitudeRange(cost).Most);
    private readonly IndexedVector rowScratch = new(system.Rows);
    private readonly IndexedVector multipliers = new(system.Rows);
    private readonly double[] reduced = new double[Kernels.Padded(system.Columns)];
    private readonly RowCombination combination = new(system);

    /// <summary>The bound from the vertex's basis; minus infinity if that is not dual feasible for the matrix.</summary>
    public double At(Vertex vertex)
    {
        SuggestMultipliers(vertex);
        combination.Combine(multipliers);
        var (least, size) = combination.LeastOfRows(multipliers, vertex.Lower, vertex.Upper);
        double zeroShare = system.Variables <= ExactIsCheap && system.Rounding.NeedsEveryDigit ? SumError : ZeroShare;
        for (int j = 0; j < system.Columns; j++)
        {
            double weight = cost[j] - combination.Sums[j], terms = Math.Abs(cost[j]) + combination.Sizes[j];
            double rest =
                Math.Abs(weight) <= zeroShare * Fast.Min(terms, largestTerms) ? vertex.ValueOf(j) : weight > 0 ? vertex.Lower[j] : vertex.Upper[j];
            least += weight * rest;
            size += terms * Math.Abs(rest);
        }

        return double.IsFinite(least + size) ? least - (SumError * size) : double.NegativeInfinity;
    }

    /// <summary>How fast the last bound rises as a variable leaves the bound that it used; zero unless that is clear of rounding.</summary>
    public double SlopeOf(int variable)
    {
        const double clear = 1e-6;
        bool isColumn = variable < system.Columns;
        double slope = isColumn ? cost[variable] - combination.Sums[variable] : multipliers.Values[variable - system.Columns];
        return Math.Abs(slope) > clear * (1 + (isColumn ? combination.Sizes[variable] : 0)) ? slope * (1 - clear) : 0;
    }

    private void SuggestMultipliers(Vertex vertex)
    {
        Simplex.ReducedCosts(vertex, cost, rowScratch, reduced);
        double largest = 0;
        foreach (int i in rowScratch.Places)
        {
            largest = Fast.Max(largest, Math.Abs(rowScratch.Values[i]));
        }

        multipliers.Clear();
        for (int slot = 0; slot < system.Columns; slot++)
        {
            int variable = vertex.Tableau.Nonbasic[slot];
            double y = reduced[slot];
            if (variable >= system.Columns && Math.Abs(y) > Noise * largest && double.IsFinite((y > 0 ? vertex.Lower : vertex.Upper)[variable]))
            {
                multipliers.Append(variable - system.Columns, y);
            }
        }
    }
}
