using LcpMilp.Pivoting;

namespace LcpMilp.Quadratics;

/// <summary>
/// Bounds that rest on the program's data, not on the tableau. A convex objective lies above its tangent at any point x̂, and for any
/// multipliers y the tangent gᵀx equals (g − Aᵀy)ᵀx + yᵀ(rows − constants), each term of which is least at a bound.
/// The KKT point only suggests x̂ and y. With g = 0 the same sum shows that a node has no point.
/// </summary>
internal sealed class LagrangeBound(KktPoint point)
{
    /// <summary>A reduced gradient this small against its terms is zero by design.</summary>
    private const double ZeroShare = 1e-11;

    /// <summary>A number this small against the largest of its kind is noise.</summary>
    private const double Noise = 1e-13;

    /// <summary>The share of the bound's terms that is taken off for the rounding of their sum.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A contradiction must be this large against its terms, so that it survives the rounding of the data.</summary>
    private const double Margin = 1e-11;

    private readonly PairedSystem system = point.Program.System;
    private readonly IndexedVector multipliers = new(point.Program.System.Rows);
    private readonly RowCombination combination = new(point.Program.System);
    private readonly double[] gradient = new double[point.Program.System.Columns];
    private readonly double[] gradientSize = new double[point.Program.System.Columns];

    /// <summary>A lower bound on the node, which is minus infinity if the multipliers do not fit, and what was taken off for rounding.</summary>
    public (double Value, double Noise) AtPoint()
    {
        var program = point.Program;
        double intercept = program.Offset, interceptSize = Math.Abs(program.Offset);
        for (int j = 0; j < system.Columns; j++)
        {
            var (bend, bendSize) = Residuals.Row(program.Hessian, j, 0, point.Unknowns);
            (gradient[j], gradientSize[j]) = (program.Cost[j] + bend, Math.Abs(program.Cost[j]) + bendSize);
            intercept -= bend * point.Unknowns[j] / 2;
            interceptSize += bendSize * Math.Abs(point.Unknowns[j]);
        }

        Suggest(unknown => point.Unknowns[unknown]);
        var (least, size) = Least();
        double noise = Rounding * (size + interceptSize);
        return double.IsFinite(least + noise) ? (least + intercept - noise, noise) : (double.NegativeInfinity, 0);
    }

    /// <summary>Whether the move of the multipliers along the loaded column shows that no point lies within the node's bounds.</summary>
    public bool Refutes(int driver, double direction)
    {
        Array.Clear(gradient);
        Array.Clear(gradientSize);
        Suggest(unknown => direction * point.Rate(unknown, driver));
        var (least, size) = Least();
        return least > Margin * size;
    }

    /// <summary>Takes the rows' multipliers, without those that are noise or would need an infinite bound.</summary>
    private void Suggest(Func<int, double> multiplierAt)
    {
        double largest = 0;
        for (int v = system.Columns; v < system.Variables; v++)
        {
            largest = Fast.Max(largest, Math.Abs(multiplierAt(v)));
        }

        multipliers.Clear();
        for (int v = system.Columns; v < system.Variables; v++)
        {
            double y = multiplierAt(v);
            if (Math.Abs(y) > Rounding * largest && double.IsFinite((y > 0 ? point.Lower : point.Upper)[v]))
            {
                multipliers.Append(v - system.Columns, y);
            }
        }
    }

    private (double Least, double Size) Least()
    {
        double least = 0, size = 0, largestTerms = 1;
        foreach (int i in multipliers.Places)
        {
            double y = multipliers.Values[i], rest = (y > 0 ? point.Lower : point.Upper)[system.Columns + i];
            least += y * (rest - system.Constant[i]);
            size += Math.Abs(y) * (Math.Abs(rest) + Math.Abs(system.Constant[i]));
        }

        combination.Combine(multipliers);
        for (int j = 0; j < system.Columns; j++)
        {
            largestTerms = Fast.Max(largestTerms, gradientSize[j] + combination.Sizes[j]);
        }

        for (int j = 0; j < system.Columns; j++)
        {
            double weight = gradient[j] - combination.Sums[j], terms = gradientSize[j] + combination.Sizes[j];
            bool isZero = Math.Abs(weight) <= (ZeroShare * terms) + (Noise * largestTerms);
            double rest = isZero ? point.Unknowns[j] : (weight > 0 ? point.Lower : point.Upper)[j];
            least += weight * rest;
            size += terms * Math.Abs(rest);
        }

        return (least, size);
    }
}
