using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Enumeration;

/// <summary>
/// A local search that is not tied to vertices: the Douglas-Rachford iteration between the plane of the rows and the set where
/// bounds and pairs hold. It moves many pairs at once and does not rest at most local minima. It works in single precision,
/// because it only suggests which sides hold; pivoting then finds the point.
/// </summary>
internal sealed class Reflections
{
    private const long MostEntries = 2_000_000;
    private const int Lanes = 8;
    private const int BalancingPasses = 5;

    /// <summary>A step this many times the plain one; slightly more than one was best on random problems.</summary>
    private const float Relaxation = 1.1f;

    private readonly PairedSystem system;
    private readonly int width;

    /// <summary>Orthonormal rows that span those of [A −I]. Row i is zero past variable Columns + i.</summary>
    private readonly float[] normals;
    private readonly float[] offsets;
    private readonly float[] lower;
    private readonly float[] upper;
    private readonly float[] iterate;
    private readonly float[] paired;
    private readonly float[] reflected;
    private readonly float[] onPlane;

    public Reflections(PairedSystem system)
    {
        this.system = system;
        width = Padded(system.Variables);
        normals = new float[system.Rows * width];
        offsets = new float[system.Rows];
        (lower, upper, iterate, paired, reflected, onPlane) = (new float[width], new float[width], new float[width], new float[width], new float[width], new float[width]);
    }

    /// <summary>Roughly the nanoseconds that one iteration takes.</summary>
    public static double IterationEffort(PairedSystem system) => ((0.08 * system.Rows) + 10) * system.Variables;

    public static bool Suits(PairedSystem system) => (long)system.Rows * system.Variables <= MostEntries;

    /// <summary>Starts again from a random point, in a metric where each row of A has the given norm. That takes about Rows / 2 iterations' effort.</summary>
    public void Restart(double rowNorm, SplitMix random)
    {
        double[] unit = Units(rowNorm);
        normals.AsSpan().Clear();
        double size = 0;
        for (int i = 0; i < system.Rows; i++)
        {
            Span<float> normal = Normal(i);
            int variable = system.Columns + i;
            for (int k = system.Matrix.RowStart[i]; k < system.Matrix.RowStart[i + 1]; k++)
            {
                normal[system.Matrix.Columns[k]] = (float)(system.Matrix.Values[k] * unit[system.Matrix.Columns[k]] / unit[variable]);
            }

            (normal[variable], offsets[i]) = (-1, (float)(-system.Constant[i] / unit[variable]));
            Orthonormalise(i);
            size += Math.Abs(offsets[i]) / system.Rows;
        }

        for (int v = 0; v < unit.Length; v++)
        {
            (lower[v], upper[v]) = ((float)(system.Lower[v] / unit[v]), (float)(system.Upper[v] / unit[v]));
            iterate[v] = (float)(size * (random.NextDouble() - 0.5));
        }
    }

    /// <summary>Iterates, and returns the distance left between the two sets against the size of the point.</summary>
    public double Iterate(int iterations)
    {
        for (; iterations > 0; iterations--)
        {
            ProjectOnPairs();
            iterate.AsSpan().CopyTo(reflected);
            Mix(reflected, -1, 2, paired);
            reflected.AsSpan().CopyTo(onPlane);
            for (int i = 0; i < system.Rows; i++)
            {
                var normal = Normal(i);
                Mix(onPlane.AsSpan(0, normal.Length), 1, offsets[i] - Dot(normal, reflected), normal);
            }

            Mix(onPlane, 1, -1, paired);
            Mix(iterate, 1, Relaxation, onPlane);
        }

        return Math.Sqrt(Dot(onPlane, onPlane) / (Dot(paired, paired) + float.Epsilon));
    }

    /// <summary>Whether the pair's first side is the one that holds in the last projection.</summary>
    public bool HoldsFirst(Pair pair) => paired[pair.First.Variable] == Anchor(pair.First);

