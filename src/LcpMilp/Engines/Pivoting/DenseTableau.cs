using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Pivoting;

/// <summary>
/// T stored in full, row by row. Each row has a 64-bit mask of the blocks of slots that may be nonzero, so a small sparse
/// problem pays for its nonzeros only, while a dense one runs straight SIMD loops.
/// </summary>
internal sealed partial class DenseTableau : Tableau
{
    private const int Width = Kernels.Width;
    private const int CacheLineDoubles = 8;

    /// <summary>A factorisation costs about one exchange per basic column, so this many times that keeps it near 5% of the work.</summary>
    private const int LifetimeFactor = 16;
    private const int ShortestLifetime = 200;

    private readonly ulong[] masks;
    private readonly int blockShift;
    private readonly int origin;
    private double[] entries;

    public DenseTableau(PairedSystem system)
        : this(system, fill: true)
    {
    }

    private unsafe DenseTableau(PairedSystem system, bool fill)
        : base(system)
    {
        masks = new ulong[Rows];
        blockShift = Math.Max(2, BitOperations.Log2((uint)Math.Max(1, PaddedSlots - 1)) - 5);
        entries = ArrayPool<double>.Shared.Rent((Rows * PaddedSlots) + CacheLineDoubles);

        // Starting on a cache line keeps loads from straddling two. Should the array move later, only speed suffers.
        fixed (double* first = entries)
        {
            origin = (int)(-((nint)first / sizeof(double)) & (CacheLineDoubles - 1));
        }

        if (fill)
        {
            LoadMatrix();
        }
    }

    public override bool IsWorn => Age > ShortestLifetime + (LifetimeFactor * Math.Min(Rows, Slots));

    private Span<double> All => entries.AsSpan(origin, Rows * PaddedSlots);

    public override Tableau NewTwin() => new DenseTableau(System, fill: false);

    public override ReadOnlySpan<double> Row(int row) => RowAt(row);

    public override void LoadColumn(int slot, IndexedVector column)
    {
        Span<double> values = column.Values.AsSpan(0, Rows);
        Span<int> indices = column.Indices;
        ref double entry = ref Unsafe.Add(ref MemoryMarshal.GetReference(All), slot);
        ulong bit = 1UL << (slot >> blockShift);
        ulong[] rowMasks = masks;
        int count = 0;
        nint stride = PaddedSlots;
        for (int i = 0; i < values.Length; i++)
        {
            double value = (rowMasks[i] & bit) == 0 ? 0 : Unsafe.Add(ref entry, i * stride);
            if (Math.Abs(value) > Tolerances.Drop)
            {
                values[i] = value;
                indices[count++] = i;
            }
            else
            {
                values[i] = 0;
            }
        }

        column.Count = count;
    }

    public override void CombineRows(IndexedVector weights, Span<double> sum)
    {
        sum.Clear();
        foreach (int i in weights.Places)
        {
            var row = RowAt(i);
            var factor = Vector256.Create(weights.Values[i]);
            for (var runs = RunsOf(masks[i]); runs.MoveNext();)
            {
                for (int j = runs.Start; j < runs.End; j += Width)
                {
                    Kernels.Put(sum, j, Fast.MultiplyAdd(factor, Kernels.At(row, j), Kernels.At(sum, j)));
                }
            }
        }
    }

    public override void CombineColumns(IndexedVector weights, IndexedVector sum)
    {
        sum.Clear();
        ReadOnlySpan<double> factors = weights.Values.AsSpan(0, PaddedSlots);
        ulong wanted = 0;
        foreach (int slot in weights.Places)
        {
            wanted |= 1UL << (slot >> blockShift);
        }

        for (int i = 0; i < Rows; i++)
        {
            var row = RowAt(i);
            var total = Vector256<double>.Zero;
            for (var runs = RunsOf(masks[i] & wanted); runs.MoveNext();)
            {
                for (int j = runs.Start; j < runs.End; j += Width)
                {
                    total = Fast.MultiplyAdd(Kernels.At(factors, j), Kernels.At(row, j), total);
                }
            }

            double value = Vector256.Sum(total);
            if (value != 0)
            {
                sum.Append(i, value);
            }
        }
    }

    /// <summary>The rank-one update: solve the pivot row for the entering variable, and substitute it into the other rows.</summary>
    public override void Exchange(int row, int slot, IndexedVector column)
    {
        var pivotRow = RowAt(row);
        double inverse = 1 / column.Values[row];
        pivotRow[slot] = -1;
        ulong mask = masks[row] = ScaleRow(pivotRow, masks[row], -inverse) | (1UL << (slot >> blockShift));
        pivotRow[slot] = inverse;
        int first = BitOperations.TrailingZeroCount(mask), last = BitOperations.Log2(mask);
        bool isSolid = 2 * BitOperations.PopCount(mask) > last - first;
        int start = first << blockShift, end = Math.Min((last + 1) << blockShift, PaddedSlots);
        ReadOnlySpan<double> factors = column.Values;
        Span<double> all = All;
        Span<ulong> rowMasks = masks;
        int stride = PaddedSlots;
        foreach (int i in column.Places)
        {
            if (i == row)
            {
                continue;
            }

            var target = all.Slice(i * stride, stride);
            var factor = Vector256.Create(factors[i]);
            if (isSolid)
            {
                AddRun(target, factor, pivotRow, start, end);
            }
            else
            {
                for (var runs = RunsOf(mask); runs.MoveNext();)
                {
                    AddRun(target, factor, pivotRow, runs.Start, runs.End);
                }
            }

            target[slot] = factors[i] * inverse;
            rowMasks[i] |= mask;
        }

        SwapLabels(row, slot);
    }

