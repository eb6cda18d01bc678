using System.Numerics;

namespace LcpMilp.TestSupport;

/// <summary>The right answers to small problems, from every complementary cone in exact arithmetic. It shares no code with the product.</summary>
public static class BruteForce
{
    /// <summary>The status of an LCP, a mixed LCP, a GLCP or an LPCC.</summary>
    public static SolveStatus Status(Problem problem) =>
        problem is Lpcc { Objective: not null } lpcc ? Optimum(lpcc).Status : Run(problem, BruteForceSearch<long>.Status, BruteForceSearch<BigInteger>.Status);

    /// <summary>The status, with the least objective if that is <see cref="SolveStatus.Optimal"/>.</summary>
    public static (SolveStatus Status, double? Objective) Optimum(Lpcc problem)
    {
        var status = Run(problem, BruteForceSearch<long>.Status, BruteForceSearch<BigInteger>.Status);
        if (status != SolveStatus.Solved || problem.Objective is not { } objective)
        {
            return (status, null);
        }

        var cost = BruteForceModel.Integers([0, .. objective]);
        var minima = Run(problem, model => BruteForceSearch<long>.Minima(model, cost), model => BruteForceSearch<BigInteger>.Minima(model, cost));
        return minima.Contains(null) ? (SolveStatus.Unbounded, null) : (SolveStatus.Optimal, minima.Min(x => x.Zip(objective, (a, b) => a * b).Sum()));
    }

    /// <summary>The status and optimum with every number read as the shortest decimal that prints it.</summary>
    public static (SolveStatus Status, double? Objective) AsTyped(Problem problem)
    {
        var model = BruteForceModel.Of(problem, asTyped: true);
        var status = BruteForceSearch<BigInteger>.Status(model);
        if (status != SolveStatus.Solved || problem is not Lpcc { Objective: { } objective })
        {
            return (status, null);
        }

        var (cost, places) = BruteForceModel.Decimals([0, .. objective]);
        double least = BruteForceSearch<BigInteger>.Least(model, cost) / Math.Pow(10, places);
        return double.IsFinite(least) ? (SolveStatus.Optimal, least) : (SolveStatus.Unbounded, null);
    }

    /// <summary>Whether the linear constraints bound every variable. An empty set is bounded.</summary>
    public static bool IsBounded(Problem problem) => Run(problem, BruteForceSearch<long>.IsBounded, BruteForceSearch<BigInteger>.IsBounded);

    /// <summary>Whether there are finitely many complementary points, or none.</summary>
    public static bool HasFiniteSolutionSet(Problem problem) => Run(problem, BruteForceSearch<long>.IsFinite, BruteForceSearch<BigInteger>.IsFinite);

    /// <summary>Each vertex of a complementary piece, once. For an LCP these are the solutions that are vertices of K.</summary>
    public static IReadOnlyList<double[]> VertexSolutions(Problem problem) =>
        Run(problem, BruteForceSearch<long>.Vertices, BruteForceSearch<BigInteger>.Vertices);

    /// <summary>Every extreme equilibrium of a game with small integer payoffs, from the vertices of its best-response polytopes.</summary>
    public static IReadOnlyList<(double[] X, double[] Y)> Equilibria(BimatrixGame game)
    {
        int m = game.A.RowCount, n = game.A.ColumnCount;
        double lift = 1 + game.A.Entries.Concat(game.B.Entries).Select(entry => Math.Abs(entry.Value)).DefaultIfEmpty().Max();
        var entries = Enumerable.Range(0, m).SelectMany(i => Enumerable.Range(0, n).SelectMany(j =>
            new MatrixEntry[] { new(i, m + j, -game.A[i, j] - lift), new(m + j, i, -game.B[i, j] - lift) }));
        static double[] Normalised(double[] weights) => [.. weights.Select(weight => weight / weights.Sum())];
        var vertices = VertexSolutions(Lcp.FromEntries(entries, Enumerable.Repeat(1.0, m + n)));
        return [.. vertices.Where(z => z.Sum() > 0).Select(z => (Normalised(z[..m]), Normalised(z[m..])))];
    }

    private static T Run<T>(Problem problem, Func<BruteForceModel, T> inLongs, Func<BruteForceModel, T> inBigIntegers)
    {
        var model = BruteForceModel.Of(problem);
        try
        {
            return inLongs(model);
        }
        catch (OverflowException)
        {
            return inBigIntegers(model);
        }
    }
}
