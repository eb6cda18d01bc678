using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Engines;

/// <summary>
/// Solves the conditions of a linear program by the simplex method on the program itself, whose basis is a fraction of the size of M.
/// The smaller side gives the rows, and their multipliers are the reduced costs of the last vertex.
/// </summary>
internal sealed class SimplexRoute
{
    public const string Name = "simplex";

    private const double PivotsPerRow = 1.5;
    private const double Perturbation = 1e-7;
    private const double TurnedShare = 1e-3;
    private const double FarBound = 1e7;

    private readonly MixedLcp problem;

    /// <summary>The variable of the problem behind each column, and behind each row.</summary>
    private readonly List<int> columns = [];
    private readonly List<int> rows = [];

    public SimplexRoute(BalancedProblem balanced)
    {
        problem = balanced.Problem;
        sbyte[] signs = balanced.Structure.Signs;
        int rowSign = 2 * signs.AsSpan().Count((sbyte)-1) <= signs.Length ? -1 : 1;
        for (int i = 0; i < signs.Length; i++)
        {
            (signs[i] == rowSign ? rows : columns).Add(i);
        }
    }

    /// <summary>Roughly the nanoseconds that a run takes if the basis does not fill in.</summary>
    public double Estimate => PivotsPerRow * rows.Count * SparseTableau.NanosecondsPerVariable * problem.Order;

    /// <summary>A solution or a ray's multipliers, in balanced units and still to be checked; neither if the effort ran out.</summary>
    public (double[]? Point, double[]? Ray) Run(Budget budget, SolveContext context)
    {
        var (program, cost) = Restate();
        var engine = new Engine(Scaling.Of(program), context);
        var tableau = new SparseTableau(engine.System);
        using var vertex = new Vertex(engine.System, tableau);
        double[] scaledCost = engine.Scaling.ScaleCost(cost, out double costUnit);
        tableau.Budget = budget;
        tableau.KeepRowWeights(true);
        var status = engine.Dual.Run(vertex, MakeOptimal(engine, vertex, scaledCost));
        if (status is LpStatus.Optimal or LpStatus.Trouble)
        {
            tableau.KeepRowWeights(false);
            status = engine.Primal.Run(vertex, scaledCost);
        }

        return status switch
        {
            LpStatus.Optimal => (Solution(engine, vertex, scaledCost, costUnit), null),

            // A ray that was too close a call for the simplex method may hold once it is polished.
            LpStatus.Infeasible or LpStatus.Trouble => (null, RowRay(engine)),
            LpStatus.Unbounded => (null, ColumnRay(engine, vertex)),
            _ => (null, null),
        };
    }

    /// <summary>
    /// Moves each column to the bound that its cost prefers, and returns costs under which that first vertex is optimal: turned round
    /// where there is no such bound, and perturbed against ties.
    /// </summary>
    private static double[] MakeOptimal(Engine engine, Vertex vertex, double[] cost)
    {
        double[] changed = new double[cost.Length];
        var flips = new IndexedVector(vertex.Tableau.PaddedSlots);
        for (int j = 0; j < engine.System.Columns; j++)
        {
            double preferred = cost[j] < 0 ? vertex.Upper[j] : vertex.Lower[j];
            bool isReachable = Math.Abs(preferred - vertex.SlotValue[j]) < FarBound;
            if (isReachable && preferred != vertex.SlotValue[j])
            {
                flips.Append(j, preferred);
            }

            double sense = isReachable ? (cost[j] < 0 ? -1 : 1) : vertex.CanRise[j] - vertex.CanFall[j];
            double size = Math.Abs(cost[j]) * (isReachable ? 1 : TurnedShare);
            changed[j] = sense * (size + (Perturbation * (1 + size) * (1 + engine.Random.NextDouble())));
        }

        vertex.FlipAll(flips);
        return changed;
    }

