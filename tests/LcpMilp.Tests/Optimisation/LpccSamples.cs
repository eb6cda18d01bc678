namespace LcpMilp.Tests.Optimisation;

/// <summary>LPCCs shaped like bilevel programs: each y is paired with the slack of an equation in y and two further variables.</summary>
internal static class LpccSamples
{
    /// <summary>Costs and slacks of either sign, and some bounded slacks, so that every outcome occurs.</summary>
    public static Lpcc WithSlacks(int seed, int pairs)
    {
        var random = new Random(seed);
        double[][] rows = Rows(random, pairs, slack: () => random.Next(1, 4) * ((2 * random.Next(2)) - 1));
        double[] levels = [.. rows.Select(_ => (double)random.Next(-4, 5))];
        double[] cost = [.. rows[0].Select((_, j) => j < pairs + 2 || random.Next(6) == 0 ? random.Next(-1, 4) : 0.0)];
        double[] upper = [.. cost.Select(_ => random.Next(4) == 0 ? random.Next(1, 5) : double.PositiveInfinity)];
        return Lpcc.FromMatrix(ProblemMatrix.FromRows(rows), levels, levels, Pairs(pairs), cost, upper: upper);
    }

    /// <summary>Built around a complementary point, with costs that are not negative, so it has an optimum.</summary>
    public static Lpcc Planted(int seed, int pairs)
    {
        var random = new Random(seed);
        double[][] rows = Rows(random, pairs, slack: () => -1);
        double[] point = new double[rows[0].Length];
        foreach (var (first, second) in Pairs(pairs))
        {
            point[random.Next(2) == 0 ? first : second] = random.Next(1, 10);
        }

        double[] levels = [.. rows.Select(row => row.Zip(point, (a, x) => a * x).Sum())];
        return Lpcc.FromMatrix(ProblemMatrix.FromRows(rows), levels, levels, Pairs(pairs), [.. point.Select((_, j) => j < pairs + 2 ? random.Next(10) : 0.0)]);
    }

    /// <summary>The same problem with rows and columns in units from 2⁻²⁰ to 2²⁰, and the objective times <paramref name="costUnit"/>.</summary>
    public static Lpcc Scaled(Lpcc problem, Random random, double costUnit)
    {
        double[] rows = [.. problem.RowLower.Select(_ => Math.ScaleB(1, random.Next(-20, 21)))];
        double[] columns = [.. problem.Lower.Select(_ => Math.ScaleB(1, random.Next(-20, 21)))];
        var entries = problem.Constraints.Entries.Select(entry => entry with { Value = entry.Value * rows[entry.Row] * columns[entry.Column] });
        return Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Length, columns.Length, entries),
            problem.RowLower.Select((bound, i) => bound * rows[i]),
            problem.RowUpper.Select((bound, i) => bound * rows[i]),
            problem.Pairs,
            problem.Objective?.Select((cost, j) => cost * columns[j] * costUnit),
            problem.Lower.Select((bound, j) => bound / columns[j]),
            problem.Upper.Select((bound, j) => bound / columns[j]));
    }

    private static IEnumerable<ComplementaryPair> Pairs(int count) => Enumerable.Range(2, count).Select(j => new ComplementaryPair(j, j + count));

    private static double[][] Rows(Random random, int pairs, Func<double> slack) =>
    [
        .. Enumerable.Range(0, pairs).Select(i =>
            Enumerable.Range(0, (2 * pairs) + 2).Select(j => j < pairs + 2 ? random.Next(-3, 4) : j == pairs + 2 + i ? slack() : 0).ToArray()),
    ];
}
