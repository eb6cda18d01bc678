using System.Buffers;
using static LcpMilp.Numerics.DenseKernels;

namespace LcpMilp.Numerics;

/// <summary>
/// Factorises dense principal blocks by rows, a panel at a time: as UᵀD⁻¹U where the block is positive definite, otherwise as LU with
/// column exchanges. The block is padded with the identity to whole panels, and its rows start on vector boundaries.
/// </summary>
internal sealed unsafe class DenseFactor(int capacity, SolveContext context) : IDisposable
{
    /// <summary>The diagonal stays the pivot while it is this share of its row's largest entry.</summary>
    private const double PivotThreshold = 0.5;

    /// <summary>With fewer rows left than this, a panel is quicker than a look at the clock is worth.</summary>
    private const int RowsWorthAClockCheck = 200;

    private const int VectorBytes = PanelWidth * sizeof(double);

    private readonly double[] inverses = new double[capacity + PanelWidth];
    private readonly double[] leastPivots = new double[capacity + PanelWidth];
    private readonly int[] exchanges = new int[capacity + PanelWidth];
    private double[] buffer = [];
    private int offset;
    private int size;
    private bool isSymmetric;

    /// <summary>Factorises matrix[indices, indices] + diag(shift). False if a pivot is too small, or the solve must stop.</summary>
    /// <param name="matrix">A square matrix of order <c>capacity</c>, by rows.</param>
    /// <param name="block">The indices, the shift and what counts as singular.</param>
    /// <param name="symmetric">Whether to read the upper triangle only, and to fail unless the block is positive definite.</param>
    public bool Factorize(double[] matrix, in PrincipalBlock block, bool symmetric)
    {
        (size, isSymmetric) = ((block.Indices.Length + PanelWidth - 1) / PanelWidth * PanelWidth, symmetric);
        Reserve(size);
        fixed (double* start = buffer, source = matrix)
        {
            offset = (int)(-(nint)start & (VectorBytes - 1)) / sizeof(double);
            double* a = start + offset;
            Gather(a, source, block);
            for (int first = 0; first < size; first += PanelWidth)
            {
                if ((size - first > RowsWorthAClockCheck && context.ShouldStop()) || !FactorizePanel(a, first))
                {
                    return false;
                }

                UpdateTrailingRows(a, first);
            }
        }

        return true;
    }

    /// <summary>Makes room for a block of this padded size.</summary>
    public void Reserve(int rows)
    {
        if (buffer.Length < (rows * rows) + PanelWidth)
        {
            Dispose();
            buffer = ArrayPool<double>.Shared.Rent((rows * rows) + PanelWidth);
        }
    }

    /// <summary>Replaces a right-hand side, one entry per index of the block, with the solution.</summary>
    public void Solve(Span<double> values)
    {
        int count = values.Length;
        fixed (double* a = &buffer[offset], x = values)
        {
            for (int i = 0; i < count; i++)
            {
                if (isSymmetric)
                {
                    AddMultiple(x + i + 1, -x[i] * inverses[i], a + (i * size) + i + 1, count - i - 1);
                }
                else
                {
                    x[i] -= Dot(a + (i * size), x, i);
                }
            }

            for (int i = count - 1; i >= 0; i--)
            {
                x[i] = (x[i] - Dot(a + (i * size) + i + 1, x + i + 1, count - i - 1)) * inverses[i];
            }

            for (int i = count - 1; i >= 0 && !isSymmetric; i--)
            {
                (x[i], x[exchanges[i]]) = (x[exchanges[i]], x[i]);
            }
        }
    }

