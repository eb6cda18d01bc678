namespace LcpMilp.TestSupport;

/// <summary>Seeded problems with small integer entries, so often degenerate, in which every outcome is common.</summary>
public static class RandomProblems
{
    private const double Infinity = double.PositiveInfinity;

    public static IEnumerable<Lcp> Lcps(int seed, int count, int maxOrder = 8) => Many(seed, count, maxOrder, NextLcp);

    public static IEnumerable<MixedLcp> MixedLcps(int seed, int count, int maxOrder = 6) => Many(seed, count, maxOrder, NextMixedLcp);

    /// <summary>About one in six has no objective.</summary>
    public static IEnumerable<Lpcc> Lpccs(int seed, int count, int maxPairs = 4) => Many(seed, count, maxPairs, NextLpcc);

    public static IEnumerable<BimatrixGame> Games(int seed, int count, int maxStrategies = 4) =>
        Many(seed, count, maxStrategies, (random, rows) => NextGame(random, rows, random.Next(1, maxStrategies + 1)));

    /// <summary>A third have a row that bounds K, and half are built around a feasible point.</summary>
    public static Lcp NextLcp(Random random, int order)
    {
        double[][] m = Matrix(random, order, order, -3, random.Next(1, 4));
        int bounding = order > 0 && random.Next(3) == 0 ? random.Next(order) : -1;
        if (bounding >= 0)
        {
            m[bounding] = Vector(random, order, -2, -1);
        }

        double[] q = Vector(random, order, -3, 3), z = Vector(random, order, 0, 2);
        bool feasible = random.Next(2) == 0;
        for (int i = 0; i < order; i++)
        {
            q[i] = feasible ? random.Next(3) - Dot(m[i], z) : i == bounding ? random.Next(1, 8) : q[i];
        }

        return Lcp.FromRows(m, q);
    }

    public static MixedLcp NextMixedLcp(Random random, int order)
    {
        var bounds = Enumerable.Range(0, order).Select(_ => Bounds(random)).ToArray();
        return NextLcp(random, order).WithBounds(bounds.Select(b => b.Lower), bounds.Select(b => b.Upper));
    }

    /// <summary>Some variables are in no pair, and now and then one is in two, or has a bound that excludes zero.</summary>
    public static Lpcc NextLpcc(Random random, int pairCount)
    {
        int n = (2 * pairCount) + random.Next(3), rowCount = random.Next(1, pairCount + 3);
        double[][] a = Matrix(random, rowCount, n, -3, 3);
        var bounds = Enumerable.Range(0, n).Select(j => j >= 2 * pairCount || random.Next(5) == 0 ? Bounds(random) : (Lower: 0, Upper: Infinity)).ToArray();
        double[] inside = [.. bounds.Select(b => Math.Clamp(random.Next(3), b.Lower, b.Upper))];
        bool feasible = random.Next(3) > 0;
        double[] levels = [.. a.Select(row => feasible ? Dot(row, inside) : random.Next(-6, 7))];
        int[] kinds = [.. a.Select(_ => random.Next(5))];
        var pairs = Enumerable.Range(0, pairCount).Select(k => new ComplementaryPair(2 * k, (2 * k) + 1)).ToList();
        if (n > 2 && random.Next(4) == 0)
        {
            pairs.Add(new ComplementaryPair(0, random.Next(2, n)));
        }

        return Lpcc.FromMatrix(
            ProblemMatrix.FromRows(a),
            levels.Select((level, i) => kinds[i] == 0 ? -Infinity : level),
            levels.Select((level, i) => kinds[i] == 1 ? Infinity : kinds[i] == 2 ? level + 2 : level),
            pairs,
            random.Next(6) == 0 ? null : Vector(random, n, -3, 3),
            bounds.Select(b => b.Lower),
            bounds.Select(b => b.Upper));
    }

    public static BimatrixGame NextGame(Random random, int rows, int columns)
    {
        int range = random.Next(1, 6);
        return BimatrixGame.FromRows(Matrix(random, rows, columns, -range, range), Matrix(random, rows, columns, -range, range));
    }

    /// <summary>The problem on one line, in the JSON that the command line reads, for the message of a failed test.</summary>
    public static string Describe(Problem problem)
    {
        static double[][] Rows(ProblemMatrix m) => [.. Enumerable.Range(0, m.RowCount).Select(i => Enumerable.Range(0, m.ColumnCount).Select(j => m[i, j]).ToArray())];
        static double?[] Limits(IEnumerable<double> bounds) => [.. bounds.Select(bound => double.IsFinite(bound) ? bound : (double?)null)];
        return System.Text.Json.JsonSerializer.Serialize<object>(problem switch
        {
            Lcp p => new { M = Rows(p.M), q = p.Q },
            MixedLcp p => new { M = Rows(p.M), q = p.Q, lower = Limits(p.Lower), upper = Limits(p.Upper) },
            BimatrixGame p => new { A = Rows(p.A), B = Rows(p.B) },
            Lpcc p => new
            {
                objective = p.Objective,
                constraints = Rows(p.Constraints),
                rowLower = Limits(p.RowLower),
                rowUpper = Limits(p.RowUpper),
                lower = Limits(p.Lower),
                upper = Limits(p.Upper),
                pairs = p.Pairs.Select(pair => new[] { pair.First, pair.Second }),
            },
            _ => throw new ArgumentException("Unknown kind of problem.", nameof(problem)),
        });
    }

    private static IEnumerable<T> Many<T>(int seed, int count, int maxSize, Func<Random, int, T> next)
    {
        var random = new Random(seed);
        for (int k = 0; k < count; k++)
        {
            yield return next(random, random.Next(1, maxSize + 1));
        }
    }

    private static (double Lower, double Upper) Bounds(Random random)
    {
        double level = random.Next(-2, 2);
        return random.Next(10) switch
        {
            < 3 => (0, Infinity),
            3 => (level, Infinity),
            4 => (-Infinity, level),
            5 or 6 => (-Infinity, Infinity),
            _ => (level, level + random.Next(4)),
        };
    }

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[] Vector(Random random, int length, int least, int most) =>
        [.. Enumerable.Range(0, length).Select(_ => (double)random.Next(least, most + 1))];

    private static double[][] Matrix(Random random, int rows, int columns, int least, int most)
    {
        double zeros = random.Next(3) * 0.25;
        return [.. Enumerable.Range(0, rows).Select(_ => Vector(random, columns, least, most).Select(value => random.NextDouble() < zeros ? 0 : value).ToArray())];
    }
}
