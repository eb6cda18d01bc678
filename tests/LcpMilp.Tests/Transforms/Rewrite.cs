using LcpMilp.Models;

namespace LcpMilp.Tests.Transforms;

/// <summary>Other statements of a problem, as people write them. Each has the same status and optimum, unless it says otherwise.</summary>
internal sealed class Rewrite
{
    private const double Infinity = double.PositiveInfinity;

    private readonly List<(double Lower, double Upper, double Cost)> columns = [];
    private readonly List<(Dictionary<int, double> Terms, double Lower, double Upper)> rows = [];
    private readonly List<ComplementaryPair> pairs = [];
    private readonly List<int> integers = [];
    private readonly ProblemMatrix quadratic;
    private bool hasCost;

    public Rewrite(Lpcc problem)
    {
        (hasCost, quadratic) = (problem.Objective is not null, problem.Quadratic);
        Append(problem);
    }

    /// <summary>A mixed LCP as rows and pairs: w = above − below, each paired with the distance to its bound.</summary>
    public Rewrite(MixedLcp problem)
    {
        for (int i = 0; i < problem.Order; i++)
        {
            Column(problem.Lower[i], problem.Upper[i]);
            Row(LpccDraft.Terms(problem.M, i), 0 - problem.Q[i], 0 - problem.Q[i]);
        }

        for (int i = 0; i < problem.Order; i++)
        {
            foreach (var (bound, sign) in new[] { (problem.Lower[i], 1), (problem.Upper[i], -1) }.Where(side => double.IsFinite(side.Item1)))
            {
                int distance = (bound, sign) == (0, 1) ? i : Column(), part = Column();
                rows[i].Terms[part] = -sign;
                pairs.Add(new ComplementaryPair(distance, part));
                if (distance != i)
                {
                    Row([(i, 1), (distance, -sign)], bound, bound);
                }
            }
        }
    }

    public static Dictionary<string, Func<Rewrite, Random, Rewrite>> Harmless { get; } = new()
    {
        ["nothing"] = (r, _) => r,
        ["shuffled"] = (r, random) => r.Shuffled(random),
        ["units"] = (r, random) => r.InUnits(() => Math.ScaleB(1, random.Next(-6, 7))),
        ["two sides"] = (r, _) => r.WithTwoSides(),
        ["report"] = (r, random) => r.WithReport(random),
        ["slack row"] = (r, random) => r.WithSlackRow(random),
        ["far bounds"] = (r, _) => r.WithFarBounds(),
        ["cost row"] = (r, random) => r.WithCostRow(isEquation: random.Next(2) == 0),
        ["copied variable"] = (r, random) => r.WithDefined(random, terms: 1),
        ["defined variable"] = (r, random) => r.WithDefined(random, terms: 2),
        ["check row"] = (r, random) => r.WithCheckRow(random),
        ["pair twice"] = (r, _) => r.WithPairTwice(),
        ["parameter"] = (r, random) => r.WithParameter(random),
    };

