namespace LcpMilp.TestSupport;

/// <summary>Dense equations in binaries, which are hard for their size: with seven of them no solver finishes in hours.</summary>
public static class MarketSplit
{
    public static Lcp Of(int equations)
    {
        int items = 10 * (equations - 1);
        var random = new Random(1);
        List<MatrixEntry> entries = [.. Enumerable.Range(0, items).Select(i => new MatrixEntry(i, i, -1))];
        List<double> q = [.. Enumerable.Repeat(1.0, items)];
        for (int k = 0; k < equations; k++)
        {
            int[] weights = [.. Enumerable.Range(0, items).Select(_ => random.Next(100))];
            foreach (int sign in (int[])[1, -1])
            {
                entries.AddRange(weights.Select((weight, j) => new MatrixEntry(q.Count, j, sign * weight)));
                q.Add(-sign * (weights.Sum() / 2));
            }
        }

        return Lcp.FromEntries(entries, q);
    }
}
