using LcpMilp.Enumeration;
using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>One thread of branch and bound. It takes the open node with the lowest bound, and searches below it depth first for a while, cheaper child first.</summary>
internal sealed class Diver : IDisposable
{
    /// <summary>The local search runs at the root, and then after ever longer stretches of branching.</summary>
    private const double SearchGrowth = 1.25;
    private const int ShortestStretch = 10;

    /// <summary>Moving the basis across the tree costs several nodes' pivots, so the search stays in one subtree for this many branchings.</summary>
    private const int BranchingsNearby = 64;

    private readonly Engine engine;
    private readonly SearchTree tree;
    private readonly Incumbent incumbent;
    private readonly PseudoCosts pseudoCosts;
    private readonly NodeSolver solver;
    private readonly StrongBranching branching;
    private readonly LocalSearch localSearch;
    private readonly Vertex vertex;
    private readonly Vertex spare;
    private readonly List<OpenNode> nearby = [];

    /// <summary>The sides that the vertex has fixed.</summary>
    private Fixing? held;
    private long branchings;
    private double nextSearch;

    public Diver(Engine engine, SearchTree tree, Incumbent incumbent, PseudoCosts pseudoCosts, Tableau tableau)
    {
        this.engine = engine;
        this.tree = tree;
        this.incumbent = incumbent;
        this.pseudoCosts = pseudoCosts;
        vertex = new Vertex(engine.System, tableau);
        spare = vertex.NewTwin();
        solver = new NodeSolver(engine, incumbent);
        branching = new StrongBranching(engine, solver, pseudoCosts, spare);
        localSearch = new LocalSearch(engine, solver, incumbent, spare);
    }

    public double Cutoff => solver.Cutoff;

    /// <summary>Works on one open node, and hands back what is left of it. False once the search is over.</summary>
    public bool TryDive()
    {
        if (!tree.TryTake(out var node))
        {
            return false;
        }

        double closed = double.PositiveInfinity;
        nearby.Add(node);
        for (long last = branchings + BranchingsNearby; nearby.Count > 0 && branchings < last && !tree.HasEnded;)
        {
            var next = nearby[^1];
            nearby.RemoveAt(nearby.Count - 1);
            closed = Math.Min(closed, next.Bound >= solver.Cutoff ? next.Bound : Dive(next));
        }

        nearby.ForEach(tree.Add);
        nearby.Clear();
        tree.Finish(node, closed);
        return true;
    }

    public void Dispose()
    {
        vertex.Dispose();
        spare.Dispose();
    }

    /// <summary>Follows the cheaper child down until one closes. Returns a lower bound on all of the node that was not put aside.</summary>
    private double Dive(OpenNode node)
    {
        Load(node);
        var (bound, step, dropped) = (node.Bound, node.Step, double.PositiveInfinity);
        while (true)
        {
            var result = Visit(step);
            bound = Math.Max(bound, result.Bound);
            if (result.Kind is not (NodeKind.Violated or NodeKind.Branch))
            {
                Record(result.Kind, bound);
                return Math.Min(bound, dropped);
            }

            var (cheaper, dearer) = result.Kind == NodeKind.Violated ? Choose() : Blindly(engine.System.Pairs[result.Pair]);
            branchings++;
            if (dearer.Bound >= solver.Cutoff)
            {
                dropped = Math.Min(dropped, dearer.Bound);
            }
            else
            {
                nearby.Add(new OpenNode(new Fixing(held, dearer.Step.Side), new SavedBasis(vertex), bound, dearer.Step));
            }

            step = cheaper.Step;
            vertex.Fix(cheaper.Step.Side);
            held = new Fixing(held, cheaper.Step.Side);
        }
    }

    /// <summary>Children from which the pseudo-costs learn nothing.</summary>
    private static (Child, Child) Blindly(Pair pair) =>
        (new Child(new BranchStep(pair.First, double.NaN, 0), 0), new Child(new BranchStep(pair.Second, double.NaN, 0), 0));

    private void Load(OpenNode node)
    {
        Fixing.Switch(vertex, held, node.Fixed);
        held = node.Fixed;
        if (node.Basis is { } basis)
        {
            engine.Load(vertex, basis);
        }
    }

    private NodeResult Visit(BranchStep? step)
    {
        if (tree.HasEnded || !engine.Context.TryNode())
        {
            return new NodeResult(NodeKind.Stopped);
        }

        double best = incumbent.Value;
        var result = solver.Solve(vertex);
        if (step is { } taken && result.Kind is NodeKind.Violated or NodeKind.Closed)
        {
            pseudoCosts.Learn(taken, result.Bound);
        }

        if (result.Kind == NodeKind.Closed && incumbent.Value < best && Violations.At(vertex).Count == 0)
        {
            localSearch.Improve(vertex);
        }

        return result;
    }

    private (Child Cheaper, Child Dearer) Choose()
    {
        if (branchings >= nextSearch)
        {
            nextSearch = (nextSearch * SearchGrowth) + ShortestStretch;
            localSearch.From(vertex);
        }

        return branching.Choose(vertex);
    }

    private void Record(NodeKind kind, double bound)
    {
        switch (kind)
        {
            case NodeKind.Infeasible when held is null:
                tree.End(Outcome.Infeasible);
                break;
            case NodeKind.Unbounded:
                tree.End(new Outcome(SolveStatus.Unbounded));
                break;
            case NodeKind.Stopped:
                tree.End(engine.Context.Stopped);
                break;
            case NodeKind.Unsettled:
                tree.LeaveUnsettled(bound);
                break;
        }
    }
}
