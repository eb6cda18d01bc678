using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>
/// The rays of an LPCC: a point x, and a direction d that no bound stops and along which each pair keeps a side.
/// The first n variables are x, the next n are d, and each member of a pair is paired through x + d.
/// </summary>
internal sealed class RayProblem
{
    /// <summary>An entry of a direction this small against the largest is noise.</summary>
    private const double Noise = 1e-14;

    private const int MostDenseOrder = 1000;

    private readonly Lpcc problem;
    private readonly int n;

    /// <param name="problem">The problem.</param>
    /// <param name="longest">A bound on the entries of d.</param>
    /// <param name="start">The point x, or null to leave it open.</param>
    public RayProblem(Lpcc problem, double longest, double[]? start = null)
    {
        (this.problem, n) = (problem, problem.VariableCount);
        int[] members = [.. problem.Pairs.SelectMany(pair => new[] { pair.First, pair.Second }).Distinct().Order()];
        double LowerOf(int j) =>
            Array.BinarySearch(members, j) >= 0 && problem.Upper[j] >= 0 ? Math.Max(0, problem.Lower[j]) : problem.Lower[j];
        for (int j = 0; j < n; j++)
        {
            Draft.AddVariable(start?[j] ?? LowerOf(j), start?[j] ?? problem.Upper[j]);
        }

        for (int j = 0; j < n; j++)
        {
            Draft.AddVariable(Math.Max(-longest, Recede(LowerOf(j))), Math.Min(longest, Recede(problem.Upper[j])));
        }

        for (int i = 0; i < problem.RowLower.Length; i++)
        {
            Draft.AddRow(LpccDraft.Terms(problem.Constraints, i, n), Recede(problem.RowLower[i]), Recede(problem.RowUpper[i]));
            if (start is null)
            {
                Draft.AddRow(LpccDraft.Terms(problem.Constraints, i), problem.RowLower[i], problem.RowUpper[i]);
            }
        }

        var sums = members.ToDictionary(j => j, j => Draft.AddGap([(j, 1), (n + j, 1)], 0));
        Draft.Pairs.AddRange(problem.Pairs.Select(pair => new ComplementaryPair(sums[pair.First], sums[pair.Second])));
    }

    /// <summary>The problem so far, with no costs.</summary>
    public LpccDraft Draft { get; } = new();

    /// <summary>
    /// A ray along which the objective is linear and falls, as an unbounded outcome; otherwise what the search for one ended with.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="start">A point to try first, or null.</param>
    /// <param name="solve">Solves a GLCP.</param>
    /// <param name="context">The limits.</param>
    public static Outcome FindFalling(Lpcc problem, double[]? start, Func<Lpcc, Outcome> solve, SolveContext context)
    {
        var rays = new RayProblem(problem, double.PositiveInfinity, start);
        int n = problem.VariableCount;
        rays.Draft.AddRow(problem.Objective!.Value.Select((cost, j) => (n + j, cost)), double.NegativeInfinity, -1);
        foreach (int j in problem.Quadratic is null ? [] : SpanningRows(problem.Quadratic, context))
        {
            rays.Draft.AddRow(LpccDraft.Terms(problem.Quadratic!, j, n), 0, 0);
        }

        var outcome = solve(rays.Draft.Build().WithLinearObjective(null).WithIntegers(start is null ? problem.Integers : []));
        if (outcome.Point is { } point)
        {
            return rays.Read(point);
        }

        return start is not null && outcome.IsSettled ? FindFalling(problem, null, solve, context) : outcome;
    }

    /// <summary>The claim that a point of the draft makes.</summary>
    public Outcome Read(double[] point)
    {
        double[] x = point[..n], ray = point[n..(2 * n)];
        double largest = ray.Select(Math.Abs).Append(0).Max();
        foreach (var (first, second) in problem.Pairs)
        {
            int zero = x[first] + ray[first] <= x[second] + ray[second] ? first : second;
            (x[zero], ray[zero]) = (0, 0);
        }

        return Outcome.Unbounded(x, Array.ConvertAll(ray, entry => Math.Abs(entry) <= Noise * largest ? 0 : entry));
    }

    /// <summary>Rounding makes dependent rows independent, and then no direction would be flat in all of them.</summary>
    private static IEnumerable<int> SpanningRows(ProblemMatrix quadratic, SolveContext context)
    {
        int order = quadratic.RowCount;
        if (order > MostDenseOrder)
        {
            return Indices.Below(order);
        }

        double[][] dense = Dense.Zeros(order, order);
        foreach (var (row, column, value) in quadratic.Entries)
        {
            dense[row][column] = value;
        }

        double[] diagonal = [.. dense.Select((row, i) => Math.Abs(row[i]))];
        return SemidefiniteFactor.Of(dense, diagonal, context)?.Pivots ?? Indices.Below(order);
    }

    private static double Recede(double bound) => double.IsFinite(bound) ? 0 : bound;
}
