using System.Runtime.Intrinsics;
using static LcpMilp.Numerics.Fast;

namespace LcpMilp.Numerics;

/// <summary>The inner loops of dense factorisation.</summary>
internal static unsafe class DenseKernels
{
    /// <summary>The pivots that one pass over the trailing rows applies.</summary>
    public const int PanelWidth = 4;

    private const int Width = 4;

    public static double Dot(double* x, double* y, nint length)
    {
        Vector256<double> even = default, odd = default;
        nint j = 0;
        for (; j + (2 * Width) <= length; j += 2 * Width)
        {
            even = MultiplyAdd(Vector256.Load(x + j), Vector256.Load(y + j), even);
            odd = MultiplyAdd(Vector256.Load(x + j + Width), Vector256.Load(y + j + Width), odd);
        }

        double sum = Vector256.Sum(even + odd);
        for (; j < length; j++)
        {
            sum += x[j] * y[j];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    public static void AddMultiple(double* target, double factor, double* source, nint length)
    {
        var factors = Vector256.Create(factor);
        nint j = 0;
        for (; j + Width <= length; j += Width)
        {
            MultiplyAdd(factors, Vector256.Load(source + j), Vector256.Load(target + j)).Store(target + j);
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
    public static void AddPanel(double* target, double* factors, double* panel, nint stride, nint length)
    {
        double* second = target + stride, panel1 = panel + stride, panel2 = panel1 + stride, panel3 = panel2 + stride;
        Vector256<double> a0 = Vector256.Create(factors[0]), a1 = Vector256.Create(factors[1]), a2 = Vector256.Create(factors[2]), a3 = Vector256.Create(factors[3]);
        Vector256<double> b0 = Vector256.Create(factors[4]), b1 = Vector256.Create(factors[5]), b2 = Vector256.Create(factors[6]), b3 = Vector256.Create(factors[7]);
        nint j = 0;
        for (; j + Width <= length; j += Width)
        {
            Vector256<double> u0 = Vector256.Load(panel + j), u1 = Vector256.Load(panel1 + j), u2 = Vector256.Load(panel2 + j), u3 = Vector256.Load(panel3 + j);
            MultiplyAdd(a3, u3, MultiplyAdd(a2, u2, MultiplyAdd(a1, u1, MultiplyAdd(a0, u0, Vector256.Load(target + j))))).Store(target + j);
            MultiplyAdd(b3, u3, MultiplyAdd(b2, u2, MultiplyAdd(b1, u1, MultiplyAdd(b0, u0, Vector256.Load(second + j))))).Store(second + j);
        }

        for (; j < length; j++)
        {
            target[j] += (factors[0] * panel[j]) + (factors[1] * panel1[j]) + (factors[2] * panel2[j]) + (factors[3] * panel3[j]);
            second[j] += (factors[4] * panel[j]) + (factors[5] * panel1[j]) + (factors[6] * panel2[j]) + (factors[7] * panel3[j]);
        }
    }
}
