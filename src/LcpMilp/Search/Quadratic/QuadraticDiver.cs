using LcpMilp.Numerics;

namespace LcpMilp.Quadratics;

/// <summary>What a dive left behind, besides open nodes.</summary>
/// <param name="Closed">A lower bound on the leaves that it settled.</param>
/// <param name="Unsettled">A lower bound on those that it could not.</param>
/// <param name="Ending">What ends the whole search, or null.</param>
internal readonly record struct DiveReport(double Closed, double Unsettled, Outcome? Ending);

/// <summary>One thread's depth-first search on the pairs and integers of a convex program, cheaper child first.</summary>
internal sealed class QuadraticDiver : IDisposable
{
    /// <summary>Integers without bounds allow a dive without end. One may overdraw its branchings by this many, and one per variable.</summary>
    private const int Overdraft = 64;

    private readonly Brancher brancher;
    private readonly NodeRelaxation relaxation;
    private readonly BestPoint best;
    private readonly SolveContext context;

    public QuadraticDiver(KktPoint point, ScaledProgram scaled, BestPoint best, GainHistory history, SplitMix random, SolveContext context)
    {
        (Point, this.best, this.context) = (point, best, context);
        Solver = new ActiveSet(point, context, random);
        brancher = new Brancher(point, scaled, history);
        relaxation = new NodeRelaxation(point, Solver, brancher, scaled, best, context);
    }

    public KktPoint Point { get; }

    public ActiveSet Solver { get; }

    /// <summary>Works off a stack of nodes until it is empty or the branchings are used up. What is left to search stays on it.</summary>
    public DiveReport Explore(Stack<QuadraticNode> nodes, int branchings)
    {
        var total = new DiveReport(double.PositiveInfinity, double.PositiveInfinity, null);
        bool isLoaded = false;
        while (total.Ending is null && branchings > (isLoaded ? -Overdraft - Point.Count : 0) && nodes.TryPop(out var node))
        {
            if (!isLoaded && node.Path?.Shortened(Point.Count) is { } path && path != node.Path)
            {
                node = node with { Path = path };
            }

            var report = node.Bound >= best.Cutoff ? new NodeReport(node.Bound) : Visit(node, isLoaded);
            double bound = Math.Max(node.Bound, report.Bound);
            isLoaded = report.Branch is not null;
            if (report.Branch is var (first, second))
            {
                var basis = Point.Save();
                nodes.Push(new QuadraticNode(new Restrictions(node.Path, second), bound, basis));
                nodes.Push(new QuadraticNode(new Restrictions(node.Path, first), bound, basis));
                branchings--;
            }
            else if (report.Ending is { IsSettled: false })
            {
                nodes.Push(node with { Bound = bound });
                total = total with { Ending = report.Ending };
            }
            else
            {
                double unsettled = report.IsUnsettled ? Math.Min(total.Unsettled, bound) : total.Unsettled;
                total = new DiveReport(Math.Min(total.Closed, bound), unsettled, report.Ending);
            }
        }

        return total;
    }

    /// <summary>Sets the bounds that these restrictions make, and moves to the basis, or starts afresh from the one at hand.</summary>
    public void Load(Restrictions? path, Hold[]? basis)
    {
        Point.Program.System.Lower.CopyTo(Point.Lower, 0);
        Point.Program.System.Upper.CopyTo(Point.Upper, 0);
        for (var link = path; link is not null; link = link.Earlier)
        {
            Apply(link.Last);
        }

        Point.Restore(basis ?? Point.Save());
    }

    public void Dispose() => Point.Dispose();

    /// <param name="node">The node.</param>
    /// <param name="isLoaded">Whether the point is still at the optimum of the node's parent.</param>
    private NodeReport Visit(QuadraticNode node, bool isLoaded)
    {
        if (!context.TryNode())
        {
            return new NodeReport(node.Bound) { Ending = context.Stopped };
        }

        if (!isLoaded)
        {
            Load(node.Path?.Earlier, node.Basis);
        }

        if (node.Path?.Last is not { } last)
        {
            var root = relaxation.Solve();
            return root.Bound is double.PositiveInfinity ? root with { Ending = Outcome.Infeasible } : root;
        }

        bool isUpwards = brancher.IsUpwards(last);
        Apply(last);
        if (Point.Lower[last.Variable] > Point.Upper[last.Variable])
        {
            return new NodeReport(double.PositiveInfinity);
        }

        var report = relaxation.Solve();
        brancher.Learn(last, isUpwards, Math.Min(report.Bound, best.Cutoff) - node.Bound);
        return report;
    }

    private void Apply(Restriction restriction)
    {
        int v = restriction.Variable;
        Point.Lower[v] = Math.Max(Point.Lower[v], restriction.Lower);
        Point.Upper[v] = Math.Min(Point.Upper[v], restriction.Upper);
    }
}
