using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The bound that any multipliers give. The objective less its multiples of the triangles and of each 1 − sᵢ² is a quadratic q that lies
/// below it in the box. With δ(n − ‖s‖²) taken off as well, q is convex on the flat, as a Cholesky factor shows, and its minimum is the
/// bound.
/// </summary>
internal sealed class BallBound(BoxProgram box)
{
    private const double Growth = 4;

    private readonly int order = box.Order;
    private readonly int dimension = box.Flat.Dimension;
    private readonly DenseBlock lagrangian = new(box.Order + 1, box.Order + 1);
    private readonly DenseBlock turned = new(box.Flat.Dimension, box.Order + 1);
    private readonly DenseBlock reduced = new(box.Flat.Dimension + 1, box.Flat.Dimension + 1);
    private readonly DenseBlock factor = new(box.Flat.Dimension + 1, box.Flat.Dimension + 1);
    private double[] diagonal = [];
    private double shift;
    private double atOrigin;
    private double terms;

    /// <summary>What the last bound took off for rounding.</summary>
    public double Allowance { get; private set; }

    /// <summary>The last bound.</summary>
    public double Value { get; private set; } = double.NegativeInfinity;

    /// <param name="triangles">Their weights times the scale are the multipliers.</param>
    /// <param name="diagonalWeights">Those of each 1 − sᵢ².</param>
    /// <param name="scale">The scale.</param>
    public double Compute(Triangles triangles, double[] diagonalWeights, double scale)
    {
        diagonal = Array.ConvertAll(diagonalWeights, weight => weight * scale);
        Form(triangles, scale);
        double least = (Tolerances.Epsilon * terms) + double.Epsilon, failed = 0, trial = Math.Max(least, shift / Growth);
        Value = double.NegativeInfinity;
        while (double.IsFinite(trial) && !TryShift(trial))
        {
            (failed, trial) = (trial, trial * Growth);
        }

        // Near the least shift that is convex the minimum runs off, and far above it the shift itself costs.
        bool isFalling = false;
        while (shift > least && failed == 0 && TryShift(shift / Growth))
        {
            isFalling = true;
        }

        while (!isFalling && TryShift(Growth * shift))
        {
        }

        _ = TryShift(shift / 2) || TryShift(2 * shift);
        return Value;
    }

    /// <summary>The range of each coordinate over the points whose objective is at most the room above the last bound.</summary>
    public (double Least, double Most)[] Ranges(double room, bool[] isTwoValued)
    {
        const double margin = 1e-9;
        Factorize(shift);
        double[] column = new double[factor.Stride];
        var ranges = new (double, double)[order];
        room += Allowance;
        for (int k = 0; k < order; k++)
        {
            Array.Clear(column);
            for (int d = 0; d < dimension; d++)
            {
                double rate = box.Flat.Directions?[d, k] ?? (d == k ? 1 : 0);
                column[d] = (rate - DenseBlock.Dot(factor.Row(d)[..Kernels.Padded(d)], column)) / factor[d, d];
            }

            double centre = box.Flat.Origin[k] - DenseBlock.Dot(column, factor.Row(dimension));
            double reach = (1.01 * Math.Sqrt(room * DenseBlock.Dot(column, column))) + box.Flat.Error + margin;
            double least = Math.Max(-1, centre - reach), most = Math.Min(1, centre + reach), weight = diagonal[k] + shift;

            // The multiplier of 1 − s² keeps the coordinate out of the middle.
            double inner = isTwoValued[k] ? 1 - margin : weight > room ? Math.Sqrt(1 - (room / weight)) - margin : 0;
            ranges[k] = (least > -inner ? Math.Max(least, inner) : least, most < inner ? Math.Min(most, -inner) : most);
        }

        return ranges;
    }

    private void Form(Triangles triangles, double scale)
    {
        box.Objective.Data.CopyTo(lagrangian.Data, 0);
        triangles.AddTo(lagrangian, -scale, constant: 1);
        double constant = 0;
        terms = box.Objective.Data.Sum(Math.Abs);
        foreach (var triangle in triangles.All)
        {
            (constant, terms) = (constant - (scale * triangle.Weight), terms + (4 * Math.Abs(scale * triangle.Weight)));
        }

        for (int k = 0; k < order; k++)
        {
            lagrangian[k, k] += diagonal[k];
            (constant, terms) = (constant - diagonal[k], terms + (2 * Math.Abs(diagonal[k])));
        }

        lagrangian.Mirror();
        double[] origin = [.. box.Flat.Origin], gradient = new double[origin.Length];
        origin[order] = 1;
        for (int k = 0; k <= order; k++)
        {
            gradient[k] = DenseBlock.Dot(lagrangian.Row(k), origin);
        }

        atOrigin = constant + DenseBlock.Dot(gradient, origin);
        Reduce(gradient);
    }

    /// <summary>Writes q in the flat's directions: the lower triangle of its curvature, and half its gradient as the last row.</summary>
    private void Reduce(double[] gradient)
    {
        if (box.Flat.Directions is not { } directions)
        {
            lagrangian.Data.CopyTo(reduced.Data, 0);
            return;
        }

        turned.SetProduct(directions, lagrangian, dimension, order);
        for (int a = 0; a < dimension; a++)
        {
            reduced[dimension, a] = DenseBlock.Dot(directions.Row(a), gradient);
            for (int b = 0; b <= a; b++)
            {
                reduced[a, b] = DenseBlock.Dot(turned.Row(a), directions.Row(b));
            }
        }
    }

    /// <summary>Keeps the shift if it gives a better bound.</summary>
    private bool TryShift(double trial)
    {
        if (!Factorize(trial))
        {
            return false;
        }

        double fall = DenseBlock.Dot(factor.Row(dimension), factor.Row(dimension));
        double ball = order - DenseBlock.Dot(box.Flat.Origin, box.Flat.Origin), size = terms + fall + (trial * order);
        double allowance = box.RoundingError + (size * ((Tolerances.Epsilon * (order + 8)) + (4 * box.Flat.Error)));
        double value = box.Constant + (atOrigin - fall - (trial * ball)) - allowance;
        if (!(value > Value))
        {
            return false;
        }

        (Value, Allowance, shift) = (value, allowance, trial);
        return true;
    }

    /// <summary>The factor L of the shifted curvature, with L⁻¹ times the half gradient as its last row.</summary>
    private bool Factorize(double trial)
    {
        Array.Clear(factor.Data);
        for (int a = 0; a <= dimension; a++)
        {
            var row = factor.Row(a);
            for (int b = 0; b < a; b++)
            {
                row[b] = (reduced[a, b] - DenseBlock.Dot(row[..Kernels.Padded(b)], factor.Row(b))) / factor[b, b];
            }

            double pivot = a < dimension ? reduced[a, a] + trial - DenseBlock.Dot(row, row) : 0;
            if (a < dimension && !(pivot > 0))
            {
                return false;
            }

            row[a] = Math.Sqrt(pivot);
        }

        return true;
    }
}