    public Lpcc Build()
    {
        var entries = rows.SelectMany((row, i) => row.Terms.Select(term => new MatrixEntry(i, term.Key, term.Value)));
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Count, columns.Count, entries),
            rows.Select(row => row.Lower),
            rows.Select(row => row.Upper),
            pairs,
            hasCost ? columns.Select(column => column.Cost) : null,
            columns.Select(column => column.Lower),
            columns.Select(column => column.Upper)).WithIntegers(integers);
        return quadratic is null ? problem : problem.WithQuadratic(ProblemMatrix.FromEntries(columns.Count, columns.Count, quadratic.Entries));
    }

    /// <summary>Another problem beside this one. The optima add up.</summary>
    public Rewrite Append(Lpcc other)
    {
        int first = columns.Count;
        columns.AddRange(other.Lower.Select((lower, j) => (lower, other.Upper[j], other.Objective?[j] ?? 0)));
        rows.AddRange(other.RowLower.Select((lower, i) => (ToTerms(LpccDraft.Terms(other.Constraints, i, first)), lower, other.RowUpper[i])));
        pairs.AddRange(other.Pairs.Select(pair => new ComplementaryPair(first + pair.First, first + pair.Second)));
        integers.AddRange(other.Integers.Select(j => first + j));
        hasCost |= other.Objective is not null;
        return this;
    }

    public Rewrite WithCosts(Func<int, double> cost) => Edit(() =>
    {
        hasCost = true;
        for (int j = 0; j < columns.Count; j++)
        {
            columns[j] = columns[j] with { Cost = cost(j) };
        }
    });

    public Rewrite WithRow(IEnumerable<(int, double)> terms, double lower, double upper) => Edit(() => Row(terms, lower, upper));

    public Rewrite Shuffled(Random random)
    {
        int[] place = [.. Enumerable.Range(0, columns.Count)];
        random.Shuffle(place);
        var moved = columns.Index().OrderBy(column => place[column.Index]).Select(column => column.Item).ToList();
        var renamed = rows.Select(row => row with { Terms = row.Terms.ToDictionary(term => place[term.Key], term => term.Value) }).ToArray();
        random.Shuffle(renamed);
        Replace(columns, moved);
        Replace(rows, renamed);
        Replace(integers, integers.ConvertAll(j => place[j]));
        Replace(pairs, pairs.ConvertAll(p => random.Next(2) == 0 ? new ComplementaryPair(place[p.First], place[p.Second]) : new(place[p.Second], place[p.First])));
        return this;
    }

    public Rewrite InUnits(Func<double> next)
    {
        double[] units = [.. columns.Select((_, j) => integers.Contains(j) ? 1 : next())];
        Replace(columns, [.. columns.Select((column, j) => (column.Lower / units[j], column.Upper / units[j], column.Cost * units[j]))]);
        Replace(rows, rows.ConvertAll(row => next() is var factor
            ? (row.Terms.ToDictionary(term => term.Key, term => factor * term.Value * units[term.Key]), factor * row.Lower, factor * row.Upper)
            : default));
        return this;
    }

    public Rewrite WithTwoSides() => Edit(() => Replace(rows, [
        .. rows.Select(row => row with { Upper = Infinity }),
        .. rows.Select(row => (row.Terms.ToDictionary(term => term.Key, term => -2 * term.Value), -2 * row.Upper, Infinity))]));

    public Rewrite WithReport(Random random) => Edit(() => Row([.. Some(random, 3), (Column(-Infinity), -1)], 0, 0));

    /// <summary>Harmless if the problem is bounded, and has an optimum of ordinary size.</summary>
    public Rewrite WithSlackRow(Random random) => Edit(() => Row(Some(random, 3), -Infinity, 1e5));

    /// <summary>The same.</summary>
    public Rewrite WithFarBounds() => Edit(() => Replace(columns, columns.ConvertAll(c => (Math.Max(c.Lower, -1e9), Math.Min(c.Upper, 1e9), c.Cost))));

    public Rewrite WithCostRow(bool isEquation) => !hasCost ? this : Edit(() =>
    {
        (int, double)[] costs = [.. columns.Select((column, j) => (j, column.Cost))];
        WithCosts(_ => 0);
        Row([.. costs, (Column(-Infinity, Infinity, 1), -1)], isEquation ? 1 : -Infinity, 1);
        Column(1, 1, 1);
    });

    /// <summary>A new variable stands for some terms of a row.</summary>
    public Rewrite WithDefined(Random random, int terms) => Edit(() =>
    {
        var row = rows[random.Next(rows.Count)].Terms;
        (int, double)[] taken = [.. row.Where(term => term.Value != 0).Take(terms).Select(term => (term.Key, term.Value))];
        Array.ForEach(taken, term => row.Remove(term.Item1));
        row[Column(-Infinity)] = 1;
        Row([.. taken, (columns.Count - 1, -1)], 0, 0);
    });

    /// <summary>The sum of two equations, if there are any.</summary>
    public Rewrite WithCheckRow(Random random) => rows.FindAll(row => row.Lower == row.Upper) is not [_, ..] equations ? this : Edit(() =>
    {
        var two = random.GetItems(equations.ToArray(), 2);
        Row(two.SelectMany(row => row.Terms.Select(term => (term.Key, term.Value))), two.Sum(row => row.Lower), two.Sum(row => row.Lower));
    });

    public Rewrite WithPairTwice() => Edit(() => pairs.AddRange([.. pairs.Take(1).Select(pair => new ComplementaryPair(pair.Second, pair.First))]));

    /// <summary>A fixed variable carries a part of every row's constant.</summary>
    public Rewrite WithParameter(Random random) => Edit(() =>
    {
        int parameter = Column(2, 2);
        Replace(rows, rows.ConvertAll(row => (row.Terms[parameter] = random.Next(-2, 3)) is var entry
            ? row with { Lower = row.Lower + (2 * entry), Upper = row.Upper + (2 * entry) }
            : default));
    });

    /// <summary>A binary for each pair. Harmless if no member is ever above M.</summary>
    public Rewrite WithBigM(double size) => Edit(() =>
    {
        foreach (var (first, second) in pairs)
        {
            int binary = Column(0, 1);
            integers.Add(binary);
            Array.ForEach([first, second], j => columns[j] = columns[j] with { Lower = Math.Clamp(0, columns[j].Lower, columns[j].Upper) });
            Row([(first, 1), (binary, -size)], -Infinity, 0);
            Row([(second, -1), (binary, -size)], -size, Infinity);
        }

        pairs.Clear();
    });

    /// <summary>Each free variable as the difference of two.</summary>
    public Rewrite WithSplitFreeVariables() => Edit(() =>
    {
        var members = pairs.SelectMany(pair => new[] { pair.First, pair.Second });
        foreach (int j in Enumerable.Range(0, columns.Count).Where(j => columns[j] is (-Infinity, Infinity, _)).Except(members).ToArray())
        {
            columns[j] = columns[j] with { Lower = 0 };
            int negative = Column(cost: -columns[j].Cost);
            rows.ForEach(row => row.Terms[negative] = -row.Terms.GetValueOrDefault(j));
        }
    });

    /// <summary>Adds a new variable to a row, and its distance from a point to the cost. That changes the optimum.</summary>
    public Rewrite WithDistance(Random random) => Edit(() =>
    {
        int x = Column(-4, random.Next(2) == 0 ? 4 : Infinity, random.Next(-2, 3)), t = Column(0, Infinity, random.Next(1, 4)), from = random.Next(-2, 3);
        rows[0].Terms[x] = 1;
        Row([(t, 1), (x, -1)], -from, Infinity);
        Row([(t, -2), (x, -2)], -Infinity, -2 * from);
        hasCost = true;
    });

    private static Dictionary<int, double> ToTerms(IEnumerable<(int Column, double Value)> terms) =>
        terms.GroupBy(term => term.Column).ToDictionary(group => group.Key, group => group.Sum(term => term.Value));

    private static void Replace<T>(List<T> list, IReadOnlyList<T> items)
    {
        list.Clear();
        list.AddRange(items);
    }

    private Rewrite Edit(Action change)
    {
        change();
        return this;
    }

    private (int, double)[] Some(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => (random.Next(columns.Count), 1.0))];

    private int Column(double lower = 0, double upper = Infinity, double cost = 0)
    {
        columns.Add((lower, upper, cost));
        return columns.Count - 1;
    }

    private void Row(IEnumerable<(int, double)> terms, double lower, double upper) => rows.Add((ToTerms(terms), lower, upper));
}
