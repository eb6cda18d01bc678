using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static LcpMilp.Numerics.PanelKernels;

namespace LcpMilp.Numerics;

/// <summary>One factorisation's input and output, pinned. For LDLᵀ the two factors are one.</summary>
internal unsafe struct FactorJob
{
    public SparseAnalysis Analysis;
    public PanelLayout Layout;
    public PivotRule Rule;
    public double* Values, Shift, Lower, Upper, Pivots;
    public int* Rows;

    public readonly bool IsSymmetric => Lower == Upper;
}

/// <summary>
/// One thread's workspace, and the steps that make a panel: assemble, update, factorise the square, and finish the rows below.
/// </summary>
internal sealed unsafe class PanelWorker
{
    private const int SquareSize = Pitch * Pitch;
    private const int CacheLine = 64;

    private readonly double[] memory = GC.AllocateArray<double>(PanelUpdater.ScratchSize + SquareSize + (3 * Pitch), pinned: true);
    private readonly double* scratch, packedForLower, packedForUpper, inverses, spare;
    private int[] placeOf = [];
    private FactorJob job;

    public PanelWorker()
    {
        nint address = (nint)Unsafe.AsPointer(ref memory[0]);
        packedForLower = scratch = (double*)((address + CacheLine - 1) & -CacheLine);
        packedForUpper = scratch + PanelUpdater.ScratchSize;
        inverses = packedForUpper + SquareSize;
        spare = inverses + Pitch;
    }

    /// <summary>The pivots that it has replaced in this factorisation.</summary>
    public int Replaced { get; private set; }

    public void Begin(in FactorJob next)
    {
        (job, Replaced) = (next, 0);
        if (placeOf.Length < job.Layout.Vertices.Length)
        {
            placeOf = GC.AllocateUninitializedArray<int>(job.Layout.Vertices.Length);
        }
    }

    /// <summary>Makes a panel from start to end. False if a pivot fails.</summary>
    public bool Factorize(int p)
    {
        ref var panel = ref job.Layout.Panels[p];
        Assemble(panel);
        Update(p, 0, panel.Height, this);
        if (!FactorizeSquare(panel))
        {
            return false;
        }

        FinishRows(panel, panel.Width, panel.Height, this);
        return true;
    }

    /// <summary>Fills a panel with the matrix's entries, and notes where its rows are.</summary>
    public void Assemble(in Panel panel)
    {
        int* rows = job.Rows + panel.RowsAt;
        nint stride = panel.Stride;
        double* lower = job.Lower + panel.ValuesAt, upper = job.Upper + panel.ValuesAt;
        var vertices = job.Layout.Vertices.AsSpan(panel.First, panel.Width);
        fixed (int* places = placeOf)
        {
            for (nint i = 0, height = panel.Height; i < height; i++)
            {
                places[rows[i]] = (int)i;
            }

            new Span<double>(upper, (int)panel.Size).Clear();
            Gather(upper, panel, places, job.Analysis.Matrix.RowStart, job.Analysis.Matrix.Columns, null);
            if (!job.IsSymmetric)
            {
                var byColumns = job.Analysis.Columns;
                new Span<double>(lower, (int)panel.Size).Clear();
                Gather(lower, panel, places, byColumns.Start, byColumns.Rows, byColumns.Places);
            }
        }

        for (int j = 0; j < vertices.Length; j++)
        {
            // Until its turn, a pivot's slot holds the diagonal entry that it is measured against.
            job.Pivots[panel.First + j] = lower[(j * stride) + j] += job.Shift is null ? 0 : job.Shift[vertices[j]];
        }
    }

    /// <summary>Applies all earlier panels to a range of the rows of one that <paramref name="owner"/> assembled.</summary>
    public void Update(int p, int fromRow, int endRow, PanelWorker owner)
    {
        var layout = job.Layout;
        ref var panel = ref layout.Panels[p];
        fixed (int* places = owner.placeOf)
        {
            if (owner == this && job.Rule.NoiseShare > 0)
            {
                AddEarlierTerms(p);
            }

            var updater = new PanelUpdater { TargetStride = panel.Stride, TargetFirst = panel.First, PlaceOf = places, Scratch = scratch };
            foreach (var update in layout.Updates.AsSpan(layout.UpdatesAt[p], layout.UpdatesAt[p + 1] - layout.UpdatesAt[p]))
            {
                ref var source = ref layout.Panels[update.Source];
                int* rows = job.Rows + source.RowsAt + update.From;
                int height = source.Height - update.From;
                int from = fromRow == 0 ? 0 : CountBefore(rows, height, job.Rows[panel.RowsAt + fromRow]);
                int end = endRow == panel.Height ? height : CountBefore(rows, height, job.Rows[panel.RowsAt + endRow]);
                if (from == end)
                {
                    continue;
                }

                long right = source.ValuesAt + ((long)update.From * source.Stride), left = right + ((long)from * source.Stride);
                updater.Columns = rows;
                updater.Rows = rows + from;
                updater.Pivots = job.Pivots + source.First;
                (updater.ColumnCount, updater.RowCount) = (update.Count, end - from);
                (updater.Depth, updater.Stride) = (source.Width, source.Stride);
                updater.Target = job.Lower + panel.ValuesAt;
                updater.Left = job.Lower + left;
                updater.Right = job.Upper + right;
                updater.Apply(height);
                if (!job.IsSymmetric)
                {
                    updater.Target = job.Upper + panel.ValuesAt;
                    updater.Left = job.Upper + left;
                    updater.Right = job.Lower + right;
                    updater.Apply(height);
                }
            }
        }
    }

