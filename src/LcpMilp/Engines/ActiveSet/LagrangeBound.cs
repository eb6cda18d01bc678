using System.Runtime.CompilerServices;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Bounds that rest on the program's data, not on the tableau. A convex objective lies above its tangent at any point x̂, and for any
/// multipliers y the tangent gᵀx equals (g − Aᵀy)ᵀx + yᵀ(rows − constants), each term of which is least at a bound.
/// The KKT point only suggests x̂ and y. With g = 0 the same sum shows that a node has no point.
/// </summary>
internal sealed class LagrangeBound(KktPoint point)
{
    /// <summary>
    /// With up to so many variables, exact arithmetic can always take over, so nothing is taken for rounding that need not be.
    /// </summary>
    public const int FewVariables = 48;

    /// <summary>Towards a missing bound, a reduced gradient this small against its terms is zero by design.</summary>
    private const double ZeroShare = 1e-11;

    /// <summary>Towards a finite bound, only one that is as small as the rounding of its terms is.</summary>
    private const double RoundedShare = 1e-14;

    /// <summary>The share of the bound's terms that is taken off for the rounding of their sum.</summary>
    private const double SumError = 1e-15;

    /// <summary>An objective that the rounding of its terms changes by more than this share hangs on the last digits of the data.</summary>
    private const double MostUncertainty = 1e-7;

    /// <summary>A contradiction must be this large against its terms, so that it survives the rounding of the data.</summary>
    private const double Margin = 1e-11;

    /// <summary>
    /// Suggestions below these shares of the largest are taken for noise, in the order tried. Any choice gives a true bound.
    /// </summary>
    private static readonly double[] NoiseShares = [1e-14, 1e-11, 0];

    private readonly double zeroShare = IsDelicate(point.Program.System) ? SumError : ZeroShare;
    private readonly double roundedShare = point.Count <= FewVariables ? 0 : RoundedShare;
    private readonly PairedSystem system = point.Program.System;
    private readonly IndexedVector multipliers = new(point.Program.System.Rows);
    private readonly RowCombination combination = new(point.Program.System);
    private readonly double[] centre = new double[point.Program.System.Columns];
    private readonly double[] suggested = new double[point.Program.System.Rows];
    private readonly double[] gradient = new double[point.Program.System.Columns];
    private readonly double[] gradientSize = new double[point.Program.System.Columns];

    /// <summary>The curvature of each column that is in no product with another. It bounds a column that has no bound.</summary>
    private readonly double[] ownCurvature = OwnCurvature(point.Program);
    private bool usesCurvature;

    /// <summary>Whether the last sum took a slope towards a missing bound for zero.</summary>
    private bool ignoresSlope;

    /// <summary>The sum of the magnitudes of the last bound's terms.</summary>
    private double lastTerms;

    /// <summary>Whether an objective with these terms would keep its leading digits if the data changed in their last ones.</summary>
    public static bool IsMeaningful(double value, double terms) => SumError * terms <= MostUncertainty * Math.Max(1, Math.Abs(value));

    /// <summary>A lower bound on the node, which is minus infinity if the multipliers do not fit.</summary>
    public double AtPoint()
    {
        usesCurvature = true;
        point.Unknowns.AsSpan(system.Columns, system.Rows).CopyTo(suggested);
        foreach (double share in NoiseShares)
        {
            var (intercept, interceptSize) = Tangent(share);
            var (least, size) = Least(share);
            lastTerms = size + interceptSize;

            // Far along a ray, the slope that falls without end is tiny against its terms, and must not pass for zero.
            if (double.IsFinite(least + lastTerms) && (!ignoresSlope || IsMeaningful(least + intercept, lastTerms)))
            {
                return least + intercept - (SumError * lastTerms);
            }
        }

        return double.NegativeInfinity;
    }

    /// <summary>After <see cref="AtPoint"/>: how fast that bound rises as the variable leaves the bound that it is least at.</summary>
    public double SlopeOf(int variable) =>
        variable >= system.Columns ? multipliers.Values[variable - system.Columns] : Column(variable) is (var weight, _, _, false) ? weight : 0;

