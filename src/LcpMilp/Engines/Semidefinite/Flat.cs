using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>The equation factors · s = level, which rounding has changed by at most the error anywhere in the box.</summary>
internal sealed record Equation(double[] Factors, double Level, double Error);

/// <summary>
/// The solutions of equations, as their shortest one plus orthonormal directions. An equation that nearly depends on the others is left
/// out, which only adds points.
/// </summary>
internal sealed class Flat
{
    /// <summary>An equation is left out if rounding could move its plane by more than this.</summary>
    private const double MostShift = 1e-6;

    private readonly List<Equation> normals = [];

    /// <param name="order">The number of coordinates.</param>
    /// <param name="equations">Their factors are padded as the rows of a matrix of one more order are, and are used up.</param>
    public Flat(int order, IEnumerable<Equation> equations)
    {
        Origin = new double[new DenseBlock(0, order + 1).Stride];
        foreach (var equation in equations)
        {
            Add(equation);
        }

        normals.ForEach(normal => Kernels.AddScaled(Origin, normal.Level, normal.Factors));
        Dimension = order - normals.Count;
        Directions = normals.Count == 0 ? null : Complete(order);
        Error = Math.Sqrt(normals.Sum(normal => normal.Error * normal.Error));
    }

    public int Dimension { get; }

    public double[] Origin { get; }

    /// <summary>One in each row; null if there is no equation.</summary>
    public DenseBlock? Directions { get; }

    /// <summary>How far a true solution in the box may be from the flat.</summary>
    public double Error { get; }

    /// <summary>Takes out the part of a vector that is across the flat.</summary>
    public void Flatten(Span<double> vector)
    {
        foreach (var normal in normals)
        {
            Kernels.AddScaled(vector, -DenseBlock.Dot(vector, normal.Factors), normal.Factors);
        }
    }

    private void Add(Equation equation)
    {
        var (factors, level, error) = equation;
        double squaredError = error * error;
        for (int pass = 0; pass < 2; pass++)
        {
            foreach (var normal in normals)
            {
                double share = DenseBlock.Dot(factors, normal.Factors);
                Kernels.AddScaled(factors, -share, normal.Factors);
                (level, squaredError) = (level - (share * normal.Level), squaredError + Math.Pow(share * normal.Error, 2));
            }
        }

        double length = Math.Sqrt(DenseBlock.Dot(factors, factors));
        if (Math.Sqrt(squaredError) < MostShift * length)
        {
            DenseBlock.Scale(factors, 1 / length);
            normals.Add(new Equation(factors, level / length, Math.Sqrt(squaredError) / length));
        }
    }

    /// <summary>Each direction comes from the axis of which most is left.</summary>
    private DenseBlock Complete(int order)
    {
        var directions = new DenseBlock(Dimension, order + 1);
        double[] left = [.. Indices.Below(order).Select(k => 1 - normals.Sum(normal => normal.Factors[k] * normal.Factors[k]))];
        for (int d = 0; d < Dimension; d++)
        {
            var direction = directions.Row(d);
            direction[Array.IndexOf(left, left.Max())] = 1;
            for (int pass = 0; pass < 2; pass++)
            {
                Flatten(direction);
                for (int earlier = 0; earlier < d; earlier++)
                {
                    Kernels.AddScaled(direction, -DenseBlock.Dot(direction, directions.Row(earlier)), directions.Row(earlier));
                }
            }

            DenseBlock.Scale(direction, 1 / Math.Sqrt(DenseBlock.Dot(direction, direction)));
            for (int k = 0; k < order; k++)
            {
                left[k] -= direction[k] * direction[k];
            }
        }

        return directions;
    }
}