    public override void Rebase(ReadOnlySpan<bool> basic, IndexedVector scratch)
    {
        if (!TryExchangeInto(basic, scratch, Tolerances.DoubtfulPivot))
        {
            FactorizeAs(basic, scratch);
        }
    }

    public override void Factorize(IndexedVector scratch) => FactorizeAs(Array.ConvertAll(Place, place => place >= 0), scratch);

    public override void CopyFrom(Tableau other)
    {
        base.CopyFrom(other);
        var source = (DenseTableau)other;
        source.All.CopyTo(All);
        source.masks.AsSpan().CopyTo(masks);
    }

    public override void Dispose()
    {
        if (entries.Length > 0)
        {
            ArrayPool<double>.Shared.Return(entries);
            entries = [];
        }

        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRun(Span<double> target, Vector256<double> factor, ReadOnlySpan<double> source, int start, int end)
    {
        ref double to = ref MemoryMarshal.GetReference(target);
        ref double from = ref MemoryMarshal.GetReference(source);
        nuint j = (nuint)start;
        for (; j + (2 * Width) <= (nuint)end; j += 2 * Width)
        {
            Fast.MultiplyAdd(factor, Vector256.LoadUnsafe(ref from, j), Vector256.LoadUnsafe(ref to, j)).StoreUnsafe(ref to, j);
            Fast.MultiplyAdd(factor, Vector256.LoadUnsafe(ref from, j + Width), Vector256.LoadUnsafe(ref to, j + Width)).StoreUnsafe(ref to, j + Width);
        }

        if (j < (nuint)end)
        {
            Fast.MultiplyAdd(factor, Vector256.LoadUnsafe(ref from, j), Vector256.LoadUnsafe(ref to, j)).StoreUnsafe(ref to, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> RowAt(int row) => entries.AsSpan(origin + (row * PaddedSlots), PaddedSlots);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private BlockRuns RunsOf(ulong mask) => new(mask, blockShift, PaddedSlots);

    /// <summary>Multiplies a row by a factor, drops its noise, and returns the mask of what is left.</summary>
    private ulong ScaleRow(Span<double> row, ulong mask, double factor)
    {
        ulong left = 0;
        for (var runs = RunsOf(mask); runs.MoveNext();)
        {
            for (int j = runs.Start; j < runs.End; j += Width)
            {
                var lanes = Kernels.At(row, j);
                var kept = Vector256.GreaterThan(Vector256.Abs(lanes), Vector256.Create(Tolerances.Drop));
                Kernels.Put(row, j, (lanes & kept) * factor);
                left |= (kept.ExtractMostSignificantBits() != 0 ? 1UL : 0) << (j >> blockShift);
            }
        }

        return left;
    }

    private void LoadMatrix()
    {
        All.Clear();
        for (int i = 0; i < Rows; i++)
        {
            var row = RowAt(i);
            var columns = System.Matrix.ColumnsOf(i);
            var values = System.Matrix.ValuesOf(i);
            ulong mask = 0;
            for (int k = 0; k < columns.Length; k++)
            {
                row[columns[k]] = values[k];
                mask |= 1UL << (columns[k] >> blockShift);
            }

            masks[i] = mask;
        }
    }

    private void FactorizeAs(ReadOnlySpan<bool> basic, IndexedVector scratch)
    {
        MakeRowsBasic();
        LoadMatrix();
        TryExchangeInto(basic, scratch, Tolerances.SmallestPivot);
        Age = 0;
    }

    /// <summary>Gauss-Jordan elimination with partial pivoting. False if some variable found no pivot above the threshold.</summary>
    private bool TryExchangeInto(ReadOnlySpan<bool> basic, IndexedVector column, double threshold)
    {
        bool complete = true;
        for (int slot = 0; slot < Slots; slot++)
        {
            if (!basic[Nonbasic[slot]])
            {
                continue;
            }

            LoadColumn(slot, column);
            int best = -1;
            double largest = threshold;
            foreach (int i in column.Places)
            {
                if (!basic[Basic[i]] && Math.Abs(column.Values[i]) > largest)
                {
                    (best, largest) = (i, Math.Abs(column.Values[i]));
                }
            }

            if (best >= 0)
            {
                Exchange(best, slot, column);
            }

            complete &= best >= 0;
        }

        return complete;
    }
}
