using LcpMilp.Quadratics;

namespace LcpMilp.Tests.Solving;

/// <summary>Singular problems that are built around a point, a ray or Farkas multipliers, so that their status is known at any size.</summary>
internal sealed class PlantedProblems(int seed)
{
    private readonly Random random = new(seed);
    private bool isTyped;

    public (Problem Problem, SolveStatus Status, double? Optimum) Next(string family)
    {
        int order = (int)(10 * Math.Pow(8, Math.Pow(random.NextDouble(), 2)));
        isTyped = random.Next(2) == 0;
        return family switch
        {
            "laplacian" => Singular(Laplacian(order), Fill(order, _ => 1.0)),
            "gram" when Direction(order) is var flat => Singular(Gram(Level(Digits(order, order), flat)), flat),
            "convex program" => Convex(order),
            "kkt" when Convex(order) is var (program, status, _) =>
                (KktConditions.AsMixedLcp(program), status == SolveStatus.Optimal ? SolveStatus.Solved : SolveStatus.Infeasible, null),
            _ => (Valley(Math.Min(order, 30), isCurved: family == "computed quadratic"), SolveStatus.Unbounded, null),
        };
    }

    /// <summary>A resting stack as a simulation states it: two loads, and the residue of the step before in every other row.</summary>
    public (Lcp Problem, double[] Point) NextResting(int order)
    {
        double[][] stiffness = Laplacian(order);
        stiffness[^1][^1] += 1;
        double[][] m = Fill(order, i => Fill(order, j => stiffness[i][j] * Math.PI * 1e-4));
        double[] load = Fill(order, i => i < 2 ? -0.1635 : 0.0);
        double[] point = [.. LcpSolver.Solve(Lcp.FromRows(m, load)).Z];
        return (Lcp.FromRows(m, Fill(order, i => load[i] + (Math.Pow(10, -random.Next(11, 17)) * (random.NextDouble() - 0.5)))), point);
    }

    public BimatrixGame NextGame(int strategies)
    {
        isTyped = random.Next(2) == 0;
        double share = random.Next(1, 8) / 10.0;
        double Payoff() => random.NextDouble() < share ? -1e9 : isTyped ? random.Next(100) / 10.0 : random.NextDouble();
        double[][] Payoffs() => Fill(strategies, _ => Fill(strategies, _ => Payoff()));
        return BimatrixGame.FromRows(Payoffs(), Payoffs());
    }

    private static T[] Fill<T>(int count, Func<int, T> next) => [.. Enumerable.Range(0, count).Select(next)];

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double[][] Transposed(double[][] rows) => Fill(rows[0].Length, j => Fill(rows.Length, i => rows[i][j]));

    private static double[][] Gram(double[][] factor) => Transposed(factor) is var columns ? Fill(columns.Length, i => Fill(columns.Length, j => Dot(columns[i], columns[j]))) : [];

    /// <summary>Changes the first entry, so that the product with a direction that starts with 1 is as given.</summary>
    private static double[] WithProduct(double[] row, double[] direction, double product) => [row[0] + product - Dot(row, direction), .. row[1..]];

    private static double[][] Level(double[][] rows, double[] direction) => Array.ConvertAll(rows, row => WithProduct(row, direction, 0));

    private double[] Digits(int count) => Fill(count, _ => random.Next(-9, 10) / 10.0);

    private double[][] Digits(int rows, int columns) => Fill(rows, _ => Digits(columns));

    private double[] Direction(int count) => Fill(count, j => j == 0 ? 1.0 : random.Next(4));

    /// <summary>Either the short decimals that were meant, or what floating point made of them.</summary>
    private double[] Written(double[] numbers) => isTyped ? Array.ConvertAll(numbers, number => Math.Round(number, 6)) : numbers;

    private double[][] Written(double[][] rows) => Array.ConvertAll(rows, Written);

    private (double[] First, double[] Second) Complementary(int count)
    {
        double[] signed = Fill(count, _ => (double)random.Next(-9, 10));
        return (Array.ConvertAll(signed, value => Math.Max(0, value)), Array.ConvertAll(signed, value => Math.Max(0, -value)));
    }

