using LcpMilp.Certify;
using LcpMilp.Engines;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Solves a node's linear program from the basis at hand, and hands a complementary optimum to the incumbent. A node closes only
/// on a ray or a bound that holds for the matrix; what floating point cannot show goes to exact arithmetic.
/// </summary>
internal sealed class NodeSolver
{
    /// <summary>A step along a ray that is long enough to show which gaps it opens.</summary>
    private const double FarAlongRay = 1e3;

    private readonly Engine engine;
    private readonly Incumbent incumbent;
    private readonly Integrality integers;

    public NodeSolver(Engine engine, Incumbent incumbent, Integrality? integers = null)
    {
        this.integers = integers ?? Integrality.None;
        this.engine = engine;
        this.incumbent = incumbent;
        double[] cost = new double[engine.System.Variables];
        incumbent.System.Cost?.CopyTo(cost, 0);
        Cost = engine.Scaling.ScaleCost(cost, out double unit);
        CostUnit = unit;
        DualBound = new DualBound(engine.System, Cost);
    }

    /// <summary>The scaled cost, by variable.</summary>
    public double[] Cost { get; }

    /// <summary>Original cost = scaled cost × this.</summary>
    public double CostUnit { get; }

    public DualBound DualBound { get; }

    public double Cutoff => incumbent.Cutoff(CostUnit);

    /// <summary>The vertex's cost in original units, unchecked.</summary>
    public double ValueAt(Vertex vertex) => Objective.At(vertex, Cost) * CostUnit;

    /// <summary>A checked lower bound in original units.</summary>
    public double BoundAt(Vertex vertex) => DualBound.At(vertex) * CostUnit;

    /// <summary>Runs the dual simplex method until the cost passes the cutoff, at the longest.</summary>
    public LpStatus Reoptimise(Vertex vertex, long allowance = long.MaxValue) =>
        engine.Dual.Run(vertex, Cost, (Cutoff - ValueAt(vertex)) / CostUnit, allowance);

    public NodeResult Solve(Vertex vertex)
    {
        var status = Reoptimise(vertex);
        if (status == LpStatus.CutOff)
        {
            if (BoundAt(vertex) is var bound && bound >= Cutoff)
            {
                return new NodeResult(NodeKind.Closed, bound);
            }

            status = engine.Dual.Run(vertex, Cost);
        }

        if (status == LpStatus.Trouble || (status == LpStatus.Optimal && !engine.Dual.KeptCosts))
        {
            status = engine.Primal.Run(vertex, Cost);
        }

        if (Judge(vertex, status) is { } result)
        {
            return result;
        }

        vertex.Factorize();
        status = engine.Primal.Run(vertex, Cost);
        return Judge(vertex, status) ?? (status == LpStatus.Optimal ? Judge(vertex, engine.Dual.Polish(vertex, Cost)) : null) ?? Exactly(vertex);
    }

    private static NodeResult? Unbounded(ExactVerdict verdict)
    {
        static double[] Rounded(Rational[] values) => Array.ConvertAll(values, value => value.ToDouble());
        return verdict is { Values: { } point, Direction: { } ray }
            ? new NodeResult(NodeKind.Unbounded) { Endless = (Rounded(point), Rounded(ray)) }
            : null;
    }

    /// <summary>Null where the floating-point answer does not stand up.</summary>
    private NodeResult? Judge(Vertex vertex, LpStatus status) => status switch
    {
        LpStatus.Optimal => JudgeOptimum(vertex),
        LpStatus.Infeasible => NodeResult.Infeasible,
        LpStatus.Unbounded => JudgeRay(vertex),
        LpStatus.Stopped => new NodeResult(NodeKind.Stopped),
        _ => null,
    };

    private NodeResult? JudgeOptimum(Vertex vertex)
    {
        double bound = BoundAt(vertex);
        int worst = Violations.At(vertex).Worst;
        bool isFractional = integers.HasFraction(vertex);
        if (worst < 0 && !isFractional && bound < Cutoff)
        {
            engine.Accepted(vertex, incumbent);
        }

        if (bound >= Cutoff)
        {
            return new NodeResult(NodeKind.Closed, bound);
        }

        bool canBranch = isFractional || (worst >= 0 && Pieces.IsOpen(vertex, engine.System.Pairs[worst]));
        return canBranch && double.IsFinite(bound) && ValueAt(vertex) < Cutoff ? new NodeResult(NodeKind.Violated, bound, worst) : null;
    }

