using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Numerics;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Settles a problem in which a few leaders decide all else through a monotone LCP. Their range is cut into cells, on each of which one
/// basis gives the only solution. A cell closes if its corners all cost too much or all break one bound, and otherwise with its basis's
/// piece, as any node does. The cells grow as a power of the number of pairs, and a tree on the pairs grows exponentially.
/// </summary>
internal sealed class LeaderSweep(FollowerLcp follower, NodeLp pieces, long lastPivot)
{
    /// <summary>With three, the cells were more than the nodes of the tree.</summary>
    private const int MostLeaders = 2;
    private const int PivotsPerPair = 2000;

    /// <summary>A gap may be this negative in a cell. Cells are cut halfway there, and a centre is solved to a quarter of it.</summary>
    private const double Floor = -Tolerances.Feasibility / 10;

    /// <summary>A corner is no exact solution, so it must be beyond a bound or the cutoff by this much.</summary>
    private const double Clearly = 1e-5;

    private readonly SearchSystem search = pieces.Search;
    private readonly Stack<Cell> open = [];

    /// <summary>By side: how far all corners so far are beyond it.</summary>
    private readonly double[] excess = new double[2 * pieces.Search.System.Variables];
    private double bound = double.PositiveInfinity;

    /// <summary>A bound that closes the solved root, or null if its system is of another kind or the sweep was given up.</summary>
    public static double? Close(NodeLp root)
    {
        var search = root.Search;
        using var follower = search.Integers.Columns.Length == 0 ? FollowerLcp.Of(search, MostLeaders) : null;
        long lastPivot = search.Context.Pivots + ((long)PivotsPerPair * search.System.Pairs.Length);
        if (follower is null || !IsUniqueAtIncumbent(search, follower, lastPivot) || Range(root, follower.Leaders) is not { } box)
        {
            return null;
        }

        using var pieces = new NodeLp(search, Relaxation.Of(search.System), stream: 0);
        return new LeaderSweep(follower, pieces, lastPivot).Cover(box);
    }

    /// <summary>An optimum is where the follower is most likely to have a choice, so a sweep that must fail is mostly spared.</summary>
    private static bool IsUniqueAtIncumbent(SearchSystem search, FollowerLcp follower, long lastPivot)
    {
        if (search.Incumbent.Columns is not { } best)
        {
            return true;
        }

        double[] leaders = Array.ConvertAll(follower.Leaders, j => best[j] / search.Scaling.Unit[j]);
        return follower.SolveAt(leaders, Floor / 4, lastPivot) && follower.OnlySolutionAt(leaders) is not null;
    }

    /// <summary>
    /// A box around the leaders of all points that beat the incumbent, without its empty corners. Null if there is no box.
    /// </summary>
    private static Cell? Range(NodeLp lp, int[] leaders)
    {
        using var limited = lp.WithinCostLimit();
        using var programs = new LpBounds(limited.Engine, limited.Vertex);
        (double Least, double Most)[] ranges = Array.ConvertAll(leaders, j => (
            Math.Max(lp.Vertex.Lower[j], -programs.Most([new Term(j, 1)], -1)),
            Math.Min(lp.Vertex.Upper[j], programs.Most([new Term(j, 1)], 1))));
        if (!Array.TrueForAll(ranges, range => double.IsFinite(range.Most - range.Least)))
        {
            return null;
        }

        var cell = Cell.Box(ranges);
        double[] centre = cell.Centre;
        foreach (double[] corner in ranges.All(range => range.Least < range.Most) ? cell.Corners : [])
        {
            double[] normal = [.. corner.Select((x, k) => 1 / (x - centre[k]))];
            double reach = programs.Most([.. leaders.Select((j, k) => new Term(j, normal[k]))], 1);
            double Room(double[] point) => reach - point.Zip(normal, (x, n) => x * n).Sum();
            cell = Room(corner) < 0 && cell.Corners.Any(other => Room(other) >= 0) ? cell.Split(Room).Above : cell;
        }

        return cell;
    }

    private double? Cover(Cell box)
    {
        bool isFresh = false;
        for (open.Push(box); open.TryPop(out var cell);)
        {
            if (!search.Context.TryNode() || !follower.SolveAt(cell.Centre, Floor / 4, lastPivot))
            {
                return null;
            }

            cell = Trimmed(cell);
            if (BoundOn(cell) is { } least)
            {
                (bound, isFresh) = (Math.Min(bound, least), false);
            }
            else if (!isFresh && follower.TryRefresh())
            {
                isFresh = true;
                open.Push(cell);
            }
            else
            {
                return null;
            }
        }

        return bound;
    }

    /// <summary>The part of the cell where the basis is feasible. The other parts are left open.</summary>
    private Cell Trimmed(Cell cell)
    {
        double[] centre = cell.Centre;
        while (FirstGapToClose(cell, centre) is >= 0 and int pair)
        {
            (cell, var beyond) = cell.Split(leaders => follower.GapAt(pair, leaders) - (Floor / 2));
            open.Push(beyond);
        }

        return cell;
    }

    /// <summary>On the ways from the centre to the corners. That one is a facet of the basis's region, so no cut is wasted.</summary>
    private int FirstGapToClose(Cell cell, double[] centre)
    {
        var (first, nearest) = (-1, double.PositiveInfinity);
        foreach (double[] corner in cell.Corners)
        {
            for (int pair = 0; pair < search.System.Pairs.Length; pair++)
            {
                if (follower.GapAt(pair, corner) is < Floor and var end && follower.GapAt(pair, centre) is var start
                    && start / (start - end) < nearest)
                {
                    (first, nearest) = (pair, start / (start - end));
                }
            }
        }

        return first;
    }

    /// <summary>A bound that closes a cell where the basis is feasible, or null.</summary>
    private double? BoundOn(Cell cell)
    {
        var system = search.System;
        double least = double.PositiveInfinity;
        Array.Fill(excess, double.PositiveInfinity);
        foreach (double[] corner in cell.Corners)
        {
            if (follower.OnlySolutionAt(corner) is not { } point)
            {
                return null;
            }

            for (int v = 0; v < point.Length; v++)
            {
                excess[2 * v] = Fast.Min(excess[2 * v], system.Lower[v] - point[v]);
                excess[(2 * v) + 1] = Fast.Min(excess[(2 * v) + 1], point[v] - system.Upper[v]);
            }

            double cost = system.ObjectiveAt(point.AsSpan(0, system.Columns));
            least = Math.Min(least, (cost - (Clearly * (1 + Math.Abs(cost)))) * search.CostUnit);
        }

        return excess.Max() > Clearly ? double.PositiveInfinity : least >= pieces.Cutoff ? least : BoundOnPiece();
    }

    private double? BoundOnPiece()
    {
        Decisions Holding(Decisions? earlier, Side side) => new(earlier, BoundChange.Holding(search.System, side));
        var result = pieces.Load(follower.HeldSides.Aggregate((Decisions?)null, Holding)) ? pieces.Solve() : NodeResult.Infeasible;
        return result.Kind is NodeKind.Closed or NodeKind.Infeasible ? result.Bound : null;
    }
}