    /// <summary>Factorises the square on the diagonal, four rows at a time, and packs it for <see cref="FinishRows"/>.</summary>
    public bool FactorizeSquare(in Panel panel)
    {
        nint stride = panel.Stride;
        double* lower = job.Lower + panel.ValuesAt, upper = job.Upper + panel.ValuesAt, pivots = job.Pivots + panel.First;
        for (int i = 0; i < panel.Width; i += 4)
        {
            int count = Math.Min(4, panel.Width - i);
            double* lowerRows = lower + (i * stride), upperRows = upper + (i * stride);
            if (i > 0)
            {
                ReachDiagonal(lowerRows, upperRows, stride, i, count, pivots);
            }

            for (int r = 0; r < count && i > 0 && job.Rule.NoiseShare > 0; r++)
            {
                pivots[i + r] = Math.Abs(pivots[i + r]) + SumOfTerms(lowerRows + (r * stride), upperRows + (r * stride), pivots, i);
            }

            if (!FactorizeCorner(lowerRows + i, upperRows + i, stride, count, panel.First + i, inverses + i))
            {
                return false;
            }

            PackCorner(packedForLower + (i * Pitch) + i, upperRows + i, stride, count);
            if (!job.IsSymmetric)
            {
                PackCorner(packedForUpper + (i * Pitch) + i, lowerRows + i, stride, count);
            }
        }

        return true;
    }

    /// <summary>Finishes a range of the rows below the square that <paramref name="owner"/> factorised.</summary>
    public void FinishRows(in Panel panel, int fromRow, int endRow, PanelWorker owner)
    {
        long at = panel.ValuesAt + ((long)fromRow * panel.Stride);
        FinishFactorRows(job.Lower + at, panel.Stride, endRow - fromRow, owner.packedForLower, owner.inverses);
        if (!job.IsSymmetric)
        {
            FinishFactorRows(job.Upper + at, panel.Stride, endRow - fromRow, owner.packedForUpper, owner.inverses);
        }
    }

    private static int CountBefore(int* rows, int count, int row)
    {
        int at = new ReadOnlySpan<int>(rows, count).BinarySearch(row);
        return at < 0 ? ~at : at;
    }

    private static void PackColumns(double* packed, double* rows, nint stride, int depth, int count, double* pivots)
    {
        for (nint k = 0; k < depth; k++, packed += Pitch)
        {
            Vector256<double>.Zero.Store(packed);
            for (nint r = 0; r < count; r++)
            {
                packed[r] = -rows[(r * stride) + k] * pivots[k];
            }
        }
    }

