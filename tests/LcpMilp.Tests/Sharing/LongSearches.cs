using LcpMilp.Tests.Solving;

namespace LcpMilp.Tests.Sharing;

/// <summary>Seeded problems that outlast the first trial of <c>auto</c>, one kind for each search.</summary>
internal static class LongSearches
{
    public static TheoryData<string> Kinds => ["tree", "clauses", "meeting", "lpcc", "quadratic"];

    public static Problem Of(string kind, int seed) => kind switch
    {
        "tree" => StructuredProblems.Constrained(new Random(seed), 150),
        "clauses" => Pigeons(8),
        "meeting" => MarketSplit.Of(equations: 5),
        "lpcc" => Optimisation(new Random(seed), 70, isQuadratic: false),
        "quadratic" => Optimisation(new Random(seed), 40, isQuadratic: true),
        _ => throw new ArgumentException("Unknown kind.", nameof(kind)),
    };

    /// <summary>Every choice of bits is a solution, but for those that break one row.</summary>
    public static Lcp ManySolutions(int bits) => StructuredProblems.Binaries(bits, [([.. Enumerable.Range(1, bits)], -bits)]);

    private static Lcp Pigeons(int holes)
    {
        int[] Row(Func<int, int> weight) => [.. Enumerable.Range(0, holes * (holes + 1)).Select(weight)];
        return StructuredProblems.Binaries(holes * (holes + 1), [
            .. Enumerable.Range(0, holes + 1).Select(pigeon => (Row(j => j / holes == pigeon ? 1 : 0), -1)),
            .. Enumerable.Range(0, holes).Select(hole => (Row(j => j % holes == hole ? -1 : 0), 1))]);
    }

    /// <summary>Bounded pairs under dense rows, with costs that want both members of each.</summary>
    private static Lpcc Optimisation(Random random, int pairs, bool isQuadratic)
    {
        int n = 2 * pairs, rows = pairs / 2;
        double[][] a = [.. Enumerable.Range(0, rows).Select(_ => Numbers(n, _ => random.Next(-20, 31)))];
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows(a),
            null,
            Numbers(rows, _ => random.Next(100, 300)),
            Enumerable.Range(0, pairs).Select(k => new ComplementaryPair(2 * k, (2 * k) + 1)),
            Numbers(n, _ => -random.Next(20, 40)),
            upper: Numbers(n, _ => 10));
        return isQuadratic ? problem.WithQuadratic(ProblemMatrix.FromEntries(n, n, Enumerable.Range(0, n).Select(j => new MatrixEntry(j, j, 1)))) : problem;
    }

    private static double[] Numbers(int count, Func<int, double> entry) => [.. Enumerable.Range(0, count).Select(entry)];
}