    private double[][] Laplacian(int order)
    {
        double[][] m = Fill(order, _ => new double[order]);
        for (int edge = 1; edge < 3 * order; edge++)
        {
            var (i, j) = edge < order ? (edge, edge - 1) : (random.Next(order), random.Next(order));
            double weight = i == j ? 0 : random.Next(1, 300) / 100.0;
            (m[i][j], m[j][i]) = (m[i][j] - weight, m[j][i] - weight);
            (m[i][i], m[j][j]) = (m[i][i] + weight, m[j][j] + weight);
        }

        return m;
    }

    private (Problem, SolveStatus, double?) Singular(double[][] m, double[] flat)
    {
        if (random.Next(3) > 0)
        {
            double size = random.Next(2) == 0 ? 10 : 1e4;
            return (Lcp.FromRows(Written(m), Written(WithProduct([.. Digits(m.Length).Select(digit => digit * size)], flat, -1))), SolveStatus.Infeasible, null);
        }

        var (z, w) = Complementary(m.Length);
        (z[0], w[0]) = (0, 1);
        return (Lcp.FromRows(Written(m), Written(Fill(m.Length, i => w[i] - Dot(m[i], z)))), SolveStatus.Solved, null);
    }

    private (Lpcc, SolveStatus, double?) Convex(int n)
    {
        int m = random.Next(2, n / 2);
        var status = new[] { SolveStatus.Optimal, SolveStatus.Unbounded, SolveStatus.Infeasible }[random.Next(3)];
        var ((x, reduced), (y, slack)) = (Complementary(n), Complementary(m));
        double[] ray = Direction(n), farkas = Direction(m);
        double[][] a = status switch
        {
            SolveStatus.Unbounded => Fill(m, _ => WithProduct(Digits(n), ray, random.Next(2))),
            SolveStatus.Infeasible => Transposed(Fill(n, _ => WithProduct(Digits(m), farkas, -random.Next(2)))),
            _ => Digits(m, n),
        };
        double[][] q = Gram(status == SolveStatus.Unbounded ? Level(Digits(n, n), ray) : Digits(n + 2, n)), columns = Transposed(a);
        double[] b = Fill(m, i => Dot(a[i], x) - slack[i]), cost = Fill(n, j => reduced[j] + Dot(columns[j], y) - Dot(q[j], x));
        b = status == SolveStatus.Infeasible ? WithProduct(b, farkas, 1) : b;
        cost = status == SolveStatus.Unbounded ? WithProduct(Digits(n), ray, -1) : cost;
        var program = Lpcc.FromMatrix(ProblemMatrix.FromRows(Written(a)), Written(b), Fill(m, _ => double.PositiveInfinity), [], objective: Written(cost));
        double optimum = Dot(cost, x) + (Dot(x, Fill(n, j => Dot(q[j], x))) / 2);
        return (program.WithQuadratic(ProblemMatrix.FromRows(Written(q))), status, status == SolveStatus.Optimal ? optimum : null);
    }

    /// <summary>Rows, or the factor of Q, that are level along a falling ray only to rounding.</summary>
    private Lpcc Valley(int n, bool isCurved)
    {
        double[] ray = Direction(n), x = Direction(n), scales = Fill(n, _ => isCurved ? Math.Pow(10, (2 * random.NextDouble()) - 1) : 1);
        double[] Projected(double[] row) => Fill(n, j => row[j] - (Dot(row, ray) * ray[j] / Dot(ray, ray)));
        double[][] Computed(int rows) => Fill(rows, _ => Projected(Fill(n, j => (random.NextDouble() - 0.5) * scales[j])));
        double[][] a = isCurved ? Fill(3, _ => WithProduct(Digits(n), ray, 1)) : Computed(random.Next(n / 2, 3 * n));
        bool[] isEquation = Fill(a.Length, _ => !isCurved && random.Next(3) == 0);
        var program = Lpcc.FromMatrix(
            ProblemMatrix.FromRows(a),
            Fill(a.Length, i => Dot(a[i], x) - (isEquation[i] ? 0 : 1)),
            Fill(a.Length, i => isEquation[i] ? Dot(a[i], x) : double.PositiveInfinity),
            [],
            objective: WithProduct(Digits(n), ray, -1));
        return isCurved ? program.WithQuadratic(ProblemMatrix.FromRows(Gram(Computed(n + 1)))) : program;
    }
}
