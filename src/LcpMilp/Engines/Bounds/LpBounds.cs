using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp.Engines;

/// <summary>
/// Tightens bounds by linear programs: how far can a variable get from a side, while the partners of that side hold?
/// Each bound is checked against the matrix. The vertex's system may have more rows than that of the bounds, such as cuts.
/// </summary>
internal sealed class LpBounds : IDisposable
{
    /// <summary>The share by which a bound is moved outward. It keeps the bound well clear of the vertices that attain it.</summary>
    private const double Padding = 1e-6;

    private readonly Engine engine;
    private readonly Vertex start;
    private readonly Vertex trial;
    private readonly BoundPropagation bounds;
    private readonly double[] cost;

    /// <summary>The same cost written in the columns, as the check needs it.</summary>
    private readonly double[] columnCost;
    private readonly DualBound dualBound;

    /// <summary>Every linear program starts from the given vertex, which stays as it is.</summary>
    public LpBounds(Engine engine, Vertex start, BoundPropagation bounds)
    {
        (this.engine, this.start, this.bounds) = (engine, start, bounds);
        trial = start.NewTwin();
        cost = new double[engine.System.Variables];
        columnCost = new double[cost.Length];
        dualBound = new DualBound(engine.System, columnCost);
    }

    /// <summary>Tightens the bound opposite to the side.</summary>
    public void Limit(Side side)
    {
        var partners = bounds.Implications.Of(side);
        double reach = Reach(side, partners);
        if (!partners.IsEmpty)
        {
            reach = Math.Max(reach, side.Sign * engine.System.Anchor(side));
        }

        bounds.Tighten(new Side(side.Code ^ 1), side.Sign * reach);
    }

    public void Dispose() => trial.Dispose();

    /// <summary>The most that the variable times the side's sign can be: minus infinity if the partners cannot hold.</summary>
    private double Reach(Side side, ReadOnlySpan<Side> partners)
    {
        trial.CopyFrom(start);
        foreach (var partner in partners)
        {
            if (trial.IsExcluded(partner))
            {
                return double.NegativeInfinity;
            }

            trial.Fix(partner);
        }

        var status = engine.Restore(trial);
        if (status != LpStatus.Optimal)
        {
            return status == LpStatus.Infeasible ? double.NegativeInfinity : double.PositiveInfinity;
        }

        cost[side.Variable] = -side.Sign;
        double reach = engine.Primal.Run(trial, cost) == LpStatus.Optimal ? CheckedReach(side) : double.PositiveInfinity;
        cost[side.Variable] = 0;
        return reach;
    }

    private double CheckedReach(Side side)
    {
        var system = engine.System;
        int row = side.Variable - system.Columns;
        var columns = row < 0 ? [side.Variable] : system.Matrix.ColumnsOf(row);
        var values = row < 0 ? [1] : system.Matrix.ValuesOf(row);
        double constant = row < 0 ? 0 : side.Sign * system.Constant[row], size = Math.Abs(constant) + Padding;
        for (int k = 0; k < columns.Length; k++)
        {
            columnCost[columns[k]] = -side.Sign * values[k];
            size += Math.Abs(values[k] * trial.ValueOf(columns[k]));
        }

        double reach = constant - dualBound.At(trial);
        columnCost.AsSpan().Clear();
        return reach + (Padding * size);
    }
}
