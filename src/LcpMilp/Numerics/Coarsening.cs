namespace LcpMilp.Numerics;

/// <summary>
/// One step of algebraic multigrid, after Ruge and Stüben. Some variables are kept, and each of the others is a weighted mean of the
/// kept ones that it depends on strongly: x = Py. The coarse matrix is PᵀAP.
/// </summary>
/// <param name="Kept">The fine index of each coarse variable.</param>
/// <param name="Interpolation">P.</param>
/// <param name="Restriction">Pᵀ.</param>
/// <param name="Matrix">PᵀAP.</param>
internal sealed record Coarsening(int[] Kept, ProblemMatrix Interpolation, ProblemMatrix Restriction, ProblemMatrix Matrix)
{
    /// <summary>A negative entry is strong if it has this share of the most negative one in its row.</summary>
    private const double Strong = 0.25;

    private const double MostKept = 0.7;

    /// <summary>The coarse matrix may have this many times the entries of the fine one.</summary>
    private const double MostGrowth = 1.3;

    private const int RowsPerClockCheck = 1 << 16;
    private const int Dropped = -1;

    /// <summary>Null if the coarse matrix would not be much easier, or the solve must stop.</summary>
    public static Coarsening? Of(ProblemMatrix fine, bool isSymmetric, SolveContext context)
    {
        int[] coarseOf = new int[fine.RowCount];
        int[] kept = Select(fine, coarseOf);
        if (kept.Length > MostKept * fine.RowCount || context.ShouldStop())
        {
            return null;
        }

        var interpolation = Interpolate(fine, coarseOf, kept.Length);
        var restriction = interpolation.Transpose();
        var coarse = Galerkin(restriction, fine, interpolation, context);
        return coarse is null ? null : new(kept, interpolation, restriction, isSymmetric ? Mirrored(coarse) : coarse);
    }

    /// <summary>The upper triangle on both sides, as rounding makes the two differ.</summary>
    private static ProblemMatrix Mirrored(ProblemMatrix matrix)
    {
        var transposed = matrix.Transpose();
        var builder = new MatrixBuilder(matrix.RowCount, matrix.NonzeroCount);
        for (int i = 0; i < matrix.RowCount; i++)
        {
            for (int k = transposed.RowStart[i]; k < transposed.RowStart[i + 1] && transposed.Columns[k] < i; k++)
            {
                builder.Add(transposed.Columns[k], transposed.Values[k]);
            }

            for (int k = matrix.RowStart[i]; k < matrix.RowStart[i + 1]; k++)
            {
                builder.Add(matrix.Columns[k], matrix.Columns[k] < i ? 0 : matrix.Values[k]);
            }

            builder.EndRow();
        }

        return builder.Build(matrix.ColumnCount);
    }

    private static double StrongBelow(ReadOnlySpan<double> row)
    {
        double least = 0;
        foreach (double value in row)
        {
            least = Fast.Min(least, value);
        }

        return Strong * least;
    }

    /// <summary>Keeps a variable unless it depends strongly on one that is kept already.</summary>
    private static int[] Select(ProblemMatrix fine, int[] coarseOf)
    {
        List<int> kept = new(fine.RowCount / 2);
        for (int i = 0; i < coarseOf.Length; i++)
        {
            var columns = fine.ColumnsOf(i);
            var values = fine.ValuesOf(i);
            double strong = StrongBelow(values);
            bool isCovered = false;
            for (int k = 0; k < columns.Length && columns[k] < i; k++)
            {
                isCovered |= values[k] < strong && coarseOf[columns[k]] != Dropped;
            }

            coarseOf[i] = isCovered ? Dropped : kept.Count;
            if (!isCovered)
            {
                kept.Add(i);
            }
        }

        return [.. kept];
    }

    /// <summary>The kept neighbours share out all the negative entries of a row, and the positive ones count with the diagonal.</summary>
    private static ProblemMatrix Interpolate(ProblemMatrix fine, int[] coarseOf, int coarseCount)
    {
        var builder = new MatrixBuilder(fine.RowCount, 3 * fine.RowCount);
        for (int i = 0; i < coarseOf.Length; i++)
        {
            if (coarseOf[i] != Dropped)
            {
                builder.Add(coarseOf[i], 1);
                builder.EndRow();
                continue;
            }

            var columns = fine.ColumnsOf(i);
            var values = fine.ValuesOf(i);
            double strong = StrongBelow(values), positive = 0, negative = 0, used = 0;
            for (int k = 0; k < columns.Length; k++)
            {
                positive += Fast.Max(values[k], 0);
                negative += Fast.Min(values[k], 0);
                used += values[k] < strong && coarseOf[columns[k]] != Dropped ? values[k] : 0;
            }

            double scale = -negative / (used * Math.Max(positive, -negative));
            for (int k = 0; k < columns.Length; k++)
            {
                builder.Add(coarseOf[columns[k]], values[k] < strong && coarseOf[columns[k]] != Dropped ? scale * values[k] : 0);
            }

            builder.EndRow();
        }

        return builder.Build(coarseCount);
    }

    private static ProblemMatrix? Galerkin(ProblemMatrix left, ProblemMatrix middle, ProblemMatrix right, SolveContext context)
    {
        int n = left.RowCount, count = 0, most = (int)Math.Min(Array.MaxLength, MostGrowth * middle.NonzeroCount);
        int[] start = new int[n + 1], columns = GC.AllocateUninitializedArray<int>(most);
        double[] values = GC.AllocateUninitializedArray<double>(most);
        RowSum half = new(middle.ColumnCount), whole = new(n);
        for (int i = 0; i < n; i++)
        {
            for (int k = left.RowStart[i]; k < left.RowStart[i + 1]; k++)
            {
                half.Add(left.Values[k], middle, left.Columns[k]);
            }

            foreach (int j in half.TakeColumns())
            {
                whole.Add(half.TakeValue(j), right, j);
            }

            var found = whole.TakeColumns();
            if (found.Length > most - count || (i % RowsPerClockCheck == 0 && context.ShouldStop()))
            {
                return null;
            }

            found.Sort();
            foreach (int j in found)
            {
                (columns[count], values[count]) = (j, whole.TakeValue(j));
                count += values[count] != 0 ? 1 : 0;
            }

            start[i + 1] = count;
        }

        return new ProblemMatrix(n, start, columns, values);
    }

    /// <summary>A sum of sparse rows.</summary>
    private sealed class RowSum(int width)
    {
        private readonly double[] sums = new double[width];
        private readonly bool[] isListed = new bool[width];
        private readonly int[] listed = GC.AllocateUninitializedArray<int>(width + 1);
        private int count;

        public void Add(double factor, ProblemMatrix matrix, int row)
        {
            var columns = matrix.ColumnsOf(row);
            var values = matrix.ValuesOf(row);
            int end = count;
            for (int k = 0; k < columns.Length; k++)
            {
                int j = listed[end] = columns[k];
                end += isListed[j] ? 0 : 1;
                isListed[j] = true;
                sums[j] += factor * values[k];
            }

            count = end;
        }

        /// <summary>The sum is empty again once the value of each of these is taken.</summary>
        public Span<int> TakeColumns()
        {
            var columns = listed.AsSpan(0, count);
            count = 0;
            return columns;
        }

        public double TakeValue(int column)
        {
            double value = sums[column];
            (sums[column], isListed[column]) = (0, false);
            return value;
        }
    }
}
