using System.Runtime.Intrinsics;
using static LcpMilp.Numerics.Fast;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace LcpMilp.Numerics;

/// <summary>Substitution with a unit triangular factor in panels. The vector has three spare entries at its end, for the padding.</summary>
internal static unsafe class PanelSolves
{
    /// <summary>Solves Lx = b in place.</summary>
    public static void Forward(Panel[] panels, int* allRows, double* factor, double* x)
    {
        foreach (ref var panel in panels.AsSpan())
        {
            double* values = factor + panel.ValuesAt, own = x + panel.First;
            int* rows = allRows + panel.RowsAt;
            nint height = panel.Height;
            if (panel.Width == 1)
            {
                double first = own[0];
                for (nint i = 1; i < height; i++)
                {
                    x[rows[i]] -= values[i] * first;
                }
            }
            else if (panel.Width == 2)
            {
                double first = own[0], second = own[1] -= values[2] * first;
                for (nint i = 2; i < height; i++)
                {
                    x[rows[i]] -= (values[2 * i] * first) + (values[(2 * i) + 1] * second);
                }
            }
            else
            {
                ForwardInSquare(values, panel.Width, panel.Stride, own);
                ForwardBelow(values, panel.Width, panel.Stride, rows, height, own, x);
            }
        }
    }

    /// <summary>Solves Lᵀx = b in place.</summary>
    public static void Backward(Panel[] panels, int* allRows, double* factor, double* x)
    {
        for (int p = panels.Length - 1; p >= 0; p--)
        {
            ref var panel = ref panels[p];
            double* values = factor + panel.ValuesAt, own = x + panel.First;
            int* rows = allRows + panel.RowsAt;
            nint height = panel.Height;
            double first = 0, second = 0;
            if (panel.Width == 1)
            {
                for (nint i = height - 1; i > 0; i--)
                {
                    first += values[i] * x[rows[i]];
                }

                own[0] -= first;
            }
            else if (panel.Width == 2)
            {
                for (nint i = height - 1; i > 1; i--)
                {
                    first += values[2 * i] * x[rows[i]];
                    second += values[(2 * i) + 1] * x[rows[i]];
                }

                own[1] -= second;
                own[0] -= first + (values[2] * own[1]);
            }
            else
            {
                BackwardBelow(values, panel.Width, panel.Stride, rows, height, own, x);
                BackwardInSquare(values, panel.Width, panel.Stride, own);
            }
        }
    }

    private static void ForwardInSquare(double* values, nint width, nint stride, double* own)
    {
        for (nint i = 1; i < width; i++)
        {
            double* row = values + (i * stride);
            var sums = Lanes.Zero;
            nint k = 0;
            for (; k + 8 <= i; k += 4)
            {
                sums = MultiplyAdd(Vector256.Load(row + k), Vector256.Load(own + k), sums);
            }

            // The newest entries are read one by one, as a vector load would wait for their stores.
            double value = own[i] - Vector256.Sum(sums);
            for (; k < i; k++)
            {
                value -= row[k] * own[k];
            }

            own[i] = value;
        }
    }

    private static void ForwardBelow(double* values, nint width, nint stride, int* rows, nint height, double* own, double* x)
    {
        nint i = width;
        for (; i + 4 <= height; i += 4)
        {
            double* a = values + (i * stride), b = a + stride, c = b + stride, d = c + stride;
            Lanes sa = default, sb = default, sc = default, sd = default;
            for (nint k = 0; k < stride; k += 4)
            {
                var known = Vector256.Load(own + k);
                sa = MultiplyAdd(Vector256.Load(a + k), known, sa);
                sb = MultiplyAdd(Vector256.Load(b + k), known, sb);
                sc = MultiplyAdd(Vector256.Load(c + k), known, sc);
                sd = MultiplyAdd(Vector256.Load(d + k), known, sd);
            }

            var sums = PanelKernels.Sums(sa, sb, sc, sd);
            x[rows[i]] -= sums[0];
            x[rows[i + 1]] -= sums[1];
            x[rows[i + 2]] -= sums[2];
            x[rows[i + 3]] -= sums[3];
        }

        for (; i < height; i++)
        {
            var sums = Lanes.Zero;
            for (nint k = 0; k < stride; k += 4)
            {
                sums = MultiplyAdd(Vector256.Load(values + (i * stride) + k), Vector256.Load(own + k), sums);
            }

            x[rows[i]] -= Vector256.Sum(sums);
        }
    }

    private static void BackwardBelow(double* values, nint width, nint stride, int* rows, nint height, double* own, double* x)
    {
        // From the last row up, so that the whole pass reads memory in one direction.
        nint i = height;
        for (; i - 4 >= width; i -= 4)
        {
            double* a = values + ((i - 4) * stride), b = a + stride, c = b + stride, d = c + stride;
            Lanes xa = Vector256.Create(x[rows[i - 4]]), xb = Vector256.Create(x[rows[i - 3]]);
            Lanes xc = Vector256.Create(x[rows[i - 2]]), xd = Vector256.Create(x[rows[i - 1]]);
            for (nint k = stride - 4; k >= 0; k -= 4)
            {
                var sum = MultiplyAdd(Vector256.Load(a + k), xa, Vector256.Load(b + k) * xb);
                sum = MultiplyAdd(Vector256.Load(c + k), xc, MultiplyAdd(Vector256.Load(d + k), xd, sum));
                (Vector256.Load(own + k) - sum).Store(own + k);
            }
        }

        for (i--; i >= width; i--)
        {
            var known = Vector256.Create(-x[rows[i]]);
            for (nint k = 0; k < stride; k += 4)
            {
                MultiplyAdd(Vector256.Load(values + (i * stride) + k), known, Vector256.Load(own + k)).Store(own + k);
            }
        }
    }

    private static void BackwardInSquare(double* values, nint width, nint stride, double* own)
    {
        for (nint i = width - 1; i > 0; i--)
        {
            double* row = values + (i * stride);
            double known = -own[i];
            nint whole = i & -4;
            for (nint k = whole; k < i; k++)
            {
                own[k] += row[k] * known;
            }

            for (nint k = whole - 4; k >= 0; k -= 4)
            {
                MultiplyAdd(Vector256.Load(row + k), Vector256.Create(known), Vector256.Load(own + k)).Store(own + k);
            }
        }
    }
}
