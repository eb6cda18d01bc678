using LcpMilp.Certify;
using LcpMilp.Conflicts;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;

namespace LcpMilp.Explaining;

/// <summary>
/// Finds the variables that differ between solutions. If any of a set of variables can, so can a random combination of them all.
/// That is first pushed both ways on the piece of a known solution, and then a search asks for any solution in which it differs.
/// </summary>
internal sealed class Uniqueness
{
    /// <summary>Two values differ if they are this far apart, against their size or their variable's unit.</summary>
    private const double Different = 1e-6;

    /// <summary>A search asks for this much more of the combination, which is well clear of the tolerance of its rows.</summary>
    private const double Margin = 1e-5;

    private readonly ChoiceSystem system;
    private readonly double[] solution;
    private readonly bool[] varies;
    private readonly SplitMix random;
    private double[] sizes = [];

    /// <param name="stated">With an objective, only its optima count.</param>
    /// <param name="solution">The columns of a solution, or of an optimum.</param>
    /// <param name="ownColumns">How many leading columns are of interest.</param>
    /// <param name="seed">Of the combinations.</param>
    public Uniqueness(ChoiceSystem stated, double[] solution, int ownColumns, int seed) =>
        (system, this.solution, varies, random) = (AmongOptima(stated, solution), solution, new bool[ownColumns], new SplitMix(seed));

    public int[] Varying => Array.FindAll(Indices.Below(varies.Length), j => varies[j]);

    /// <summary>Marks what can differ on the piece of the solution.</summary>
    public void ExploreOwnPiece(SolveContext context) => ExplorePiece(solution, context);

    /// <summary>
    /// True if all variables that are not marked are the same in every solution. It returns early once it has marked more.
    /// </summary>
    public bool? SearchElsewhere(SolveContext context)
    {
        double[] weights = Combination();
        foreach (double sign in weights.AsSpan().ContainsAnyExcept(0) ? [1, -1] : Array.Empty<double>())
        {
            (int, double)[] terms = [.. weights.Index().Where(term => term.Item != 0).Select(term => (term.Index, sign * term.Item))];
            var apart = WithRows(system, [(terms, ValueAt(terms, solution) + Margin, double.PositiveInfinity)]);
            var decision = Decider.Decide(apart, context);
            if (decision.Point?[..solution.Length] is { } other)
            {
                varies[terms.MaxBy(term => Math.Abs(other[term.Item1] - solution[term.Item1]) / sizes[term.Item1]).Item1] = true;
                Mark(other);
                ExplorePiece(other, context);
                return false;
            }

            if (decision.IsOpen)
            {
                return null;
            }
        }

        return true;
    }

    private static double ValueAt(IEnumerable<(int Column, double Factor)> terms, double[] x) =>
        terms.Sum(term => term.Factor * x[term.Column]);

    /// <summary>Points with the same Qx and no more cᵀx are optima too. On a convex piece they are all of them.</summary>
    private static ChoiceSystem AmongOptima(ChoiceSystem stated, double[] x)
    {
        List<((int, double)[], double, double)> rows = [];
        if (stated.Linear.Cost is { } cost)
        {
            (int, double)[] terms = [.. cost.Index().Where(term => term.Item != 0)];
            rows.Add((terms, double.NegativeInfinity, ValueAt(terms, x)));
        }

        for (int j = 0; j < stated.Linear.Quadratic?.RowCount; j++)
        {
            (int, double)[] terms = [.. LpccDraft.Terms(stated.Linear.Quadratic, j)];
            rows.AddRange(terms.Length > 0 ? [(terms, ValueAt(terms, x), ValueAt(terms, x))] : []);
        }

        return WithRows(stated, rows);
    }

    private static ChoiceSystem WithRows(ChoiceSystem system, List<((int Column, double Factor)[] Terms, double Lower, double Upper)> rows)
    {
        var linear = system.Linear;
        var added = rows.SelectMany((row, k) => row.Terms.Select(term => new MatrixEntry(linear.Rows + k, term.Column, term.Factor)));
        var extended = new PairedSystem(
            rows.Count == 0
                ? linear.Matrix : ProblemMatrix.FromEntries(linear.Rows + rows.Count, linear.Columns, linear.Matrix.Entries.Concat(added)),
            [.. linear.Constant, .. new double[rows.Count]],
            [.. linear.Lower, .. rows.Select(row => row.Lower)],
            [.. linear.Upper, .. rows.Select(row => row.Upper)],
            []);
        return system with { Linear = extended with { Integers = linear.Integers } };
    }

    /// <summary>By column: a random weight for each that is not marked yet.</summary>
    private double[] Combination() =>
        [.. varies.Select((isMarked, j) => isMarked ? 0 : (random.NextDouble() < 0.5 ? -1 : 1) * (1 + random.NextDouble()) / sizes[j])];

    private bool Mark(double[] other)
    {
        int[] more =
            Array.FindAll(Indices.Below(varies.Length), j => !varies[j] && Math.Abs(other[j] - solution[j]) > Different * sizes[j]);
        Array.ForEach(more, j => varies[j] = true);
        return more.Length > 0;
    }

    private void ExplorePiece(double[] point, SolveContext context)
    {
        var linear = system.Linear;
        double[] values =
            [.. point, .. Enumerable.Range(0, linear.Rows).Select(i => Residuals.Row(linear.Matrix, i, linear.Constant[i], point).Value)];
        var piece = system.PieceAt(values);
        var region = new Region(piece, context);
        var (engine, vertex, check) = (region.Engine, region.Vertex, new AnswerCheck(piece, context));
        sizes = sizes.Length > 0 ? sizes : [.. solution.Select((value, j) => Math.Max(Math.Abs(value), region.Unit[j]))];

        // A box keeps the piece bounded.
        for (int j = 0; j < linear.Columns; j++)
        {
            region.TryNarrow(new Limit(j, IsUpper: true, point[j] + (2 * sizes[j])));
            region.TryNarrow(new Limit(j, IsUpper: false, point[j] - (2 * sizes[j])));
        }

        double[] scaled = [.. values.Select((value, v) => value / region.Unit[v])];
        vertex.Rebase(
            [.. scaled.Select((value, v) => Math.Min(value - vertex.Lower[v], vertex.Upper[v] - value) > Tolerances.Feasibility)], scaled);
        bool Finds(double[] weights) => engine.Primal.Run(vertex, engine.Scaling.ScaleCost(weights, out _)) == LpStatus.Optimal
            && engine.Accepted(vertex, check) is { } other
            && Mark(other);

        for (bool goesOn = engine.Restore(vertex) == LpStatus.Optimal; goesOn && varies.Contains(false);)
        {
            double[] weights = Combination();
            goesOn = Finds(weights) | Finds(Array.ConvertAll(weights, weight => -weight));
        }
    }
}
