using LcpMilp.Tests.Optimisation;
using LcpMilp.Tests.Solving;
using LcpMilp.Tests.Transforms;

namespace LcpMilp.Tests.Sharing;

/// <summary>Seeded problems that outlast the first trial of <c>auto</c>, one kind for each search.</summary>
internal static class LongSearches
{
    public static TheoryData<string> Kinds => ["tree", "clauses", "meeting", "lpcc", "lifted", "quadratic"];

    /// <summary>Statements that today's transforms rewrite, and those of the first checkpoint format did not.</summary>
    public static TheoryData<string> Restated => ["rows", "blocks", "reported"];

    public static Problem Of(string kind, int seed) => kind switch
    {
        "tree" => StructuredProblems.Constrained(new Random(seed), 150),
        "clauses" => ThreeSat(new Random(seed), 190),
        "meeting" => MarketSplit.Of(equations: 5),
        "lpcc" => Conflicts(new Random(seed), 80, isQuadratic: false),

        // The cost is not that of the box QP, so the conditions themselves are searched.
        "tilted" => Of("lifted", seed) is Lpcc box
            ? new Transforms.Rewrite(box).WithCosts(j => box.Objective.Value[j] + (j == 0 ? 1 : 0)).Build()
            : null,
        "lifted" => new StructuredLpccs(new Random(seed)).BoxQp(25),
        "quadratic" => Conflicts(new Random(seed), 45, isQuadratic: true),
        "rows" => new Rewrite(((Lcp)Of("tree", seed)).AsMixed()).WithTwoSides().Build(),
        "long blocks" => new Rewrite((Lpcc)Of("lpcc", seed)).Append(Conflicts(new Random(seed), 40, isQuadratic: false)).WithCostRow(false).Build(),
        "blocks" => new Rewrite(Conflicts(new Random(seed), 65, isQuadratic: false)).Append(Conflicts(new Random(seed), 12, isQuadratic: false))
            .WithCostRow(isEquation: true).WithRow([(0, 1), (70, 1)], -1e20, 1e20).Build(),
        "reported" => new Rewrite((Lpcc)Of("quadratic", seed)).WithReport(new Random(seed)).WithRow([(0, 1), (1, 1)], -1e20, 1e20).Build(),
        _ => throw new ArgumentException("Unknown kind.", nameof(kind)),
    };

    /// <summary>Every choice of bits is a solution, but for those that break one row.</summary>
    public static Lcp ManySolutions(int bits) => StructuredProblems.Binaries(bits, [([.. Enumerable.Range(1, bits)], -bits)]);

    /// <summary>So many clauses of three literals that no assignment is left.</summary>
    private static Lcp ThreeSat(Random random, int variables)
    {
        (int[], int) Clause()
        {
            int[] weights = new int[variables];
            while (weights.Count(weight => weight != 0) < 3)
            {
                weights[random.Next(variables)] = random.Next(2) == 0 ? 1 : -1;
            }

            return (weights, weights.Count(weight => weight < 0) - 1);
        }

        return StructuredProblems.Binaries(variables, [.. Enumerable.Range(0, 9 * variables / 2).Select(_ => Clause())]);
    }

    /// <summary>Goods under a few capacities, of which a fifth of all pairs exclude each other.</summary>
    public static Lpcc Conflicts(Random random, int goods, bool isQuadratic)
    {
        const int rows = 4;
        var all = Enumerable.Range(0, goods);
        var problem = Lpcc.FromMatrix(
            ProblemMatrix.FromRows([.. Enumerable.Range(0, rows).Select(_ => Numbers(goods, _ => random.Next(1, 30)))]),
            null,
            Numbers(rows, _ => 40 * goods),
            [.. all.SelectMany(i => all.Where(j => j < i && random.Next(5) == 0).Select(j => new ComplementaryPair(i, j)))],
            Numbers(goods, _ => -random.Next(30, 40)),
            upper: Numbers(goods, _ => 10));
        var squares = ProblemMatrix.FromEntries(goods, goods, all.Select(j => new MatrixEntry(j, j, 1)));
        return isQuadratic ? problem.WithQuadratic(squares) : problem;
    }

    private static double[] Numbers(int count, Func<int, double> entry) => [.. Enumerable.Range(0, count).Select(entry)];
}
