using System.Globalization;

namespace LcpMilp.TestSupport;

/// <summary>Small problems as people type them: worked out in decimal arithmetic, so rows that depend on each other do so as written.</summary>
public sealed class TypedProblems(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Ten for tenths, and so on.</summary>
    private int steps = 10;

    public static IReadOnlyList<string> Families { get; } =
        ["lcp", "low-rank", "mixed", "lpcc", "bilevel", "fixed-charge", "disjunction", "far-bounds", "far-mixed", "large-weights"];

    public Problem Next(string family)
    {
        steps = random.Next(5) switch { 0 => 1, 1 => 100, _ => 10 };
        return family switch
        {
            "lcp" => Planted(WithDependentRows(Matrix(random.Next(1, 7), null))),
            "low-rank" => Planted(LowRank(random.Next(2, 8))),
            "mixed" => Mixed(null),
            "far-mixed" => Mixed(Power(7, 15)),
            "lpcc" => General(null),
            "far-bounds" => General(Power(7, 15)),
            "bilevel" => Bilevel(),
            "fixed-charge" => Switched(isDisjunction: false),
            "disjunction" => Switched(isDisjunction: true),
            "large-weights" => LargeWeights(),
            _ => throw new ArgumentException("Unknown family.", nameof(family)),
        };
    }

    /// <summary>A game in which some outcomes carry a penalty of up to 1e9.</summary>
    public BimatrixGame NextGame()
    {
        steps = random.Next(2) == 0 ? 1 : 10;
        int rows = random.Next(2, 7), columns = random.Next(2, 7), rarity = random.Next(2, 12);
        decimal penalty = random.Next(2) == 0 ? 1e9m : Power(3, 9);
        double[][] Payoffs() => Doubles(Fill(rows, () => Fill(columns, () => random.Next(rarity) == 0 ? -penalty : Positive())));
        return BimatrixGame.FromRows(Payoffs(), Payoffs());
    }

    private static T[] Fill<T>(int count, Func<T> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private static decimal Dot(decimal[] a, decimal[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double Read(decimal value) => double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double[] Doubles(decimal[] values) => Array.ConvertAll(values, Read);

    private static double[][] Doubles(decimal[][] rows) => Array.ConvertAll(rows, Doubles);

    private static IEnumerable<double> Bounds(IEnumerable<decimal?> bounds, int sign) =>
        bounds.Select(bound => bound is { } value ? Read(value) : sign * double.PositiveInfinity);

    private decimal Power(int least, int most) => (decimal)Math.Pow(10, random.Next(least, most + 1));

    private decimal Positive() => (decimal)random.Next(1, Math.Max(10, steps)) / steps;

    private decimal Signed() => random.Next(2) == 0 ? Positive() : -Positive();

    private decimal Sometimes(decimal value) => random.Next(3) == 0 ? 0 : value;

    private decimal Seldom(decimal value) => random.Next(4) == 0 ? value : 0;

    private decimal[][] Matrix(int rows, int? columns)
    {
        int zeros = random.Next(3);
        return Fill(rows, () => Fill(columns ?? rows, () => random.Next(4) < zeros ? 0 : Signed()));
    }

    private decimal[][] WithDependentRows(decimal[][] rows)
    {
        for (int i = 1; i < rows.Length; i++)
        {
            var (first, second) = (rows[random.Next(i)], rows[random.Next(i)]);
            var (a, b) = random.Next(2) == 0 ? (-1, 0) : (Signed(), Sometimes(Signed()));
            rows[i] = random.Next(3) == 0 ? [.. first.Zip(second, (x, y) => (a * x) + (b * y))] : rows[i];
        }

        return rows;
    }

    private decimal[][] LowRank(int order)
    {
        var factor = Matrix(order, random.Next(1, order));
        return [.. factor.Select(a => factor.Select(b => Dot(a, b)).ToArray())];
    }

    /// <summary>Half have a degenerate solution planted, and the others are a step away from one.</summary>
    private Lcp Planted(decimal[][] m)
    {
        bool isSpoilt = random.Next(2) == 0;
        decimal[] z = Fill(m.Length, () => Sometimes(Sometimes(Positive())));
        decimal[] q = [.. m.Select((row, i) => (z[i] > 0 ? 0 : Seldom(Positive())) - Dot(row, z) - (isSpoilt ? Sometimes(Positive()) : 0))];
        return Lcp.FromRows(Doubles(m), Doubles(q));
    }

    private (decimal? Lower, decimal? Upper) Around(decimal value, decimal? far) => random.Next(6) switch
    {
        0 => (-far, far),
        1 => (value - Sometimes(Positive()), value + Sometimes(Positive())),
        2 => (-far, value + Sometimes(Positive())),
        3 => (value - Sometimes(Positive()), far),
        _ => (Math.Min(0, value), far),
    };

    private MixedLcp Mixed(decimal? far)
    {
        int order = random.Next(1, 6);
        var m = random.Next(3) == 0 && order > 1 ? LowRank(order) : WithDependentRows(Matrix(order, null));
        decimal[] z = Fill(order, () => Sometimes(Signed()));
        var bounds = Array.ConvertAll(z, value => Around(value, random.Next(3) == 0 ? null : far));
        decimal[] q = [.. m.Select(row => Seldom(Signed()) - Dot(row, z))];
        return Lcp.FromRows(Doubles(m), Doubles(q)).WithBounds(Bounds(bounds.Select(b => b.Lower), -1), Bounds(bounds.Select(b => b.Upper), 1));
    }

    private Lpcc General(decimal? far)
    {
        int pairs = random.Next(4), n = (2 * pairs) + random.Next(pairs == 0 ? 2 : 0, 4);
        decimal[] x = [.. Enumerable.Range(0, n).Select(j => j >= 2 * pairs ? Signed() : j % 2 == 0 ? Sometimes(Positive()) : Seldom(Positive()))];
        var model = new Model(n);
        for (int j = 0; j < n; j++)
        {
            (model.Lower[j], model.Upper[j]) = j < 2 * pairs ? (0, random.Next(4) == 0 ? x[j] + Positive() : far) : Around(x[j], far);
        }

        model.Pairs.AddRange(Enumerable.Range(0, pairs).Select(k => new ComplementaryPair(2 * k, (2 * k) + 1)));
        AddRowsThrough(model, WithDependentRows(Matrix(random.Next(1, 6), n)), x);
        decimal weight = random.Next(8) == 0 ? 1e7m : 1;
        return model.Build(random.Next(5) == 0 ? null : Fill(n, () => Sometimes(Signed()) * (random.Next(2) == 0 ? weight : 1)));
    }

    /// <summary>Equations, some of them as two inequalities, and inequalities that are mostly tight at the point.</summary>
    private void AddRowsThrough(Model model, decimal[][] rows, decimal[] x)
    {
        bool isSpoilt = random.Next(4) == 0;
        foreach (var row in rows)
        {
            decimal level = Dot(row, x) + (isSpoilt ? Sometimes(Signed()) : 0);
            int kind = random.Next(4);
            model.Rows.Add((row, kind == 0 ? null : level, kind is 1 or 2 ? null : level + Seldom(Positive())));
            if (kind == 2)
            {
                model.Rows.Add(([.. row.Select(value => -value)], -level, null));
            }
        }
    }

    /// <summary>The leader's x, the follower's y, and a slack and a multiplier for each of the follower's rows.</summary>
    private Lpcc Bilevel()
    {
        int followers = random.Next(1, 4), rows = random.Next(1, 5), first = 1 + followers;
        var a = WithDependentRows(Matrix(rows, first));
        decimal[] point = Fill(first, Positive), multipliers = Fill(rows, () => Sometimes(Positive()));
        var model = new Model(first + (2 * rows));
        model.Upper[0] = 10;
        Array.Fill(model.Lower, null, 1, followers);
        for (int i = 0; i < rows; i++)
        {
            decimal[] row = [.. a[i], .. new decimal[2 * rows]];
            decimal level = Dot(a[i], point) + Seldom(Signed());
            bool isEquation = random.Next(4) == 0;
            row[first + i] = isEquation ? 0 : 1;
            model.Rows.Add((row, level, level));
            model.Lower[first + rows + i] = isEquation ? null : 0;
            model.Pairs.AddRange(isEquation ? [] : [new ComplementaryPair(first + i, first + rows + i)]);
        }

        for (int j = 1; j < first; j++)
        {
            decimal[] column = [.. a.Select(row => row[j])];
            decimal level = Dot(column, multipliers) + Seldom(Signed());
            model.Rows.Add(([.. new decimal[first + rows], .. column], level, level));
        }

        return model.Build([.. Fill(first, Signed), .. new decimal[2 * rows]]);
    }

    /// <summary>Binaries b ⊥ 1 − b that switch x ≤ M·b, or a row aᵀx ≤ c + M(1 − b), with M up to 1e12.</summary>
    private Lpcc Switched(bool isDisjunction)
    {
        int k = random.Next(1, 4);
        decimal big = Power(4, 12);
        var model = new Model(3 * k);
        for (int j = 0; j < k; j++)
        {
            decimal[] link = new decimal[3 * k], sum = new decimal[3 * k];
            (link[j], link[k + j], sum[k + j], sum[(2 * k) + j]) = (1, isDisjunction ? big : -big, 1, 1);
            link[random.Next(k)] += isDisjunction ? Sometimes(Signed()) : 0;
            model.Rows.Add((link, null, Sometimes(Positive()) + (isDisjunction ? big : 0)));
            model.Rows.Add((sum, 1, 1));
            model.Pairs.Add(new ComplementaryPair(k + j, (2 * k) + j));
            model.Upper[j] = random.Next(3) == 0 ? 10 * Positive() : null;
            model.Upper[k + j] = random.Next(6) == 0 ? 0.5m : null;
            model.Upper[(2 * k) + j] = random.Next(6) == 0 ? 0.5m : null;
        }

        AddRowsThrough(model, [.. Matrix(random.Next(1, 4), k).Select(row => (decimal[])[.. row, .. new decimal[2 * k]])], [.. Fill(k, Positive), .. new decimal[2 * k]]);
        decimal[] cost = [.. Fill(k, () => Sometimes(Positive()) - Seldom(Positive())), .. Fill(k, () => (isDisjunction ? -7 : 7) * Positive()), .. new decimal[k]];
        return model.Build(random.Next(5) == 0 ? null : cost);
    }

    /// <summary>Binaries under rows of whole weights up to 1e12, which some choice meets or misses by a little.</summary>
    private Lcp LargeWeights()
    {
        int k = random.Next(1, 5), rows = random.Next(1, 3);
        long most = (long)Power(6, 12);
        decimal[] bits = Fill(k, () => (decimal)random.Next(2));
        var m = Fill(k + rows, () => new decimal[k + rows]);
        decimal[] q = new decimal[k + rows];
        for (int i = 0; i < k + rows; i++)
        {
            decimal[] weights = Fill(k, () => (decimal)random.NextInt64(-most, most));
            (i < k ? [.. Enumerable.Range(0, k).Select(j => j == i ? -1m : 0)] : weights).CopyTo(m[i], 0);
            q[i] = i < k ? 1 : -Dot(weights, bits) - random.Next(-1, 4);
        }

        return Lcp.FromRows(Doubles(m), Doubles(q));
    }

    private sealed class Model(int variables)
    {
        public decimal?[] Lower { get; } = Fill<decimal?>(variables, () => 0);

        public decimal?[] Upper { get; } = new decimal?[variables];

        public List<(decimal[] Entries, decimal? Lower, decimal? Upper)> Rows { get; } = [];

        public List<ComplementaryPair> Pairs { get; } = [];

        public Lpcc Build(decimal[] cost) => Lpcc.FromMatrix(
            ProblemMatrix.FromRows(Doubles([.. Rows.Select(row => row.Entries)])),
            Bounds(Rows.Select(row => row.Lower), -1),
            Bounds(Rows.Select(row => row.Upper), 1),
            Pairs,
            cost is null ? null : Doubles(cost),
            Bounds(Lower, -1),
            Bounds(Upper, 1));
    }
}