    /// <summary>
    /// Branches on a pair that the ray violates. A ray that violates none lies in one piece, which is then settled exactly,
    /// unless the data are noisy and it holds to rounding.
    /// </summary>
    private NodeResult? JudgeRay(Vertex vertex)
    {
        var (slot, direction) = engine.Primal.Ray;
        vertex.LoadColumn(slot);
        double Gap(Side side) => vertex.IsFixed(side) ? 0 : EdgeGap.After(vertex, side, slot, direction * FarAlongRay);
        var pairs = engine.System.Pairs;
        double[] violations = Array.ConvertAll(pairs, pair => Math.Min(Gap(pair.First), Gap(pair.Second)));
        if (violations.DefaultIfEmpty().Max() is > Tolerances.Feasibility and var largest)
        {
            return new NodeResult(NodeKind.Branch, Pair: Array.IndexOf(violations, largest));
        }

        if (engine.System.Rounding.IsNoisy && EdgeAsRay(vertex, slot, direction) is { } ray && engine.Accepted(vertex, incumbent) is not null)
        {
            double[] start = new double[ray.Length];
            vertex.Gather(start);
            return new NodeResult(NodeKind.Unbounded) { Endless = (start, ray) };
        }

        using var piece = vertex.NewTwin();
        Array.ForEach(Pieces.Nearest(engine.System, Gap), piece.Fix);
        return Unbounded(engine.SettleExactly(piece, Cost, CostUnit));
    }

    /// <summary>The loaded edge by variable, if the cost falls along it and no row leaves its bounds by more than rounding.</summary>
    private double[]? EdgeAsRay(Vertex vertex, int slot, double direction)
    {
        var system = engine.System;
        double[] ray = new double[system.Variables];
        ray[vertex.Tableau.Nonbasic[slot]] = direction;
        foreach (int row in vertex.Column.Places)
        {
            ray[vertex.Tableau.Basic[row]] = direction * vertex.Column.Values[row];
        }

        double noise = Rounding.Margin * Kernels.MagnitudeRange(ray).Most, fall = 0, terms = 0;
        for (int v = 0; v < ray.Length; v++)
        {
            var (rate, size) = v < system.Columns ? (ray[v], 0) : Residuals.Row(system.Matrix, v - system.Columns, 0, ray);
            ray[v] = Math.Abs(rate) <= (v < system.Columns ? noise : Rounding.Margin * size) ? 0 : rate;
            if (ray[v] != 0 && double.IsFinite(ray[v] > 0 ? vertex.Upper[v] : vertex.Lower[v]))
            {
                return null;
            }

            (fall, terms) = (fall - (Cost[v] * ray[v]), terms + Math.Abs(Cost[v] * ray[v]));
        }

        return fall > engine.Context.Tolerance * terms ? ray : null;
    }

    private NodeResult Exactly(Vertex vertex)
    {
        // While a pair is open, a node that is too dear for now is split, and the search goes on with other nodes.
        var system = engine.System;
        int open = Array.FindIndex(system.Pairs, candidate => Pieces.IsOpen(vertex, candidate));
        var verdict = open < 0 ? engine.SettleExactly(vertex, Cost, CostUnit) : engine.SettleInTurn(vertex, Cost, CostUnit);
        if (verdict.IsOverBudget)
        {
            return new NodeResult(NodeKind.Branch, Pair: open);
        }

        if (verdict.Values is not { } values)
        {
            return verdict.Ray is not null ? NodeResult.Infeasible : new NodeResult(engine.Context.ShouldStop() ? NodeKind.Stopped : NodeKind.Unsettled);
        }

        if (verdict.IsUnbounded)
        {
            return (open < 0 ? Unbounded(verdict) : null) ?? new NodeResult(NodeKind.Branch, Pair: open);
        }

        var least = Rational.FromDouble(0);
        for (int j = 0; j < system.Columns; j++)
        {
            double unit = engine.Scaling.Unit[j];
            least += Cost[j] == 0 ? 0 : Rational.AsWritten(Cost[j] * CostUnit / unit) * values[j].ScaleB(Math.ILogB(unit));
        }

        double bound = least.ToDouble();
        int violated = verdict.FirstViolated(system);
        if (violated < 0)
        {
            incumbent.Accepts(NodeVerdict.Rounded(engine, values));
        }

        // A complementary optimum stays unsettled if rounding it loses the check or the objective.
        int pair = violated >= 0 ? violated : open;
        return new NodeResult(bound >= Cutoff ? NodeKind.Closed : pair < 0 ? NodeKind.Unsettled : NodeKind.Branch, bound, pair);
    }
}
