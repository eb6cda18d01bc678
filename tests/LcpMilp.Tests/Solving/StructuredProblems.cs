namespace LcpMilp.Tests.Solving;

/// <summary>Seeded problems with the shapes that presolve and the searches look for, and changes that must not alter an answer.</summary>
internal static class StructuredProblems
{
    /// <summary>Sparse, with singleton rows, empty columns, and rows that repeat or oppose another apart from the diagonal.</summary>
    public static Lcp Reducible(Random random, int order)
    {
        double[][] m = new double[order][];
        double[] q = new double[order];
        for (int i = 0; i < order; i++)
        {
            int kind = random.Next(6), earlier = random.Next(i);
            double factor = new[] { -1, -1, 1, 2, -3 }[random.Next(5)], density = random.NextDouble() * 0.6;
            bool copies = kind < 2 && i > 0;
            m[i] = [.. Enumerable.Range(0, order).Select(j => copies ? factor * m[earlier][j] : kind > 3 && random.NextDouble() < density ? random.Next(-2, 3) : 0)];
            q[i] = copies ? (factor * q[earlier]) + (random.Next(4) == 0 ? 1 : 0) : random.Next(-1, 4);
            m[i][kind == 2 ? random.Next(order) : i] = kind == 0 ? m[i][i] : random.Next(-2, 2);
            if (kind == 1 && i > 0)
            {
                m[i][earlier] = 0;
            }
        }

        return Lcp.FromRows(m, q);
    }

    /// <summary>Binaries x with c + r·x ≥ 0 for each row given.</summary>
    public static Lcp Binaries(int count, IReadOnlyList<(int[] Weights, int Constant)> rows) => Lcp.FromEntries(
        Enumerable.Range(0, count).Select(j => new MatrixEntry(j, j, -1))
            .Concat(rows.SelectMany((row, k) => row.Weights.Select((weight, j) => new MatrixEntry(count + k, j, weight)))),
        [.. Enumerable.Repeat(1.0, count), .. rows.Select(row => (double)row.Constant)]);

    /// <summary>Feasible, with a third of the columns empty, so that a solution is rare and takes a real search to rule out.</summary>
    public static Lcp Constrained(Random random, int order)
    {
        double[][] m = [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, order).Select(j => 3 * j < 2 * order ? random.Next(-50, 51) : 0.0).ToArray())];
        return Around(random, m, complementary: false);
    }

    public static Lcp Planted(Random random, int order) =>
        Around(random, [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, order).Select(_ => (double)random.Next(-50, 51)).ToArray())], complementary: true);

    /// <summary>GGᵀ with G of the given rank, and a solution.</summary>
    public static Lcp Monotone(Random random, int order, int rank)
    {
        double[][] g = [.. Enumerable.Range(0, order).Select(_ => Enumerable.Range(0, rank).Select(_ => (double)random.Next(-9, 10)).ToArray())];
        return Around(random, [.. g.Select(a => g.Select(b => a.Zip(b, (x, y) => x * y).Sum()).ToArray())], complementary: true);
    }

    public static Lcp SideBySide(params Lcp[] parts)
    {
        var entries = parts.SelectMany((part, k) =>
        {
            int shift = parts.Take(k).Sum(earlier => earlier.Order);
            return part.M.Entries.Select(e => new MatrixEntry(e.Row + shift, e.Column + shift, e.Value));
        });
        return Lcp.FromEntries(entries, parts.SelectMany(part => part.Q));
    }

    public static Lcp Permuted(Lcp problem, Random random)
    {
        int[] to = [.. Enumerable.Range(0, problem.Order)];
        random.Shuffle(to);
        return Lcp.FromEntries(
            problem.M.Entries.Select(e => new MatrixEntry(to[e.Row], to[e.Column], e.Value)),
            Enumerable.Range(0, problem.Order).Select(i => problem.Q[Array.IndexOf(to, i)]));
    }

    public static Lcp Scaled(Lcp problem, Func<int> rowExponent, Func<int> columnExponent)
    {
        int[] rows = [.. problem.Q.Select(_ => rowExponent())], columns = [.. problem.Q.Select(_ => columnExponent())];
        return Lcp.FromEntries(
            problem.M.Entries.Select(e => e with { Value = Math.ScaleB(e.Value, rows[e.Row] + columns[e.Column]) }),
            problem.Q.Select((value, i) => Math.ScaleB(value, rows[i])));
    }

    /// <summary>One pair's row and column appear twice, as a contact that is detected twice does.</summary>
    public static Lcp WithDuplicatedPair(Lcp problem, int pair)
    {
        int[] from = [.. Enumerable.Range(0, problem.Order), pair];
        return Lcp.FromRows([.. from.Select(i => from.Select(j => problem.M[i, j]).ToArray())], from.Select(i => problem.Q[i]));
    }

    private static Lcp Around(Random random, double[][] m, bool complementary)
    {
        double[] z = [.. m.Select(_ => complementary && random.Next(2) == 0 ? 0.0 : random.Next(1, 21))];
        return Lcp.FromRows(m, m.Select((row, i) => (complementary && z[i] > 0 ? 0 : random.Next(1, 201)) - row.Zip(z, (a, b) => a * b).Sum()));
    }
}
