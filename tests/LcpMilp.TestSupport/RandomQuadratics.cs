namespace LcpMilp.TestSupport;

/// <summary>Tiny LPCCs with quadratic objectives, among which every status occurs.</summary>
public static class RandomQuadratics
{
    /// <param name="seed">Chooses the problem.</param>
    /// <param name="isConvex">Whether Q is BᵀB, often of low rank, or any symmetric matrix.</param>
    /// <param name="withIntegers">Whether some variables are integers with bounds.</param>
    /// <param name="inTenths">Whether the data are decimals that doubles do not hold, with rows that are dependent as typed.</param>
    public static Lpcc Tiny(int seed, bool isConvex, bool withIntegers, bool inTenths)
    {
        var random = new Random(seed);
        int n = random.Next(2, 6), m = random.Next(3), reach = inTenths ? 9 : 3;
        double divisor = inTenths ? 10 : 1, infinity = double.PositiveInfinity;
        int Whole() => random.Next(4) == 0 ? 0 : random.Next(-reach, reach + 1);
        int[] Row() => [.. Enumerable.Range(0, n).Select(_ => Whole())];

        List<(int[] Entries, int Level)> rows = [.. Enumerable.Range(0, m).Select(_ => (Row(), 2 * Whole()))];
        if (m == 1 && random.Next(2) == 0)
        {
            rows.Add(([.. rows[0].Entries.Select(entry => 3 * entry)], 3 * rows[0].Level));
        }

        int[] kinds = [.. rows.Select(_ => random.Next(3))];
        int[] integers = [.. Enumerable.Range(0, n).Where(j => withIntegers && (j == 0 || random.Next(3) == 0))];
        bool IsBounded(int j, int oneIn) => integers.Contains(j) || random.Next(oneIn) == 0;
        double[] lower =
            [.. Enumerable.Range(0, n).Select(j => random.Next(2) == 0 ? 0 : IsBounded(j, 2) ? random.Next(-2, 2) : -infinity)];
        double[] upper = [.. Enumerable.Range(0, n).Select(j => IsBounded(j, 2) ? (divisor + random.Next(reach)) / divisor : infinity)];
        var pairs = Enumerable.Range(
            0, random.Next(4)).Select(_ => random.Next(n)).Select(j => new ComplementaryPair(j, (j + random.Next(1, n)) % n));

        int[][] factor = [.. Enumerable.Range(0, isConvex ? random.Next(1, n + 2) : n).Select(_ => Row())];
        int Entry(int i, int j) => isConvex ? factor.Sum(row => row[i] * row[j]) : factor[Math.Min(i, j)][Math.Max(i, j)];
        var places =
            Enumerable.Range(0, n).SelectMany(i => Enumerable.Range(0, n).Select(j => new MatrixEntry(i, j, Entry(i, j) / divisor)));
        var entries = rows.SelectMany((row, i) => row.Entries.Select((entry, j) => new MatrixEntry(i, j, entry / divisor)));
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Count, n, entries),
            rows.Select((row, i) => kinds[i] == 0 ? -infinity : row.Level / divisor),
            rows.Select((row, i) => kinds[i] == 1 ? infinity : row.Level / divisor),
            pairs,
            Row().Select(cost => 3 * cost / divisor),
            lower,
            upper);
        return problem.WithIntegers(integers).WithQuadratic(ProblemMatrix.FromEntries(n, n, places));
    }

    /// <summary>
    /// The same problem with its rows and continuous variables in units from 10⁻⁴ to 10⁴, and the objective in the one given.
    /// </summary>
    public static Lpcc InOtherUnits(Lpcc problem, int seed, double costUnit)
    {
        var random = new Random(seed);
        double Unit() => Math.Pow(10, random.Next(-4, 5));
        double[] rows = [.. problem.RowLower.Select(_ => Unit())];
        double[] columns = [.. problem.Lower.Select((_, j) => problem.Integers.Contains(j) ? 1 : Unit())];
        var entries =
            problem.Constraints.Entries.Select(entry => entry with { Value = entry.Value * rows[entry.Row] * columns[entry.Column] });
        var products = problem.Quadratic?.Entries.Select(
            entry => entry with { Value = entry.Value * columns[entry.Row] * columns[entry.Column] * costUnit });
        var linear = Lpcc.FromMatrix(
            ProblemMatrix.FromEntries(rows.Length, columns.Length, entries),
            problem.RowLower.Select((bound, i) => bound * rows[i]),
            problem.RowUpper.Select((bound, i) => bound * rows[i]),
            problem.Pairs,
            problem.Objective?.Select((cost, j) => cost * columns[j] * costUnit),
            problem.Lower.Select((bound, j) => bound / columns[j]),
            problem.Upper.Select((bound, j) => bound / columns[j]));
        return linear.WithIntegers(
            problem.Integers).WithQuadratic(ProblemMatrix.FromEntries(columns.Length, columns.Length, products ?? []));
    }
}