    private static void PackCorner(double* packed, double* corner, nint stride, int count)
    {
        for (nint k = 0; k < 3; k++, packed += Pitch)
        {
            Vector256<double>.Zero.Store(packed);
            for (nint r = k + 1; r < count; r++)
            {
                packed[r] = -corner[(r * stride) + k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfTerms(double* lower, double* upper, double* pivots, nint count)
    {
        var sums = Vector256<double>.Zero;
        nint k = 0;
        for (; k + 4 <= count; k += 4)
        {
            sums += Vector256.Abs(Vector256.Load(lower + k) * Vector256.Load(pivots + k) * Vector256.Load(upper + k));
        }

        double sum = k == 0 ? 0 : Vector256.Sum(sums);
        for (; k < count; k++)
        {
            sum += Math.Abs(lower[k] * pivots[k] * upper[k]);
        }

        return sum;
    }

    /// <summary>Adds to the size that each pivot of a panel is measured against what the earlier panels subtract from it.</summary>
    private void AddEarlierTerms(int p)
    {
        var layout = job.Layout;
        foreach (var update in layout.Updates.AsSpan(layout.UpdatesAt[p], layout.UpdatesAt[p + 1] - layout.UpdatesAt[p]))
        {
            ref var source = ref layout.Panels[update.Source];
            int* columns = job.Rows + source.RowsAt + update.From;
            long at = source.ValuesAt + ((long)update.From * source.Stride);
            for (int j = 0; j < update.Count; j++, at += source.Stride)
            {
                double terms = SumOfTerms(job.Lower + at, job.Upper + at, job.Pivots + source.First, source.Width);
                job.Pivots[columns[j]] = Math.Abs(job.Pivots[columns[j]]) + terms;
            }
        }
    }

    /// <summary>
    /// Copies in the entries of the matrix's rows or columns. Those of earlier panels go to a dump, which saves a branch.
    /// </summary>
    private void Gather(double* target, in Panel panel, int* places, int[] start, int[] indices, int[]? valueAt)
    {
        double* values = job.Values;
        nint stride = panel.Stride, column = panel.First, dump = (nint)scratch;
        fixed (int* columnOf = job.Layout.ColumnOf, others = indices, at = valueAt)
        {
            foreach (int vertex in job.Layout.Vertices.AsSpan(panel.First, panel.Width))
            {
                for (nint k = start[vertex], end = start[vertex + 1]; k < end; k++)
                {
                    nint row = columnOf[others[k]], isEarlier = (row - column) >> 31;
                    nint address = (nint)(target + (places[row] * stride));
                    *(double*)(address ^ ((address ^ dump) & isEarlier)) = values[at is null ? k : at[k]];
                }

                column++;
                target++;
            }
        }
    }

    private void FinishFactorRows(double* rows, nint stride, nint count, double* packed, double* scales)
    {
        if (stride == 1)
        {
            for (nint i = 0; i < count; i++)
            {
                rows[i] *= scales[0];
            }
        }
        else if (stride == 2)
        {
            for (double* end = rows + (2 * count); rows < end; rows += 2)
            {
                (rows[0], rows[1]) = (rows[0] * scales[0], (rows[1] + (rows[0] * packed[1])) * scales[1]);
            }
        }
        else
        {
            for (nint i = 0; i < count; i += 4)
            {
                Substitute(new FourRows(rows + (i * stride), stride, count - i, spare), packed, scales, stride);
            }
        }
    }

    /// <summary>Finishes four rows of the square up to column <paramref name="i"/>, and applies that part to their corner.</summary>
    private void ReachDiagonal(double* lowerRows, double* upperRows, nint stride, int i, int count, double* pivots)
    {
        FourRows lower = new(lowerRows, stride, count, spare), upper = new(upperRows, stride, count, spare);
        Substitute(lower, packedForLower, inverses, i);
        if (!job.IsSymmetric)
        {
            Substitute(upper, packedForUpper, inverses, i);
            PackColumns(packedForUpper + i, lowerRows, stride, i, count, pivots);
            AddProduct(new FourRows(upperRows + i, stride, count, scratch + SquareSize), upper, packedForUpper + i, i, 4);
        }

        PackColumns(packedForLower + i, upperRows, stride, i, count, pivots);
        AddProduct(new FourRows(lowerRows + i, stride, count, scratch + SquareSize), lower, packedForLower + i, i, 4);
    }

    private bool FactorizeCorner(double* lower, double* upper, nint stride, int count, int firstColumn, double* scales)
    {
        Vector256<double>.Zero.Store(scales);
        for (int k = 0; k < count; k++)
        {
            double pivot = job.Pivots[firstColumn + k] = Admit(lower[(k * stride) + k], firstColumn + k);
            double inverse = scales[k] = 1 / pivot;
            if (!double.IsFinite(pivot * inverse))
            {
                return false;
            }

            for (nint r = k + 1; r < count; r++)
            {
                double inLower = lower[(r * stride) + k], inUpper = upper[(r * stride) + k];
                (lower[(r * stride) + k], upper[(r * stride) + k]) = (inLower * inverse, inUpper * inverse);
                if (job.Rule.NoiseShare > 0)
                {
                    job.Pivots[firstColumn + r] = Math.Abs(job.Pivots[firstColumn + r]) + Math.Abs(inLower * inverse * inUpper);
                }

                for (nint c = k + 1; c <= r; c++)
                {
                    double nextUpper = upper[(r * stride) + c] - (inUpper * lower[(c * stride) + k]);
                    double nextLower = lower[(r * stride) + c] - (inLower * upper[(c * stride) + k]);
                    (upper[(r * stride) + c], lower[(r * stride) + c]) = (nextUpper, nextLower);
                }
            }
        }

        return true;
    }

    /// <summary>The pivot to use, or zero if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Admit(double pivot, int column)
    {
        ref var rule = ref job.Rule;
        int sign = rule.Signs is { } signs ? signs[job.Layout.Vertices[column]] : 1;
        sign = sign != 0 ? sign : pivot < 0 ? -1 : 1;
        double least = rule.Least + ((rule.LeastShare + rule.NoiseShare) * Math.Abs(job.Pivots[column]));
        if (sign * pivot > least || !double.IsFinite(pivot))
        {
            return pivot;
        }

        Replaced++;
        if (rule.NoiseShare > 0)
        {
            return sign * Math.Max(Math.Abs(pivot), least);
        }

        return rule.Replacement == 0 ? 0 : sign * Math.Max(rule.Replacement, least);
    }
}
