using System.Runtime.InteropServices;
using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The inequality 1 + a·sᵢsⱼ + b·sᵢsₖ + ab·sⱼsₖ ≥ 0 for i &lt; j &lt; k and signs a and b, which holds in the whole box. Where k is the
/// constant one, it is the RLT product (1 + b·sᵢ)(1 + ab·sⱼ) ≥ 0 of two bounds.
/// </summary>
internal readonly record struct Triangle(short I, short J, short K, sbyte A, sbyte B)
{
    public long Key => ((long)I << 34) | ((long)J << 18) | ((long)K << 2) | (A > 0 ? 2L : 0) | (B > 0 ? 1L : 0);

    /// <summary>The one that says |x·sᵢ + y·sⱼ + z·sₖ| ≥ 1 at the corners, for three different coordinates with signs.</summary>
    public static Triangle Of((int Place, int Sign) x, (int Place, int Sign) y, (int Place, int Sign) z)
    {
        (x, y) = x.Place < y.Place ? (x, y) : (y, x);
        (y, z) = y.Place < z.Place ? (y, z) : (z, y);
        (x, y) = x.Place < y.Place ? (x, y) : (y, x);
        return new Triangle((short)x.Place, (short)y.Place, (short)z.Place, (sbyte)(x.Sign * y.Sign), (sbyte)(x.Sign * z.Sign));
    }
}

/// <summary>A triangle with its multiplier, which may be negative only if the triangle is an equation.</summary>
internal record struct WeightedTriangle(Triangle Shape, double Weight, bool IsEquation = false);

/// <summary>The triangles that are at work, and the projection of a matrix on them by Hildreth's method.</summary>
/// <param name="order">The index of the constant one.</param>
/// <param name="one">The value that stands for it in the matrix.</param>
internal sealed class Triangles(int order, double one)
{
    private readonly List<WeightedTriangle> all = [];
    private readonly Dictionary<long, int> places = [];
    private readonly List<Triangle> violated = [];
    private readonly List<double> slacks = [];

    /// <summary>The least violation that the last search had room for.</summary>
    private double threshold;

    public Span<WeightedTriangle> All => CollectionsMarshal.AsSpan(all);

    /// <summary>One that is there already gains the weight.</summary>
    public void Add(WeightedTriangle triangle)
    {
        if (places.TryAdd(triangle.Shape.Key, all.Count))
        {
            all.Add(triangle);
            return;
        }

        ref var known = ref All[places[triangle.Shape.Key]];
        (known.Weight, known.IsEquation) = (known.Weight + triangle.Weight, known.IsEquation || triangle.IsEquation);
    }

    /// <summary>
    /// Adds each triangle's matrix times its weight and the factor to an upper triangle, with this value for the constant one.
    /// </summary>
    public void AddTo(DenseBlock matrix, double factor, double constant)
    {
        foreach (var ((i, j, k, a, b), weight, _) in all)
        {
            double half = factor * weight / 2, toLast = k == order ? half / constant : half;
            matrix[i, j] += a * half;
            matrix[i, k] += b * toLast;
            matrix[j, k] += a * b * toLast;
        }
    }

    /// <summary>Projects an upper triangle on one triangle after another, each of which first takes back its earlier move.</summary>
    public void Sweep(DenseBlock matrix)
    {
        double[] x = matrix.Data;
        int stride = matrix.Stride;
        double inverse = 1 / one, productStep = 1 / (1 + (2 * inverse * inverse));
        foreach (ref var triangle in All)
        {
            var (i, j, k, a, b) = triangle.Shape;
            int ij = (i * stride) + j, ik = (i * stride) + k, jk = (j * stride) + k;
            double first = a, second = k == order ? b * inverse : b, third = first * second, step = k == order ? productStep : 1.0 / 3;
            double move = -step * (1 + (first * x[ij]) + (second * x[ik]) + (third * x[jk]));
            move = triangle.IsEquation ? move : Fast.Max(move, -0.5 * triangle.Weight);
            triangle.Weight += 2 * move;
            x[ij] += move * first;
            x[ik] += move * second;
            x[jk] += move * third;
        }
    }

    /// <summary>Drops the idle ones, and adds the products that the matrix violates, and at most so many others.</summary>
    public void Renew(DenseBlock matrix, int most)
    {
        all.RemoveAll(triangle => triangle is { Weight: 0, IsEquation: false });
        places.Clear();
        for (int place = 0; place < all.Count; place++)
        {
            places[all[place].Shape.Key] = place;
        }

        violated.Clear();
        slacks.Clear();
        for (int i = 0; i < order; i++)
        {
            for (int j = i + 1; j < order; j++)
            {
                if (Worst(i, j, order, matrix[i, j], matrix[i, order] / one, matrix[j, order] / one) is ( < 0, var product))
                {
                    Add(new WeightedTriangle(product, 0));
                }

                Seek(matrix, i, j);
            }
        }

        CollectionsMarshal.AsSpan(slacks).Sort(CollectionsMarshal.AsSpan(violated));
        for (int k = 0; k < Math.Min(most, violated.Count); k++)
        {
            Add(new WeightedTriangle(violated[k], 0));
        }

        threshold = violated.Count > most ? -0.7 * slacks[most] : 0.3 * threshold;
    }

    private static (double Slack, Triangle Shape) Worst(int i, int j, int k, double ij, double ik, double jk)
    {
        double alike = ij - Math.Abs(ik + jk), unlike = -ij - Math.Abs(ik - jk);
        int a = alike < unlike ? 1 : -1, b = ik + (a * jk) > 0 ? -1 : 1;
        return (1 + Math.Min(alike, unlike), new Triangle((short)i, (short)j, (short)k, (sbyte)a, (sbyte)b));
    }

    private void Seek(DenseBlock matrix, int i, int j)
    {
        ReadOnlySpan<double> first = matrix.Row(i)[..order], second = matrix.Row(j)[..order];
        double ij = matrix[i, j], alike = 1 + ij + threshold + Tolerances.Feasibility, unlike = alike - (2 * ij);
        for (int k = j + 1; k < first.Length; k++)
        {
            if ((Math.Abs(first[k] + second[k]) > alike || Math.Abs(first[k] - second[k]) > unlike)
                && Worst(i, j, k, ij, first[k], second[k]) is var (slack, shape) && !places.ContainsKey(shape.Key))
            {
                violated.Add(shape);
                slacks.Add(slack);
            }
        }
    }
}
