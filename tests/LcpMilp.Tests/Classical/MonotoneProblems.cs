namespace LcpMilp.Tests.Classical;

/// <summary>Seeded problems whose matrix is positive semidefinite.</summary>
internal static class MonotoneProblems
{
    /// <summary>GGᵀ + ridge × I, where G has the given number of columns, plus a skew part.</summary>
    public static ProblemMatrix Gram(Random random, int order, int rank, int ridge, int skew = 0)
    {
        int[][] g = [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, rank).Select(_ => random.Next(-9, 10)).ToArray())];
        double[,] m = new double[order, order];
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                int symmetric = g[i].Zip(g[j], (a, b) => a * b).Sum(), twist = i == j ? 0 : random.Next(-skew, skew + 1);
                (m[i, j], m[j, i]) = i == j ? (symmetric + ridge, symmetric + ridge) : (symmetric + twist, symmetric - twist);
            }
        }

        return ProblemMatrix.FromArray(m);
    }

    /// <summary>The five-point Laplacian on a square grid with a drift term. Without a boundary its rows sum to zero.</summary>
    public static ProblemMatrix Grid(int side, double drift = 0, bool hasBoundary = true)
    {
        var entries = new List<MatrixEntry>();
        for (int i = 0; i < side * side; i++)
        {
            foreach (int j in new[] { i % side > 0 ? i - 1 : -1, i - side }.Where(j => j >= 0))
            {
                entries.AddRange([new(i, j, -1 + drift), new(j, i, -1 - drift)]);
                entries.AddRange(hasBoundary ? [] : [new(i, i, 1), new(j, j, 1)]);
            }

            entries.Add(new(i, i, hasBoundary ? 4 : 0));
        }

        return ProblemMatrix.FromEntries(side * side, side * side, entries);
    }

    public static Lcp WithRandomQ(Random random, ProblemMatrix m) =>
        Lcp.FromMatrix(m, Enumerable.Range(0, m.RowCount).Select(_ => (double)random.Next(-1000, 1000)));

    /// <summary>Chooses q around a solution, which is often degenerate; with bounds of every kind if asked.</summary>
    public static MixedLcp AroundASolution(Random random, ProblemMatrix m, bool mixed)
    {
        const double None = double.PositiveInfinity;
        (double Lower, double Upper)[] kinds = [(0, None), (-None, None), (-2, 3), (-None, 1), (2, 2), (1, 1e20)];
        var bounds = Enumerable.Range(0, m.RowCount).Select(_ => kinds[mixed ? random.Next(kinds.Length) : 0]).ToArray();
        double[] z = [.. bounds.Select(b => Math.Clamp(random.Next(-6, 7), b.Lower, b.Upper))];
        double[] q = [.. bounds.Select((b, i) => random.Next(4) * (z[i] == b.Lower ? 1.0 : z[i] == b.Upper ? -1 : 0))];
        foreach (var (row, column, value) in m.Entries)
        {
            q[row] -= value * z[column];
        }

        return Lcp.FromMatrix(m, q).WithBounds(bounds.Select(b => b.Lower), bounds.Select(b => b.Upper));
    }

    /// <summary>The optimality conditions of a sparse LP or QP that has a degenerate solution, in units that vary over some decades.</summary>
    public static MixedLcp Program(Random random, int variables, double curvedShare, double decades, bool hasEquations)
    {
        int order = variables + (variables / 2);
        var entries = Enumerable.Range(0, variables).Where(_ => random.NextDouble() < curvedShare).Select(j => new MatrixEntry(j, j, random.Next(1, 9))).ToList();
        for (int k = 4 * variables; k < 4 * order; k++)
        {
            var entry = new MatrixEntry(k / 4, random.Next(variables), random.Next(-9, 10));
            entries.AddRange([entry, new(entry.Column, entry.Row, -entry.Value)]);
        }

        double[] lower = [.. Enumerable.Range(0, order).Select(i => hasEquations && i >= variables ? double.NegativeInfinity : 0)];
        double[] z = [.. lower.Select(_ => Math.Max(0, random.Next(-9, 10)))], q = [.. z.Select((value, i) => value == lower[i] ? random.Next(5) : 0)];
        entries.ForEach(entry => q[entry.Row] -= entry.Value * z[entry.Column]);
        double[] units = [.. z.Select(_ => Math.ScaleB(1, (int)(Math.Log2(10) * decades * ((2 * random.NextDouble()) - 1))))];
        var scaled = entries.Select(entry => entry with { Value = entry.Value * units[entry.Row] * units[entry.Column] });
        return Lcp.FromEntries(scaled, q.Zip(units, (value, unit) => value * unit)).WithBounds(lower, null);
    }

    /// <summary>Asserts that each z is exactly at a bound with w of the right sign, or has w = 0 up to rounding.</summary>
    public static void AssertComplementary(MixedLcp problem, IReadOnlyList<double> z)
    {
        double[] point = [.. z];
        for (int i = 0; i < problem.Order; i++)
        {
            var (w, size) = Residuals.Row(problem.M, i, problem.Q[i], point);
            double rounding = 1e-9 * Math.Max(1, size);
            Assert.InRange(z[i], problem.Lower[i], problem.Upper[i]);
            Assert.True((w <= rounding || z[i] == problem.Lower[i]) && (w >= -rounding || z[i] == problem.Upper[i]), $"z[{i}] = {z[i]}, w = {w}");
        }
    }
}