    /// <summary>The same with the transpose of the block.</summary>
    public void SolveTransposed(Span<double> values)
    {
        if (isSymmetric)
        {
            Solve(values);
            return;
        }

        int count = values.Length;
        fixed (double* a = &buffer[offset], x = values)
        {
            for (int i = 0; i < count; i++)
            {
                (x[i], x[exchanges[i]]) = (x[exchanges[i]], x[i]);
            }

            for (int i = 0; i < count; i++)
            {
                x[i] *= inverses[i];
                AddMultiple(x + i + 1, -x[i], a + (i * size) + i + 1, count - i - 1);
            }

            for (int i = count - 1; i > 0; i--)
            {
                AddMultiple(x, -x[i], a + (i * size), i);
            }
        }
    }

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(buffer);
        buffer = [];
    }

    private static int LargestAt(double* row, int from, int end)
    {
        int at = from;
        double largest = 0;
        for (int j = from; j < end; j++)
        {
            if (Math.Abs(row[j]) > largest)
            {
                (at, largest) = (j, Math.Abs(row[j]));
            }
        }

        return at;
    }

    private void Gather(double* a, double* matrix, in PrincipalBlock block)
    {
        int count = block.Indices.Length;
        fixed (int* indices = block.Indices)
        {
            for (int i = 0; i < count; i++)
            {
                double* row = a + (i * size), source = matrix + ((nint)indices[i] * capacity);
                new Span<double>(row + size - PanelWidth, PanelWidth).Clear();
                for (nint j = isSymmetric ? i & -PanelWidth : 0; j < count; j++)
                {
                    row[j] = source[indices[j]];
                }

                leastPivots[i] = block.SingularShare * Math.Abs(row[isSymmetric ? i : LargestAt(row, 0, count)]);
                row[i] += block.ShiftAt(i);
            }
        }

        for (int i = count; i < size; i++)
        {
            new Span<double>(a + (i * size), size).Clear();
            (a[(i * size) + i], leastPivots[i]) = (1, 0);
        }
    }

    private bool FactorizePanel(double* a, int first)
    {
        int end = first + PanelWidth;
        for (int i = first; i < end; i++)
        {
            double* row = a + (i * size);
            if (!isSymmetric)
            {
                ExchangeColumns(a, i);
            }

            if (!((isSymmetric ? row[i] : Math.Abs(row[i])) > leastPivots[i]))
            {
                return false;
            }

            inverses[i] = 1 / row[i];
            for (int below = i + 1; below < end; below++)
            {
                double* target = a + (below * size);
                double multiplier = target[i] = (isSymmetric ? row[below] : target[i]) * inverses[i];
                for (int j = i + 1; j < end; j++)
                {
                    target[j] -= multiplier * row[j];
                }

                AddMultiple(target + end, -multiplier, row + end, size - end);
            }
        }

        return true;
    }

    private void ExchangeColumns(double* a, int i)
    {
        double* row = a + (i * size);
        int other = LargestAt(row, i, size);
        exchanges[i] = other = Math.Abs(row[i]) >= PivotThreshold * Math.Abs(row[other]) ? i : other;
        for (row = a; other != i && row < a + (size * size); row += size)
        {
            (row[i], row[other]) = (row[other], row[i]);
        }
    }

    private void UpdateTrailingRows(double* a, int first)
    {
        nint stride = size;
        double* panel = a + (first * stride);
        double* factors = stackalloc double[2 * PanelWidth];
        double d0 = -inverses[first], d1 = -inverses[first + 1], d2 = -inverses[first + 2], d3 = -inverses[first + 3];
        for (nint i = first + PanelWidth; i < stride; i += 2)
        {
            for (nint r = 0; r < 2; r++)
            {
                double* f = factors + (r * PanelWidth);
                if (isSymmetric)
                {
                    double* column = panel + i + r;
                    (f[0], f[1], f[2], f[3]) = (d0 * column[0], d1 * column[stride], d2 * column[2 * stride], d3 * column[3 * stride]);
                    continue;
                }

                // The row's multipliers solve a triangular system with the panel's corner u.
                double* row = a + ((i + r) * stride) + first, u = panel + first;
                f[0] = d0 * row[0];
                f[1] = d1 * (row[1] + (f[0] * u[1]));
                f[2] = d2 * (row[2] + (f[0] * u[2]) + (f[1] * u[stride + 2]));
                f[3] = d3 * (row[3] + (f[0] * u[3]) + (f[1] * u[stride + 3]) + (f[2] * u[(2 * stride) + 3]));
                (row[0], row[1], row[2], row[3]) = (-f[0], -f[1], -f[2], -f[3]);
            }

            nint from = isSymmetric ? i & -PanelWidth : first + PanelWidth;
            AddPanel(a + (i * stride) + from, factors, panel + from, stride, stride - from);
        }
    }
}
