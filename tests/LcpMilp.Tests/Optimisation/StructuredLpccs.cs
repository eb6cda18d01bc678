using LcpMilp.Models;

namespace LcpMilp.Tests.Optimisation;

/// <summary>Small LPCCs in whole numbers, with the structures that the cuts and presolve look for.</summary>
internal sealed class StructuredLpccs(Random random)
{
    private const double None = double.PositiveInfinity;

    private readonly List<(double Cost, double Lower, double Upper)> columns = [];
    private readonly List<(double Lower, double Upper)> rows = [];
    private readonly List<MatrixEntry> entries = [];
    private readonly List<ComplementaryPair> pairs = [];

    public static TheoryData<string> Families => ["random", "slacks", "box", "network", "overlapping", "bilevel", "inverse"];

    public static IEnumerable<Lpcc> Many(string family, int seed, int count)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, count).Select(k => family switch
        {
            "random" => RandomProblems.NextLpcc(random, 1 + (k % 4)),
            "slacks" => LpccSamples.WithSlacks(random.Next(), 2 + (k % 4)),
            "box" => new StructuredLpccs(random).BoxQp(k % 4 == 0 ? 2 : 3),
            "network" => new StructuredLpccs(random).Network(),
            "overlapping" => new StructuredLpccs(random).Overlapping(),
            "bilevel" => new StructuredLpccs(random).Bilevel(),
            _ => new StructuredLpccs(random).Inverse(),
        });
    }

    /// <summary>The problem as it reads with its rows in tenths or hundredths, and its continuous variables in tens.</summary>
    public static Lpcc InDecimals(Lpcc problem, Random random)
    {
        double[] rows = [.. problem.RowLower.Select(_ => random.Next(2) == 0 ? 10.0 : 100.0)];
        double[] units = [.. problem.Lower.Select((_, j) => problem.Integers.Contains(j) || random.Next(2) == 0 ? 1.0 : 10.0)];
        var entries = problem.Constraints.Entries
            .Select(entry => entry with { Value = entry.Value * units[entry.Column] / rows[entry.Row] });
        return Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Length, units.Length, entries),
            problem.RowLower.Select((bound, i) => bound / rows[i]),
            problem.RowUpper.Select((bound, i) => bound / rows[i]),
            problem.Pairs,
            problem.Objective?.Select((cost, j) => cost * units[j]),
            problem.Lower.Select((bound, j) => bound / units[j]),
            problem.Upper.Select((bound, j) => bound / units[j])).WithIntegers(problem.Integers);
    }

    /// <summary>
    /// Bounded leaders move the constants of an LCP whose matrix is LLᵀ plus a skew one. Where a solution is planted, a third of the
    /// pairs have both sides zero at it, and rows that it satisfies cut others off.
    /// </summary>
    public static Lpcc LedMonotone(Random random, double unit, int n = 5, int rank = 3, int leaders = 2, bool isPlanted = false)
    {
        int[][] Drawn(int width) => [.. Enumerable.Range(0, n).Select(_ => random.GetItems<int>([-3, -2, -1, 1, 2, 3], width))];
        var (factor, skew, led) = (Drawn(rank), Drawn(n), Drawn(leaders));
        int[] all = [.. Enumerable.Range(0, n + leaders)];
        var draft = new LpccDraft();
        Array.ForEach(all, j => draft.AddVariable(j < n ? 0 : -2, 9, random.Next(-3, 4)));
        int[] planted = Array.ConvertAll(all, j => isPlanted && (j >= n || j % 3 == 0) ? random.Next(5) : 0);
        for (int i = 0; i < n; i++)
        {
            int Entry(int j) => j >= n ? led[i][j - n] : factor[i].Zip(factor[j], (a, b) => a * b).Sum() + skew[i][j] - skew[j][i];
            int level = isPlanted ? (i % 3 == 1 ? random.Next(9) : 0) - all.Sum(j => Entry(j) * planted[j]) : random.Next(-9, 9);
            draft.Pairs.Add(new ComplementaryPair(i, draft.AddGap([.. all.Select(j => (j, unit * Entry(j)))], unit * level)));
        }

        foreach (int[] row in isPlanted ? Drawn(n + leaders)[..2] : [])
        {
            draft.AddRow(all.Select(j => (j, unit * row[j])), unit * (all.Sum(j => row[j] * planted[j]) - random.Next(3)), None);
        }

        return draft.Build();
    }

    /// <summary>The KKT points of a quadratic program on a box, with twice its objective.</summary>
    public Lpcc BoxQp(int order)
    {
        int[] x = Variables(order, () => Variable(0)), linear = Variables(order, () => Next(9));
        int[,] q = new int[order, order];
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                q[i, j] = q[j, i] = Next(9);
            }
        }

        foreach (int i in x)
        {
            int width = random.Next(1, 4), room = Variable(0), above = Variable(-width), below = Variable(0);
            columns[i] = (-linear[i], 0, None);
            Row(linear[i], linear[i], [.. x.Select(j => (j, -q[i, j])), (above, 1), (below, -1)]);
            Row(width, width, [(i, 1), (room, 1)]);
            pairs.AddRange([new(i, below), new(room, above)]);
        }

        return Build();
    }

    private Lpcc Network()
    {
        int[] values = Variables(2, () => Variable(0, -random.Next(3), random.Next(1, 3)));
        for (int layer = 0; layer < 2; layer++)
        {
            int[] inputs = values;
            values = Variables(3 - layer, () => Variable(layer * Next(5)));
            foreach (int on in values)
            {
                int off = Variable(0), bias = Next(3);
                Row(bias, bias, [(on, 1), (off, -1), .. inputs.Select(j => (j, Next(4)))]);
                pairs.Add(new(on, off));
            }
        }

        return Build();
    }

    private Lpcc Overlapping()
    {
        int[] x = Variables(5, () => Variable(-random.Next(1, 9), 0, random.Next(1, 6)));
        Row(-None, random.Next(5, 25), [.. x.Select(j => (j, random.Next(4)))]);
        Row(random.Next(4), None, [.. x.Select(j => (j, random.Next(3)))]);
        pairs.AddRange(x.SelectMany(i => x.Where(j => j < i && random.Next(5) < 3).Select(j => new ComplementaryPair(i, j))));
        return Build();
    }

    /// <summary>A follower minimises a convex quadratic, which may be singular, whose linear term the leader moves.</summary>
    private Lpcc Bilevel()
    {
        int leader = Variable(Next(3), 0, random.Next(1, 5));
        int[] x = Variables(4, () => Variable(random.Next(-1, 6), 0, random.Next(2) == 0 ? None : 9));
        int[][] root = [.. Enumerable.Range(0, random.Next(2, 6)).Select(_ => Variables(x.Length, () => Next(2)))];
        for (int i = 0; i < x.Length; i++)
        {
            int slack = Variable(0), level = Next(6);
            Row(level, level, [.. x.Select((j, k) => (j, root.Sum(row => row[i] * row[k]))), (leader, Next(2)), (slack, -1)]);
            pairs.Add(new(x[i], slack));
        }

        return Build();
    }

    /// <summary>Distances from targets, with free variables split in two, bounds as rows, and an equation as two inequalities.</summary>
    private Lpcc Inverse()
    {
        List<(int, int)> balance = [];
        for (int i = 0; i < 2; i++)
        {
            int plus = Variable(0), minus = Variable(0), distance = Variable(random.Next(1, 4)), target = Next(4), weight = Next(3);
            int price = Variable(random.Next(-1, 2)), slack = Variable(0), level = Next(3);
            Row(-random.Next(2, 9), None, [(plus, -1)]);
            Row(target, None, [(plus, 1), (minus, -1), (distance, 1)]);
            Row(-target, None, [(plus, -1), (minus, 1), (distance, 1)]);
            Row(level, level, [(plus, 1), (minus, -1), (slack, -1)]);
            pairs.Add(new(price, slack));
            balance.AddRange([(plus, weight), (minus, -weight), (price, Next(3))]);
        }

        Row(1, None, [.. balance]);
        Row(-1, None, [.. balance.Select(term => (term.Item1, -term.Item2))]);
        return Build();
    }

    private static int[] Variables(int count, Func<int> next) => [.. Enumerable.Range(0, count).Select(_ => next())];

    private int Next(int size) => random.Next(-size, size + 1);

    private int Variable(double cost, double lower = 0, double upper = None)
    {
        columns.Add((cost, lower, upper));
        return columns.Count - 1;
    }

    private void Row(double lower, double upper, (int Column, int Value)[] terms)
    {
        entries.AddRange(terms.Select(term => new MatrixEntry(rows.Count, term.Column, term.Value)));
        rows.Add((lower, upper));
    }

    private Lpcc Build() => Lpcc.FromMatrix(
        ProblemMatrix.FromEntries(rows.Count, columns.Count, entries),
        rows.Select(row => row.Lower),
        rows.Select(row => row.Upper),
        pairs,
        columns.Select(column => column.Cost),
        columns.Select(column => column.Lower),
        columns.Select(column => column.Upper));
}