    private static int Padded(int length) => (length + Lanes - 1) & -Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        ref float x = ref MemoryMarshal.GetReference(a);
        ref float y = ref MemoryMarshal.GetReference(b);
        Vector256<float> even = default, odd = default;
        nuint j = 0;
        for (; j + (2 * Lanes) <= (nuint)a.Length; j += 2 * Lanes)
        {
            even = Fast.MultiplyAdd(Vector256.LoadUnsafe(ref x, j), Vector256.LoadUnsafe(ref y, j), even);
            odd = Fast.MultiplyAdd(Vector256.LoadUnsafe(ref x, j + Lanes), Vector256.LoadUnsafe(ref y, j + Lanes), odd);
        }

        even = j < (nuint)a.Length ? Fast.MultiplyAdd(Vector256.LoadUnsafe(ref x, j), Vector256.LoadUnsafe(ref y, j), even) : even;
        return Vector256.Sum(even + odd);
    }

    /// <summary>target = keep × target + factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Mix(Span<float> target, float keep, float factor, ReadOnlySpan<float> source)
    {
        ref float to = ref MemoryMarshal.GetReference(target);
        ref float from = ref MemoryMarshal.GetReference(source);
        var scale = Vector256.Create(factor);
        for (nuint j = 0; j < (nuint)target.Length; j += Lanes)
        {
            Fast.MultiplyAdd(scale, Vector256.LoadUnsafe(ref from, j), Vector256.LoadUnsafe(ref to, j) * keep).StoreUnsafe(ref to, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<float> Normal(int row) => normals.AsSpan(row * width, Padded(system.Columns + row + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Anchor(Side side) => (side.IsUpper ? upper : lower)[side.Variable];

    /// <summary>Clamps to the bounds, then makes the side of each pair hold that adds less to the distance.</summary>
    private void ProjectOnPairs()
    {
        for (int v = 0; v < system.Variables; v++)
        {
            paired[v] = (float)Fast.Min(Fast.Max(iterate[v], lower[v]), upper[v]);
        }

        foreach (var (first, second) in system.Pairs)
        {
            var side = AddedDistance(first) <= AddedDistance(second) ? first : second;
            paired[side.Variable] = Anchor(side);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float AddedDistance(Side side)
    {
        float toAnchor = iterate[side.Variable] - Anchor(side), toClamped = iterate[side.Variable] - paired[side.Variable];
        return (toAnchor * toAnchor) - (toClamped * toClamped);
    }

    private void Orthonormalise(int row)
    {
        var normal = Normal(row);
        for (int k = 0; k < row; k++)
        {
            var earlier = Normal(k);
            float overlap = Dot(earlier, normal);
            Mix(normal[..earlier.Length], 1, -overlap, earlier);
            offsets[row] -= overlap * offsets[k];
        }

        float inverse = 1 / MathF.Sqrt(Dot(normal, normal));
        Mix(normal, inverse, 0, normal);
        offsets[row] *= inverse;
    }

    /// <summary>Units in which the columns of A have like norms, or like ranges where they are boxed, and its rows the given norm.</summary>
    private double[] Units(double rowNorm)
    {
        var matrix = system.Matrix;
        double[] unit = new double[system.Variables], squares = new double[system.Variables];
        unit.AsSpan().Fill(1);
        for (int pass = 0; pass < BalancingPasses; pass++)
        {
            bool onRows = pass % 2 == 0;
            squares.AsSpan().Clear();
            foreach (var (i, j, value) in matrix.Entries)
            {
                double entry = value * unit[j] / unit[system.Columns + i];
                squares[onRows ? system.Columns + i : j] += entry * entry;
            }

            for (int v = 0; v < unit.Length; v++)
            {
                double range = system.Upper[v] - system.Lower[v], norm = Math.Sqrt(squares[v]);
                unit[v] = v < system.Columns && double.IsNormal(range) ? range : norm == 0 ? unit[v] : onRows ? unit[v] * norm : unit[v] / norm;
            }
        }

        for (int v = system.Columns; v < unit.Length; v++)
        {
            unit[v] /= rowNorm;
        }

        return unit;
    }
}
