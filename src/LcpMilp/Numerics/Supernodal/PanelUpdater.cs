using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static LcpMilp.Numerics.PanelKernels;

namespace LcpMilp.Numerics;

/// <summary>
/// Subtracts from a panel what an earlier one contributes: target[i, j] −= Σₖ left[i, k] pivot[k] right[j, k].
/// For LDLᵀ left and right are both L. For LDU they are L and Uᵀ, and the other way round for the target in Uᵀ.
/// </summary>
internal unsafe struct PanelUpdater
{
    /// <summary>The doubles of scratch memory that it needs.</summary>
    public const int ScratchSize = (Pitch + 5) * Pitch;

    /// <summary>Up to this many products, packing an operand costs more than it saves.</summary>
    private const int FewProducts = 24;

    /// <summary>The target's values.</summary>
    public double* Target;

    public nint TargetStride;
    public int TargetFirst;

    /// <summary>The place in the target of each row of the factor that it has.</summary>
    public int* PlaceOf;

    public double* Scratch;

    /// <summary>The source's rows of the tall operand, and their numbers.</summary>
    public double* Left;

    public int* Rows;
    public nint RowCount;

    /// <summary>The source's rows of the small operand, and their numbers, which are columns of the target.</summary>
    public double* Right;

    public int* Columns;
    public nint ColumnCount;

    public double* Pivots;
    public nint Depth;
    public nint Stride;

    /// <param name="height">The rows of the whole update. The method hangs on it, so that threads that share the rows round alike.</param>
    public readonly void Apply(nint height)
    {
        if (TargetStride < 4 || ColumnCount == 1 || height * ColumnCount * Depth <= FewProducts)
        {
            ByColumns();
            return;
        }

        // Zeros in the gaps between the columns let whole vectors go straight into the target, unless the gaps are too many.
        nint from = (Columns[0] - TargetFirst) & -4, spread = ((Columns[ColumnCount - 1] - TargetFirst + 4) & -4) - from;
        nint compact = (ColumnCount + 3) & -4;
        if ((spread - compact) * (Depth + 3) <= 12 * ColumnCount)
        {
            Spread(from, spread);
        }
        else if (Depth <= 2)
        {
            ByColumns();
        }
        else
        {
            Compact(compact);
        }
    }

    private readonly void ByColumns()
    {
        int* rows = Rows, placeOf = PlaceOf;
        nint count = RowCount, stride = Stride, targetStride = TargetStride;
        for (nint j = 0, first = 0; j < ColumnCount; j++)
        {
            while (first < count && rows[first] < Columns[j])
            {
                first++;
            }

            double* target = Target + (Columns[j] - TargetFirst), right = Right + (j * stride), left = Left;
            if (stride == 1)
            {
                double factor = right[0] * Pivots[0];
                for (nint i = first; i < count; i++)
                {
                    target[placeOf[rows[i]] * targetStride] -= left[i] * factor;
                }
            }
            else if (stride == 2)
            {
                double factor = right[0] * Pivots[0], second = right[1] * Pivots[1];
                for (nint i = first; i < count; i++)
                {
                    target[placeOf[rows[i]] * targetStride] -= (left[2 * i] * factor) + (left[(2 * i) + 1] * second);
                }
            }
            else
            {
                ByDots(target, right, first);
            }
        }
    }

    private readonly void ByDots(double* target, double* right, nint first)
    {
        double* scaled = Scratch;
        nint stride = Stride;
        Vector256<double>.Zero.Store(scaled + stride - 4);
        for (nint k = 0; k < Depth; k++)
        {
            scaled[k] = right[k] * Pivots[k];
        }

        double* left = Left + (first * stride);
        for (nint i = first; i < RowCount; i++, left += stride)
        {
            var sum = Vector256.Load(left) * Vector256.Load(scaled);
            for (nint k = 4; k < stride; k += 4)
            {
                sum = Fast.MultiplyAdd(Vector256.Load(left + k), Vector256.Load(scaled + k), sum);
            }

            target[PlaceOf[Rows[i]] * TargetStride] -= Vector256.Sum(sum);
        }
    }

    private readonly void Spread(nint from, nint width)
    {
        double* packed = Scratch, spare = Scratch + (Pitch * Pitch), target = Target + from;
        if (width != ColumnCount)
        {
            ClearPacked(0, width);
        }

        for (nint j = 0; j < ColumnCount; j++)
        {
            Pack(packed + (Columns[j] - TargetFirst - from), j);
        }

        int* rows = Rows, placeOf = PlaceOf;
        nint stride = TargetStride;
        FourRows into;
        for (nint i = 0; i < RowCount; i += 4)
        {
            nint count = RowCount - i;
            into.A = target + (placeOf[rows[i]] * stride);
            into.B = count > 1 ? target + (placeOf[rows[i + 1]] * stride) : spare;
            into.C = count > 2 ? target + (placeOf[rows[i + 2]] * stride) : spare;
            into.D = count > 3 ? target + (placeOf[rows[i + 3]] * stride) : spare;

            // Nothing above the diagonal is needed.
            nint needed = count > 3 ? Math.Min(width, ((rows[i + 3] - TargetFirst + 4) & -4) - from) : width;
            double* left = Left + (i * Stride);
            AddProduct(into, new FourRows(left, Stride, count, left), packed, Depth, needed);
        }
    }

    private readonly void Compact(nint width)
    {
        double* packed = Scratch, products = Scratch + (Pitch * Pitch);
        ClearPacked(width - 4, width);
        for (nint j = 0; j < ColumnCount; j++)
        {
            Pack(packed + j, j);
        }

        var into = new FourRows(products, width, 4, null);
        int* columns = Columns;
        for (nint i = 0; i < RowCount; i += 4)
        {
            for (nint k = 0; k < 4 * width; k += 4)
            {
                Vector256<double>.Zero.Store(products + k);
            }

            nint count = Math.Min(4, RowCount - i);
            double* left = Left + (i * Stride);
            AddProduct(into, new FourRows(left, Stride, count, left), packed, Depth, width);
            for (nint r = 0; r < count; r++)
            {
                double* target = Target + (PlaceOf[Rows[i + r]] * TargetStride) - TargetFirst, product = products + (r * width);
                for (nint j = 0, end = ColumnCount; j < end; j++)
                {
                    target[columns[j]] += product[j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void ClearPacked(nint from, nint end)
    {
        for (double* row = Scratch, last = Scratch + (Depth * Pitch); row < last; row += Pitch)
        {
            for (nint j = from; j < end; j += 4)
            {
                Vector256<double>.Zero.Store(row + j);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Pack(double* column, nint j)
    {
        double* right = Right + (j * Stride), pivots = Pivots;
        for (nint k = 0, depth = Depth; k < depth; k++, column += Pitch)
        {
            *column = -right[k] * pivots[k];
        }
    }
}