    /// <summary>Where a multiplier is counted from.</summary>
    private double Origin(int i) =>
        double.IsFinite(problem.Lower[i]) ? problem.Lower[i] : double.IsFinite(problem.Upper[i]) ? problem.Upper[i] : 0;

    /// <summary>A multiplier with two bounds makes its row elastic: a further column mends it, at the price of their distance.</summary>
    private (PairedSystem Program, double[] Cost) Restate()
    {
        int[] place = new int[problem.Order];
        List<double> cost = [], lower = [], upper = [];
        foreach (int j in columns)
        {
            place[j] = cost.Count;
            cost.Add(problem.Q[j]);
            lower.Add(problem.Lower[j]);
            upper.Add(problem.Upper[j]);
        }

        var matrix = new MatrixBuilder(rows.Count, problem.M.NonzeroCount / 2);
        double[] constant = new double[rows.Count];
        for (int r = 0; r < rows.Count; r++)
        {
            int i = rows[r];
            for (int k = problem.M.RowStart[i]; k < problem.M.RowStart[i + 1]; k++)
            {
                matrix.Add(place[problem.M.Columns[k]], problem.M.Values[k]);
                cost[place[problem.M.Columns[k]]] -= Origin(i) * problem.M.Values[k];
            }

            if (double.IsFinite(problem.Upper[i] - problem.Lower[i]))
            {
                matrix.Add(cost.Count, 1);
                cost.Add(problem.Upper[i] - problem.Lower[i]);
                lower.Add(0);
                upper.Add(double.PositiveInfinity);
            }

            matrix.EndRow();
            constant[r] = problem.Q[i];
        }

        foreach (int i in rows)
        {
            bool hasLower = double.IsFinite(problem.Lower[i]), hasUpper = double.IsFinite(problem.Upper[i]);
            lower.Add(hasUpper && !hasLower ? double.NegativeInfinity : 0);
            upper.Add(hasLower ? double.PositiveInfinity : 0);
        }

        return (new PairedSystem(matrix.Build(cost.Count), constant, [.. lower], [.. upper], []), [.. cost]);
    }

    private double[] Solution(Engine engine, Vertex vertex, double[] cost, double costUnit)
    {
        var (system, unit) = (engine.System, engine.Scaling.Unit);
        double[] z = new double[problem.Order], reduced = new double[vertex.Tableau.PaddedSlots];
        vertex.Factorize();
        Simplex.ReducedCosts(vertex, cost, new IndexedVector(system.Rows), reduced);
        for (int c = 0; c < columns.Count; c++)
        {
            z[columns[c]] = vertex.ValueOf(c) * unit[c];
        }

        for (int r = 0; r < rows.Count; r++)
        {
            int variable = system.Columns + r, place = vertex.Tableau.Place[variable];
            z[rows[r]] = Origin(rows[r]) + (place < 0 ? reduced[~place] * costUnit / unit[variable] : 0);
        }

        for (int i = 0; i < z.Length; i++)
        {
            z[i] = Math.Clamp(z[i], problem.Lower[i], problem.Upper[i]) + 0.0;
        }

        return z;
    }

    private double[] RowRay(Engine engine)
    {
        double[] ray = new double[problem.Order];
        foreach (int r in engine.Farkas.Ray.Places)
        {
            ray[rows[r]] = engine.Farkas.Ray.Values[r] / engine.Scaling.Unit[engine.System.Columns + r];
        }

        return ray;
    }

    /// <summary>The edge along which the cost falls for ever contradicts the rows of the columns.</summary>
    private double[] ColumnRay(Engine engine, Vertex vertex)
    {
        var (slot, direction) = engine.Primal.Ray;
        double[] ray = new double[problem.Order];
        for (int c = 0; c < columns.Count; c++)
        {
            int place = vertex.Tableau.Place[c];
            double rate = place >= 0 ? vertex.Column.Values[place] : ~place == slot ? 1 : 0;
            ray[columns[c]] = direction * rate * engine.Scaling.Unit[c];
        }

        return ray;
    }
}