    /// <summary>
    /// The same bound as the objective at the point, less what each variable could gain. Those terms are small, and so is their error.
    /// </summary>
    public double Accurately(double costUnit)
    {
        var program = point.Program;
        if (AtPoint() is var rough && !IsMeaningful(rough * costUnit, lastTerms * costUnit) || double.IsInfinity(rough))
        {
            return rough;
        }

        double objective = Residuals.Objective(program.Cost, program.Hessian, centre), sum = objective + program.Offset;
        double size = Math.Abs(objective) + Math.Abs(program.Offset);
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i], rest = (y > 0 ? point.Lower : point.Upper)[system.Columns + i];
            double gain = y * Residuals.AccurateRow(system.Matrix, i, system.Constant[i], centre, rest);
            (sum, size) = (sum - gain, size + Math.Abs(gain));
        }

        for (int j = 0; j < system.Columns; j++)
        {
            var (weight, terms, rest, _) = Column(j);
            (sum, size) = (sum + (weight * (rest - centre[j])) + Bend(j, rest), size + (terms * Math.Abs(rest - centre[j])));
        }

        return Math.Max(rough, sum - (SumError * size));
    }

    /// <summary>Whether the move of the multipliers along the loaded column shows that no point lies within the node's bounds.</summary>
    public bool Refutes(int driver, double direction)
    {
        usesCurvature = false;
        Array.Clear(gradient);
        Array.Clear(gradientSize);
        point.Unknowns.AsSpan(0, system.Columns).CopyTo(centre);
        for (int i = 0; i < suggested.Length; i++)
        {
            suggested[i] = direction * point.Rate(system.Columns + i, driver);
        }

        return Array.Exists(NoiseShares, share => Least(share) is var (least, size) && least > Margin * Math.Max(1, size));
    }

    /// <summary>Whether a sum that is tiny against its terms may matter, and exact arithmetic can take over.</summary>
    private static bool IsDelicate(PairedSystem system) => system.Variables <= FewVariables && system.Rounding.NeedsEveryDigit;

    /// <summary>
    /// An objective that is convex only along the equations may need all its curvature for that, so it has none to spare.
    /// </summary>
    private static double[] OwnCurvature(QuadraticProgram program) =>
        [.. Indices.Below(program.System.Columns).Select(j =>
            program.IsConvexEverywhere && program.Hessian.ColumnsOf(j) is [int only] && only == j ? program.Hessian.ValuesOf(j)[0] : 0)];

    private static double NoiseLevel(ReadOnlySpan<double> values, double share) => share * Math.Max(1, Kernels.MagnitudeRange(values).Most);

    /// <summary>
    /// Computes the gradient at the point without its noise, and returns the tangent's constant and the size of its terms.
    /// </summary>
    private (double Intercept, double Size) Tangent(double noiseShare)
    {
        var program = point.Program;
        double noise = NoiseLevel(point.Unknowns.AsSpan(0, system.Columns), noiseShare);
        for (int j = 0; j < centre.Length; j++)
        {
            centre[j] = Math.Abs(point.Unknowns[j]) > noise ? point.Unknowns[j] : 0;
        }

        double intercept = program.Offset, size = Math.Abs(program.Offset);
        for (int j = 0; j < centre.Length; j++)
        {
            var (bend, bendSize) = Residuals.Row(program.Hessian, j, 0, centre);
            (gradient[j], gradientSize[j]) = (program.Cost[j] + bend, Math.Abs(program.Cost[j]) + bendSize);
            intercept -= bend * centre[j] / 2;
            size += bendSize * Math.Abs(centre[j]);
        }

        return (intercept, size);
    }

    /// <summary>
    /// The least value of the sum, and the size of its terms. Multipliers that are noise or need a missing bound are left out.
    /// </summary>
    private (double Least, double Size) Least(double noiseShare)
    {
        double least = 0, size = 0, noise = NoiseLevel(suggested, noiseShare);
        multipliers.Clear();
        for (int i = 0; i < suggested.Length; i++)
        {
            double y = suggested[i], rest = (y > 0 ? point.Lower : point.Upper)[system.Columns + i];
            if (Math.Abs(y) > noise && double.IsFinite(rest))
            {
                multipliers.Append(i, y);
                least += y * (rest - system.Constant[i]);
                size += Math.Abs(y) * (Math.Abs(rest) + Math.Abs(system.Constant[i]));
            }
        }

        combination.Combine(multipliers);
        ignoresSlope = false;
        for (int j = 0; j < system.Columns; j++)
        {
            var (weight, terms, rest, isZero) = Column(j);
            least += (weight * rest) + Bend(j, rest);
            ignoresSlope |= isZero && rest == centre[j] && weight != 0 && double.IsInfinity((weight > 0 ? point.Lower : point.Upper)[j]);
            size += isZero ? terms * Math.Abs(rest) : (terms * Math.Abs(centre[j])) + Math.Abs(weight * rest);
        }

        return (least, size);
    }

    /// <summary>A column's reduced gradient, the size of its terms, and the value at which its share of the sum is least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Weight, double Terms, double Value, bool IsZero) Column(int j)
    {
        double weight = gradient[j] - combination.Sums[j], terms = gradientSize[j] + combination.Sizes[j];
        double bound = (weight > 0 ? point.Lower : point.Upper)[j];
        bool isZero = Math.Abs(weight) <= (double.IsFinite(bound) ? roundedShare : zeroShare) * terms;
        if (!isZero && usesCurvature && ownCurvature[j] > 0 && Math.Abs(weight) < ownCurvature[j] * Math.Abs(centre[j] - bound))
        {
            return (weight, terms, Math.Clamp(centre[j] - (weight / ownCurvature[j]), point.Lower[j], point.Upper[j]), true);
        }

        return (weight, terms, isZero ? centre[j] : bound, isZero);
    }

    /// <summary>What the objective is above its tangent by, at the least, where the column has this value.</summary>
    private double Bend(int j, double value) =>
        usesCurvature && ownCurvature[j] > 0 && value != point.Lower[j] && value != point.Upper[j]
            ? ownCurvature[j] * (value - centre[j]) * (value - centre[j]) / 2
            : 0;
}
