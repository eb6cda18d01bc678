using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// Checks a ray y against the matrix itself, not the tableau: Σ yᵢ(x_rowᵢ − constantᵢ − (Ax)ᵢ) is identically zero, so if it is
/// positive everywhere within the bounds, no point lies within them. On rounded data it must stay so when the rows move by their slack.
/// </summary>
internal sealed class FarkasCheck(PairedSystem system)
{
    /// <summary>A sum this large against its terms has the sign it seems to have.</summary>
    private const double Clear = 1e-7;

    /// <summary>A basic column's sum is zero by construction. Above this, against its terms, the tableau is off.</summary>
    private const double BasicError = 1e-10;

    /// <summary>After refinement, a sum this small against its terms is rounding.</summary>
    private const double Epsilon = 1e-15;

    /// <summary>On noisy data the same holds up to this share, as one column gathers the noise of all.</summary>
    private const double NoisyEpsilon = 1e-13;

    /// <summary>After refinement, the contradiction must be this large against its terms.</summary>
    private const double RefinedMargin = 1e-12;

    /// <summary>A multiplier this small against the largest is noise.</summary>
    private const double Noise = 1e-13;

    /// <summary>Up to this many variables, exact arithmetic is cheap enough to settle every close call among numbers that are far apart.</summary>
    private const int ExactIsCheap = 64;

    private readonly IndexedVector multipliers = new(system.Rows);
    private readonly IndexedVector rowErrors = new(system.Rows);
    private readonly RowCombination combination = new(system);
    private readonly double[] weights = new double[system.Columns];
    private readonly double[] scratch = new double[Kernels.Padded(system.Columns)];

    /// <summary>The multipliers of the last ray, by row.</summary>
    public IndexedVector Ray => multipliers;

    /// <summary>A sum within rounding of zero is zero, but among numbers that are far apart it may be the last digit that matters.</summary>
    private bool TrustsCloseCalls => system.Variables > ExactIsCheap || !system.Rounding.NeedsEveryDigit;

    /// <summary>Whether the last ray leans on this side being fixed.</summary>
    public bool Needs(Side side)
    {
        int v = side.Variable;
        double weight = v < system.Columns ? weights[v] : multipliers.Values[v - system.Columns];
        return weight * side.Sign < 0;
    }

    /// <summary>Checks the ray that combines the violated rows, with these slopes, into the slopes of the slots.</summary>
    public bool Holds(Vertex vertex, IndexedVector rowSlopes, ReadOnlySpan<double> slotSlopes)
    {
        multipliers.Clear();
        for (int i = 0; i < system.Rows; i++)
        {
            int place = vertex.Tableau.Place[system.Columns + i];
            double y = place >= 0 ? -rowSlopes.Values[place] : slotSlopes[~place];
            if (y != 0)
            {
                multipliers.Append(i, y);
            }
        }

        DropNoise(vertex.Lower, vertex.Upper);
        combination.Combine(multipliers);
        if (Contradicts(vertex, rowSlopes, refined: false))
        {
            return true;
        }

        if (!TrustsCloseCalls)
        {
            return false;
        }

        if (!Contradicts(vertex, rowSlopes, refined: true))
        {
            Refine(vertex, rowSlopes);
            return Contradicts(vertex, rowSlopes, refined: true);
        }

        return true;
    }

    /// <summary>Checks a ray from elsewhere, given by row and accurate to a few ulps, within the system's own bounds.</summary>
    public bool Holds(ReadOnlySpan<double> ray)
    {
        multipliers.Clear();
        for (int i = 0; i < system.Rows; i++)
        {
            if (ray[i] != 0)
            {
                multipliers.Append(i, ray[i]);
            }
        }

        DropNoise(system.Lower, system.Upper);
        CombineAccurately();
        return Contradicts(null, rowErrors, refined: true);
    }

