using System.Numerics;
using LcpMilp.Certify;
using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Proofs;

/// <summary>
/// Turns the floating-point evidence at a region's vertex into multipliers that hold exactly, by the cheapest way that works.
/// A basic column's weight is zero, and rounding would give it either sign. So the weights are first tilted to the side on which the
/// column has a bound. If that fails, small denominators are recovered, and last the basis is solved exactly.
/// </summary>
/// <param name="region">Its units are those of the leaves.</param>
/// <param name="cost">The scaled cost by variable, or empty.</param>
internal sealed class LeafMaker(Region region, double[] cost)
{
    /// <summary>The tilt of a ray, against its largest multiplier: well above the tableau's errors.</summary>
    private const double RayTilt = 1.0 / (1L << 28);

    /// <summary>Multipliers keep this many bits of the largest, which leaves rounding errors well below a tilt.</summary>
    private const int KeptBits = 40;

    /// <summary>Multipliers of a cost that are all smaller are rounded as if one were of this size.</summary>
    private const double LeastSize = 1.0 / 1024;

    private readonly Vertex vertex = region.Vertex;
    private readonly PairedSystem system = region.Engine.System;
    private readonly IndexedVector y = new(region.Engine.System.Rows);
    private readonly IndexedVector rowScratch = new(Kernels.Padded(region.Engine.System.Rows));
    private readonly double[] reduced = new double[Kernels.Padded(region.Engine.System.Columns)];

    public LeafCheck Check { get; } = new(region.Vertex, cost);

    /// <summary>The number of leaves for which a basis had to be solved exactly.</summary>
    public int ExactSolves { get; private set; }

    /// <summary>One where only the lower bound is finite, minus one where only the upper is, and otherwise zero.</summary>
    public static int SafeSign(double lower, double upper) => (double.IsFinite(lower) ? 1 : 0) - (double.IsFinite(upper) ? 1 : 0);

    /// <summary>From the ray that the simplex method has just found.</summary>
    public Leaf? FromRay()
    {
        var ray = region.Engine.Farkas.Ray;
        double largest = Largest(ray);
        double[] tilt = new double[system.Variables];
        foreach (int i in ray.Places)
        {
            foreach (int j in system.Matrix.ColumnsOf(i))
            {
                tilt[j] = vertex.Tableau.Place[j] >= 0 ? -RayTilt * largest * SafeSign(vertex.Lower[j], vertex.Upper[j]) : 0;
            }
        }

        Suggest(tilt, ray);
        return Rounded(null) ?? AsFractions(ray, largest, null) ?? ExactRay([.. ray.Places]);
    }

    /// <summary>
    /// From a basis that is optimal for the tilted cost, but perhaps for bounds that it breaks. Nothing is solved exactly.
    /// </summary>
    public Leaf? FromBasis(double[] tiltedCost, Target target)
    {
        Suggest(tiltedCost, null);
        return Rounded(target);
    }

    /// <summary>The same from the multipliers of the true cost.</summary>
    public Leaf? FromBasisExactly(Target target)
    {
        Suggest(cost, null);
        if (AsFractions(y, 1, target) is { } leaf)
        {
            return leaf;
        }

        ExactSolves++;
        return IfCloses(
            Leaf.Of(new ExactBasis(Check.Rows, region.Basis().IsBasic, IsFixed, region.Engine.Context).Duals(cost), true), target);
    }

    public Leaf? IfCloses(Leaf leaf, Target? target) =>
        Check.ExactLeast(leaf) is var (least, over) && (target?.IsReachedBy(least, over) ?? least.Sign > 0) ? leaf : null;

    private static double Largest(IndexedVector vector) => Kernels.MagnitudeRange(vector.Values).Most;

    private bool IsFixed(int v) => vertex.Lower[v] == vertex.Upper[v];

    /// <summary>
    /// The multipliers that leave a cost on columns with no basic variable, plus a ray, where their rows have the bounds for them.
    /// </summary>
    private void Suggest(double[] columnCost, IndexedVector? ray)
    {
        Simplex.ReducedCosts(vertex, columnCost, rowScratch, reduced);
        y.Clear();
        for (int i = 0, v = system.Columns; i < system.Rows; i++, v++)
        {
            int place = vertex.Tableau.Place[v];
            double value = (place < 0 ? reduced[~place] : 0) + (ray?.Values[i] ?? 0);
            if (value != 0 && double.IsFinite(value) && double.IsFinite((value > 0 ? vertex.Lower : vertex.Upper)[v]))
            {
                y.Append(i, value);
            }
        }
    }

    private Leaf? Rounded(Target? target)
    {
        int shift = KeptBits - Math.ILogB(Math.Max(Largest(y), LeastSize));
        double factor = Math.ScaleB(1, shift);
        int kept = 0;
        foreach (int i in y.Places)
        {
            y.Values[i] = Math.Round(y.Values[i] * factor) / factor;
            y.Indices[kept] = i;
            kept += y.Values[i] != 0 ? 1 : 0;
        }

        y.Count = kept;
        bool closes = shift >= 0 && Check.SafeLeast(y, target is not null) > (target?.Safe ?? 0);
        return closes ? Whole(y, factor, target is not null) : null;
    }

    private Leaf? AsFractions(IndexedVector multipliers, double unit, Target? target)
    {
        double denominator = double.IsNormal(unit) ? RayRounding.CommonDenominator(multipliers, unit) : 0;
        return denominator > 0 ? IfCloses(Whole(multipliers, denominator / unit, target is not null), target) : null;
    }

    /// <summary>The factor of a dual leaf must be a whole number.</summary>
    private static Leaf Whole(IndexedVector multipliers, double factor, bool isDual)
    {
        int[] rows = [.. multipliers.Places];
        var numerators = Array.ConvertAll(rows, i => new BigInteger(Math.Round(multipliers.Values[i] * factor)));
        return new Leaf(rows, numerators, isDual ? new BigInteger(factor) : 1, isDual);
    }

    /// <summary>Solves for the ray within its own rows, which in a large system are few.</summary>
    private Leaf? ExactRay(int[] rows)
    {
        ExactSolves++;
        Array.Sort(rows);
        var part = new ChoiceSystem(system, []).Part(rows, [], out int[] origin).Linear;
        bool[] isBasic = Array.ConvertAll(origin, v => vertex.Tableau.Place[v] >= 0);
        double[] slopes = new double[origin.Length];
        for (int k = 0; k < slopes.Length; k++)
        {
            // The ray has weight on the basic variables that break a bound.
            var (needsUpper, needsLower) =
                (region.Engine.Farkas.Needs(Side.Lower(origin[k])), region.Engine.Farkas.Needs(Side.Upper(origin[k])));
            slopes[k] = isBasic[k] ? (needsUpper ? 1 : 0) - (needsLower ? 1 : 0) : 0;
        }

        var basis = new ExactBasis(new IntegerRows(part), isBasic, k => IsFixed(origin[k]), region.Engine.Context);
        var leaf = Leaf.Of(basis.Duals(slopes), isDual: false);
        return IfCloses(leaf with { Rows = Array.ConvertAll(leaf.Rows, i => rows[i]) }, null);
    }
}
