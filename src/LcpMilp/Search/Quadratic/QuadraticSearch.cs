using LcpMilp.Models;
using LcpMilp.Numerics;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Search;

namespace LcpMilp.Quadratics;

/// <summary>
/// Branch and bound on a convex program: threads take the node with the lowest bound, dive below it, and now and then look for points.
/// </summary>
internal sealed class QuadraticSearch : IDisposable
{
    /// <summary>
    /// Moving the basis across the tree costs several nodes' pivots, so a thread stays in one subtree for this many branchings.
    /// </summary>
    private const int BranchingsNearby = 32;

    /// <summary>The search for points gets as many pivots as the tree until this many times the work that its last success took.</summary>
    private const double Patience = 8;

    /// <summary>Its share of the pivots after that.</summary>
    private const double LeastPointShare = 0.1;

    /// <summary>What an open node takes besides its path and a byte per variable.</summary>
    private const int NodeBytes = 32;

    private readonly QuadraticProgram program;
    private readonly ScaledProgram scaled;
    private readonly BestPoint best;
    private readonly SolveContext context;
    private readonly Func<PairedSystem, Tableau> newTableau;
    private readonly BestFirstTree<QuadraticNode> tree;
    private readonly GainHistory history;
    private readonly Worker first;

    public QuadraticSearch(
        QuadraticProgram program, ScaledProgram scaled, BestPoint best, Func<PairedSystem, Tableau> newTableau, SolveContext context)
    {
        (this.program, this.scaled, this.best, this.newTableau, this.context) = (program, scaled, best, newTableau, context);
        tree = new BestFirstTree<QuadraticNode>(context.MemoryLimit, program.System.Variables + NodeBytes, best.Report)
        {
            UsualDepth = (long)(program.System.Pairs.Length + scaled.Integers.Length) * context.Threads,
        };
        tree.Add(QuadraticNode.Root);
        history = new GainHistory(program.System.Variables);
        first = new Worker(this, context.FirstStream);
    }

    /// <summary>A lower bound on the scaled objective.</summary>
    public double Bound => tree.Bound;

    /// <summary>One that was known before the search.</summary>
    public double KnownBound { get; init; } = double.NegativeInfinity;

    /// <summary>Searches on this thread for about so many pivots. True if that ended the search.</summary>
    public bool Finishes(long pivots)
    {
        for (long last = first.Pivots + pivots; first.Pivots < last;)
        {
            if (!first.TryWork())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>What is left of the search, on all threads.</summary>
    public Stage AsStage()
    {
        void Dive(int thread)
        {
            using var other = thread > 0 ? new Worker(this, context.FirstStream + thread) : null;
            while ((other ?? first).TryWork())
            {
            }
        }

        int threads = tree.IsOver ? 1 : context.Threads;
        return tree.AsStage(new QuadraticNodeCodec(history, context), threads, Dive, Conclude) with { Best = best };
    }

    public void Dispose() => first.Dispose();

    private Outcome Conclude()
    {
        if (tree.Ending is { IsSettled: true } conclusion)
        {
            return conclusion;
        }

        if (tree.Ending is { } limit && tree.Bound < best.Cutoff)
        {
            return best.Attach(limit, Math.Max(tree.Bound, KnownBound));
        }

        if (tree.UnsettledBound < best.Cutoff)
        {
            return best.Attach(Outcome.Unknown(StopReason.NumericalTrouble), Math.Max(tree.Bound, KnownBound));
        }

        return best.Point is null ? Outcome.NoSolution : best.Attach(new Outcome(SolveStatus.Optimal), tree.Bound);
    }

    private sealed class Worker : IDisposable
    {
        private readonly QuadraticSearch search;
        private readonly QuadraticDiver diver;
        private readonly NeighbourhoodSearch neighbourhoods;
        private long dives;
        private long pointPivots;
        private long pivotsAtSuccess;

        public Worker(QuadraticSearch search, int stream)
        {
            this.search = search;
            var random = new SplitMix(((long)stream << 32) + search.context.Seed);
            var point = new KktPoint(search.program, search.newTableau);
            diver = new QuadraticDiver(point, search.scaled, search.best, search.history, random, search.context);
            neighbourhoods = new NeighbourhoodSearch(diver, search.scaled, search.best, random);
        }

        public long Pivots => diver.Solver.Pivots + dives;

        private bool OwesPoints =>
            pointPivots < (Pivots < Patience * pivotsAtSuccess || search.best.Point is null ? 0.5 : LeastPointShare) * Pivots;

        /// <summary>Works on one open node, and hands back what is left of it. False once the search is over.</summary>
        public bool TryWork()
        {
            var tree = search.tree;
            if (!tree.TryTake(out var node))
            {
                return false;
            }

            while (node.Path is not null && node.Bound < search.best.Cutoff && OwesPoints && !search.context.ShouldStop())
            {
                long before = Pivots;
                pivotsAtSuccess = neighbourhoods.TryImprove() ? Pivots : pivotsAtSuccess;
                pointPivots += Math.Max(BranchingsNearby, Pivots - before);
            }

            dives++;
            var nodes = new Stack<QuadraticNode>([node]);
            var report = diver.Explore(nodes, BranchingsNearby);
            if (report.Ending is { } ending)
            {
                tree.End(ending);
            }

            foreach (var left in nodes.Reverse())
            {
                tree.Add(left);
            }

            tree.LeaveUnsettled(report.Unsettled);
            tree.Finish(node, report.Closed);
            return true;
        }

        public void Dispose() => diver.Dispose();
    }
}
