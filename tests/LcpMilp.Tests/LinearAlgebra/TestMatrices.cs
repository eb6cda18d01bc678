namespace LcpMilp.Tests.LinearAlgebra;

internal static class TestMatrices
{
    /// <summary>The Laplacian of a square or cubic grid.</summary>
    public static ProblemMatrix Grid(int side, int dimensions)
    {
        int n = (int)Math.Pow(side, dimensions);
        List<MatrixEntry> entries = [];
        for (int i = 0; i < n; i++)
        {
            entries.Add(new(i, i, 2 * dimensions));
            for (int step = 1; step < n; step *= side)
            {
                if (i / step % side > 0)
                {
                    entries.AddRange([new(i, i - step, -1), new(i - step, i, -1)]);
                }
            }
        }

        return ProblemMatrix.FromEntries(n, n, entries);
    }

    /// <summary>Decimal entries in scattered places, cliques and full rows, under a dominant diagonal with these signs.</summary>
    public static ProblemMatrix Dominant(Random random, sbyte[] signs, bool symmetric)
    {
        int n = signs.Length;
        List<MatrixEntry> entries = [];
        double[] sums = new double[n];
        for (int k = random.Next(3 * n); k > 0; k--)
        {
            Couple(random.Next(n), random.Next(n));
        }

        for (int k = random.Next(3); k > 0; k--)
        {
            int[] clique = [.. Enumerable.Range(0, random.Next(Math.Min(n, 90))).Select(_ => random.Next(n))];
            Array.ForEach(clique, i => Array.ForEach(clique, j => Couple(i, j)));
        }

        for (int j = random.Next(3) == 0 ? 0 : n, full = random.Next(n); j < n; j++)
        {
            Couple(full, j);
        }

        entries.AddRange(Enumerable.Range(0, n).Select(i => new MatrixEntry(i, i, signs[i] * (sums[i] + 0.1))));
        return ProblemMatrix.FromEntries(n, n, entries);

        void Couple(int i, int j)
        {
            double value = i == j ? 0 : Math.Round(random.NextDouble() - 0.5, 3);
            entries.AddRange([new(i, j, value), new(j, i, symmetric ? value : 0)]);
            sums[i] += Math.Abs(value);
            sums[j] += Math.Abs(value);
        }
    }

    public static double[] Times(ProblemMatrix matrix, double[] x)
    {
        double[] product = new double[matrix.RowCount];
        foreach (var entry in matrix.Entries)
        {
            product[entry.Row] += entry.Value * x[entry.Column];
        }

        return product;
    }
}