    /// <summary>Zeroes multipliers that are tiny or would need an infinite bound. The check decides whether what is left is a ray.</summary>
    private void DropNoise(double[] lower, double[] upper)
    {
        double largest = 0;
        foreach (int i in multipliers.Places)
        {
            largest = Fast.Max(largest, Math.Abs(multipliers.Values[i]));
        }

        int kept = 0;
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i];
            if (Math.Abs(y) > Noise * largest && double.IsFinite((y > 0 ? lower : upper)[system.Columns + i]))
            {
                multipliers.Indices[kept++] = i;
            }
            else
            {
                multipliers.Values[i] = 0;
            }
        }

        multipliers.Count = kept;
    }

    private bool Contradicts(Vertex? vertex, IndexedVector rowSlopes, bool refined)
    {
        double[] lower = vertex?.Lower ?? system.Lower, upper = vertex?.Upper ?? system.Upper;
        double[] sums = combination.Sums, sizes = combination.Sizes;
        var (least, size) = combination.LeastOfRows(multipliers, lower, upper);
        double epsilon = system.Rounding is { IsNoisy: true, HasWideRange: false } ? NoisyEpsilon : Epsilon;
        double basicError = system.Rounding.NeedsEveryDigit ? Epsilon : BasicError;
        double reach = system.Rounding.IsExact ? 0 : SumOfMultipliers(), noise = system.Rounding.NoiseLevel > 0 ? Noise * reach : 0;
        for (int j = 0; j < system.Columns; j++)
        {
            weights[j] = 0;
            if (sizes[j] <= noise)
            {
                continue;
            }

            reach += reach > 0 ? sizes[j] * Math.Clamp(Math.Abs(vertex?.ValueOf(j) ?? 0), 1, Rounding.OrdinarySize) : 0;
            int place = vertex is null ? -1 : vertex.Tableau.Place[j];
            bool isZeroByDesign = place >= 0 && rowSlopes.Values[place] == 0;
            double weight = -sums[j], share = Math.Abs(weight) / sizes[j];
            if (share <= (refined ? epsilon : isZeroByDesign ? basicError : -1))
            {
                continue;
            }

            double bound = weight > 0 ? lower[j] : upper[j];
            if (double.IsInfinity(bound) && system.Variables > ExactIsCheap && system.Rounding.IsNoisy)
            {
                least -= Math.Abs(weight) * Rounding.BeyondMeaning;
                continue;
            }

            if (double.IsInfinity(bound) || (!refined && share < Clear && double.IsInfinity(upper[j] - lower[j])))
            {
                return false;
            }

            weights[j] = weight;
            least += weight * bound;
            size += sizes[j] * Math.Abs(bound);
        }

        double tolerated = system.Rounding.IsNoisy ? Rounding.NoisyMargin * SumOfMultipliers() : 0;
        return least > ((refined ? RefinedMargin : Clear) * size) + Math.Max(Rounding.Margin * reach, tolerated);
    }

    private double SumOfMultipliers()
    {
        double sum = 0;
        foreach (int i in multipliers.Places)
        {
            sum += Math.Abs(multipliers.Values[i]);
        }

        return sum;
    }

    /// <summary>One step of iterative refinement of y, on the basic columns' sums in doubled precision.</summary>
    private void Refine(Vertex vertex, IndexedVector rowSlopes)
    {
        CombineAccurately();
        double[] sums = combination.Sums;
        var tableau = vertex.Tableau;
        rowErrors.Clear();
        for (int i = 0; i < system.Rows; i++)
        {
            int variable = tableau.Basic[i];
            if (variable < system.Columns && sums[variable] != rowSlopes.Values[i])
            {
                rowErrors.Append(i, rowSlopes.Values[i] - sums[variable]);
            }
        }

        tableau.CombineRows(rowErrors, scratch);
        for (int slot = 0; slot < system.Columns; slot++)
        {
            int i = tableau.Nonbasic[slot] - system.Columns;
            if (i >= 0 && multipliers.Values[i] != 0)
            {
                multipliers.Values[i] += scratch[slot];
            }
            else if (i >= 0 && scratch[slot] != 0)
            {
                multipliers.Append(i, scratch[slot]);
            }
        }

        DropNoise(vertex.Lower, vertex.Upper);
        CombineAccurately();
    }

    private void CombineAccurately()
    {
        double[] sums = combination.Sums, sizes = combination.Sizes, errors = scratch;
        sums.AsSpan().Clear();
        sizes.AsSpan().Clear();
        errors.AsSpan().Clear();
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i];
            for (int k = system.Matrix.RowStart[i]; k < system.Matrix.RowStart[i + 1]; k++)
            {
                int j = system.Matrix.Columns[k];
                Residuals.AddAccurately(ref sums[j], ref errors[j], y, system.Matrix.Values[k]);
                sizes[j] += Math.Abs(y * system.Matrix.Values[k]);
            }
        }

        Kernels.AddScaled(sums, 1, errors);
    }
}
