using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Classical;

/// <summary>The inner loops of dense factorisation, at the machine's vector width.</summary>
internal static unsafe class DenseKernels
{
    /// <summary>The pivots that one pass over the trailing rows applies.</summary>
    public const int Panel = 4;

    private static int Width => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double* x, double* y, nint length)
    {
        Vector<double> even = default, odd = default;
        nint j = 0;
        for (; j + (2 * Width) <= length; j += 2 * Width)
        {
            even = MultiplyAdd(Vector.Load(x + j), Vector.Load(y + j), even);
            odd = MultiplyAdd(Vector.Load(x + j + Width), Vector.Load(y + j + Width), odd);
        }

        double sum = Vector.Sum(even + odd);
        for (; j < length; j++)
        {
            sum += x[j] * y[j];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddMultiple(double* target, double factor, double* source, nint length)
    {
        var factors = new Vector<double>(factor);
        nint j = 0;
        for (; j + Width <= length; j += Width)
        {
            MultiplyAdd(factors, Vector.Load(source + j), Vector.Load(target + j)).Store(target + j);
        }

        for (; j < length; j++)
        {
            target[j] += factor * source[j];
        }
    }

    /// <summary>Adds to two adjacent rows their combinations of the panel's four rows: eight products for every six loads.</summary>
    /// <param name="target">The first of the two rows.</param>
    /// <param name="factors">Four factors for the first row, then four for the second.</param>
    /// <param name="panel">The first row of the panel.</param>
    /// <param name="stride">The distance between rows.</param>
    /// <param name="length">The entries to update in each row.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddPanel(double* target, double* factors, double* panel, nint stride, nint length)
    {
        double* second = target + stride, panel1 = panel + stride, panel2 = panel1 + stride, panel3 = panel2 + stride;
        Vector<double> a0 = new(factors[0]), a1 = new(factors[1]), a2 = new(factors[2]), a3 = new(factors[3]);
        Vector<double> b0 = new(factors[4]), b1 = new(factors[5]), b2 = new(factors[6]), b3 = new(factors[7]);
        nint j = 0;
        for (; j + Width <= length; j += Width)
        {
            Vector<double> u0 = Vector.Load(panel + j), u1 = Vector.Load(panel1 + j), u2 = Vector.Load(panel2 + j), u3 = Vector.Load(panel3 + j);
            MultiplyAdd(a3, u3, MultiplyAdd(a2, u2, MultiplyAdd(a1, u1, MultiplyAdd(a0, u0, Vector.Load(target + j))))).Store(target + j);
            MultiplyAdd(b3, u3, MultiplyAdd(b2, u2, MultiplyAdd(b1, u1, MultiplyAdd(b0, u0, Vector.Load(second + j))))).Store(second + j);
        }

        for (; j < length; j++)
        {
            target[j] += (factors[0] * panel[j]) + (factors[1] * panel1[j]) + (factors[2] * panel2[j]) + (factors[3] * panel3[j]);
            second[j] += (factors[4] * panel[j]) + (factors[5] * panel1[j]) + (factors[6] * panel2[j]) + (factors[7] * panel3[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> MultiplyAdd(Vector<double> x, Vector<double> y, Vector<double> z) => Vector.MultiplyAddEstimate(x, y, z);
}
