using LcpMilp.Models;
using LcpMilp.Numerics;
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
    private readonly double[] cost;
    private readonly DualBound dualBound;

    /// <summary>Every linear program starts from the given vertex, which stays as it is.</summary>
    public LpBounds(Engine engine, Vertex start)
    {
        (this.engine, this.start) = (engine, start);
        trial = start.NewTwin();
        cost = new double[engine.System.Variables];
        dualBound = new DualBound(engine.System, cost, largestCost: 1);
    }

    /// <summary>Where the last program ended.</summary>
    public Vertex Vertex => trial;

    /// <summary>Tightens the bound opposite to the side.</summary>
    public void Limit(Side side, BoundPropagation bounds)
    {
        var partners = bounds.Implications.Of(side);
        double reach = Reach(side, partners);
        if (!partners.IsEmpty)
        {
            reach = Math.Max(reach, side.Sign * engine.System.Anchor(side));
        }

        bounds.Tighten(new Side(side.Code ^ 1), side.Sign * reach);
    }

    /// <summary>The most that a sum of columns times a sign can be. The vertex that the programs start from must be feasible.</summary>
    public double Most(ReadOnlySpan<Term> sum, double sign)
    {
        trial.CopyFrom(start);
        return Most(sum, sign, 0);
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

        int row = side.Variable - engine.System.Columns;
        return row < 0
            ? Most([new(side.Variable, 1)], side.Sign, 0)
            : Most(AffineForms.Row(engine.System.Matrix, row), side.Sign, engine.System.Constant[row]);
    }

    private double Most(ReadOnlySpan<Term> sum, double sign, double constant)
    {
        // Near one, the cost suits the simplex method's tolerances.
        double largest = 0, size = Math.Abs(constant) + Padding;
        foreach (var term in sum)
        {
            largest = Math.Max(largest, Math.Abs(term.Factor));
        }

        double unit = largest > 0 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        foreach (var (column, factor) in sum)
        {
            cost[column] = -sign * factor / unit;
        }

        double least = engine.Primal.Run(trial, cost) == LpStatus.Optimal ? unit * dualBound.At(trial) : double.NegativeInfinity;
        foreach (var (column, factor) in sum)
        {
            cost[column] = 0;
            size += Math.Abs(factor * trial.ValueOf(column));
        }

        return (sign * constant) - least + (Padding * size);
    }
}
