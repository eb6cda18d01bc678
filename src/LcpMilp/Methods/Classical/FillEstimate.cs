namespace LcpMilp.Classical;

/// <summary>Foresees the size of a sparse factorisation, so that a hopeless one is declined before its memory is taken.</summary>
internal static class FillEstimate
{
    private const int NoParent = -1;

    /// <summary>Whether the Cholesky factor of the pattern of A + Aᵀ, in this order, has more entries than the limit.</summary>
    public static bool Exceeds(ProblemMatrix matrix, bool isSymmetric, int[] ordering, long limit) =>
        (long)matrix.RowCount * matrix.RowCount / 2 > limit && Count(matrix, isSymmetric, ordering, limit).Entries > limit;

    /// <summary>That factor's entries, and the multiplications that make it. The count stops once the entries pass the limit.</summary>
    public static (long Entries, double Work) Count(ProblemMatrix matrix, bool isSymmetric, int[] ordering, long limit)
    {
        int n = matrix.RowCount;
        ProblemMatrix[] halves = isSymmetric ? [matrix] : [matrix, matrix.Transpose()];
        int[] stepOf = new int[n], parent = new int[n], reachedBy = new int[n], height = new int[n];
        for (int step = 0; step < n; step++)
        {
            stepOf[ordering[step]] = step;
        }

        // Row k of the factor is the part of the elimination tree between k and the row's own entries.
        long entries = n;
        double work = 0;
        for (int k = 0; k < n && entries <= limit; k++)
        {
            (parent[k], reachedBy[k]) = (NoParent, k);
            foreach (var half in halves)
            {
                foreach (int column in half.ColumnsOf(ordering[k]))
                {
                    for (int step = stepOf[column]; step < k && reachedBy[step] != k; step = parent[step], entries++)
                    {
                        reachedBy[step] = k;
                        work += ++height[step];
                        parent[step] = parent[step] == NoParent ? k : parent[step];
                    }
                }
            }
        }

        return (entries, work);
    }
}
