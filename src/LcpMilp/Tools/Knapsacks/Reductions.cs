namespace LcpMilp.Knapsacks;

/// <summary>In each form the first pairs make x binary, and the last two rows say aᵀx ≥ b and aᵀx ≤ b.</summary>
internal static class Reductions
{
    public static int PairsPerItem(KnapsackForm form) => form == KnapsackForm.Form3 ? 4 : 1;

    /// <summary>M = [−I 0 0; aᵀ −α 0; −aᵀ 0 −β], q = (e, −b, b).</summary>
    public static Lcp Form1(Knapsack knapsack, bool definite)
    {
        var a = knapsack.Weights;
        int n = a.Length;

        // With α = aᵀa, M is negative semidefinite exactly if β ≥ α / 3. Whole numbers are kept where they can be.
        double alpha = a.Sum(weight => (double)weight * weight);
        double beta = definite ? alpha : alpha >= 8 ? Math.Floor(alpha / 8) : alpha / 8;
        List<MatrixEntry> entries = [new(n, n, -alpha), new(n + 1, n + 1, -beta)];
        for (int i = 0; i < n; i++)
        {
            entries.AddRange(new(i, i, -1), new(n, i, a[i]), new(n + 1, i, -a[i]));
        }

        return WithTargetRows(entries, Enumerable.Repeat(1.0, n), knapsack);
    }

    /// <summary>M = [−I e −e; eᵀ −2n 0; −eᵀ 0 −2n], q = (a, −b, b).</summary>
    public static Lcp Form2(Knapsack knapsack)
    {
        int n = knapsack.Weights.Length;
        List<MatrixEntry> entries = [new(n, n, -2.0 * n), new(n + 1, n + 1, -2.0 * n)];
        for (int i = 0; i < n; i++)
        {
            entries.AddRange(new(i, i, -1), new(i, n, 1), new(i, n + 1, -1), new(n, i, 1), new(n + 1, i, -1));
        }

        return WithTargetRows(entries, knapsack.Weights.Select(weight => (double)weight), knapsack);
    }

    /// <summary>One block [0 0 0 0; 1 0 0 0; 1 1 0 0; −1 0 0 0] with q = (0, 0, −1, 1) per item; x is its first variable.</summary>
    public static Lcp Form3(Knapsack knapsack)
    {
        var a = knapsack.Weights;
        int last = 4 * a.Length;
        List<MatrixEntry> entries = [];
        List<double> q = [];
        for (int i = 0; i < a.Length; i++)
        {
            int k = 4 * i;
            entries.AddRange(new(k + 1, k, 1), new(k + 2, k, 1), new(k + 2, k + 1, 1), new(k + 3, k, -1));
            entries.AddRange(new MatrixEntry(last, k, a[i]), new MatrixEntry(last + 1, k, -a[i]));
            q.AddRange(0, 0, -1, 1);
        }

        return WithTargetRows(entries, q, knapsack);
    }

    private static Lcp WithTargetRows(List<MatrixEntry> entries, IEnumerable<double> q, Knapsack knapsack) =>
        Lcp.FromEntries(entries, [.. q, -knapsack.Target, knapsack.Target]);
}
