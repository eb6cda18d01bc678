using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>Propagates a solved node's bounds, together with what the incumbent and the reduced costs say.</summary>
internal sealed class NodeBounds(SearchSystem search)
{
    private const int Rounds = 4;

    /// <summary>Roughly the nanoseconds for each term that is read.</summary>
    private const double TermEffort = 3;

    /// <summary>Propagation gets this share of the work, and up to the second one more while it closes or changes nodes.</summary>
    private const double LeastShare = 0.02;
    private const double EarnedShare = 1;
    private const double PivotsPerNode = 10;
    private const double Memory = 0.9;

    /// <summary>Roughly the nanoseconds after which a pass of linear programs ends.</summary>
    private const double MostProgramEffort = 1e9;

    /// <summary>A sparse tableau has no edge lengths for the primal simplex method, so its programs give less for the time.</summary>
    private const double MostSparseEffort = 3e8;

    private double credit;
    private double success = 0.5;
    private BoundPropagation? bounds;

    public BoundPropagation Bounds => bounds ??= search.NewPropagation();

    /// <summary>Leaves the node's bounds in <see cref="Bounds"/>. False if it holds no solution that beats the incumbent.</summary>
    public bool Propagate(NodeProgram program)
    {
        Bounds.Reset(program.Point.Lower, program.Point.Upper);
        Bounds.CostLimit = search.CostLimit;
        program.NarrowByMultipliers(Bounds);
        return Bounds.Run(Rounds);
    }

    /// <summary>
    /// After <see cref="Propagate"/>, bounds the gap of each side in an open pair, and each free column that a pair's row uses, by a linear
    /// program over the points that beat the incumbent. False if the node holds no such solution.
    /// </summary>
    public bool TightenByPrograms(NodeLp lp)
    {
        using var limited = lp.WithinCostLimit();
        using var programs = new LpBounds(limited.Engine, limited.Vertex);
        double effort = lp.Vertex.Tableau is DenseTableau ? MostProgramEffort : MostSparseEffort;
        long last = search.Context.Pivots + (long)(effort / lp.PivotEffort);
        foreach (var side in SidesToLimit(lp.Vertex))
        {
            if (Bounds.Lower[side.Variable] < Bounds.Upper[side.Variable] && search.Context.Pivots < last && !search.Context.ShouldStop())
            {
                programs.Limit(side, Bounds);
            }
        }

        return Bounds.Run(Rounds);
    }

    /// <summary>
    /// From time to time, gives the point the fixings and integer bounds that follow, and adds them to the decisions.
    /// False if the node holds no solution that beats the incumbent.
    /// </summary>
    public bool Narrow(NodeProgram program, ref Decisions? decisions, out bool moved)
    {
        moved = false;
        credit = Math.Min(0, credit) + ((LeastShare + (EarnedShare * success)) * PivotsPerNode * program.PivotEffort);
        if (credit < 0 && !search.Settings.ForcesCuts)
        {
            return true;
        }

        long before = Bounds.Work;
        bool isPossible = Propagate(program);
        credit -= (TermEffort * (Bounds.Work - before)) + program.PivotEffort;
        success *= Memory;
        if (!isPossible)
        {
            success += 1 - Memory;
            return false;
        }

        var (point, earlier) = (program.Point, decisions);
        for (int code = 0; code < 2 * search.System.Variables; code++)
        {
            var side = new Side(code);
            int v = side.Variable;
            bool matters = search.Integers.StepOf(v) > 0
                || (Bounds.Lower[v] == Bounds.Upper[v] && !search.Implications.Of(new Side(code ^ 1)).IsEmpty);
            if (matters && Bounds.BoundOn(side) != (side.IsUpper ? point.Upper : point.Lower)[v])
            {
                moved |= side.Sign * (Bounds.BoundOn(side) - point.ValueOf(v)) > 0;
                decisions = new Decisions(decisions, new BoundChange(side, Bounds.BoundOn(side)));
                NodeProgram.TryApply(point, decisions.Change);
            }
        }

        success += (1 - Memory) * (moved ? 0.3 : decisions != earlier ? 0.05 : 0);
        return true;
    }

    private IEnumerable<Side> SidesToLimit(Vertex vertex)
    {
        var system = search.System;
        Side[] sides = [.. system.Pairs.Where(pair => Pieces.IsOpen(vertex, pair))
            .SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
        var unbounded = sides.Where(side => side.Variable >= system.Columns)
            .SelectMany(side => system.Matrix.ColumnsOf(side.Variable - system.Columns).ToArray())
            .Distinct()
            .SelectMany(j => new[] { Side.Lower(j), Side.Upper(j) })
            .Where(side => search.Implications.Of(side).IsEmpty && double.IsInfinity(Bounds.BoundOn(new Side(side.Code ^ 1))));
        return sides.Concat(unbounded);
    }
}
