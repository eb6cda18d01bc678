using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Transforms;

namespace LcpMilp.Enumeration;

/// <summary>
/// The enumerative method on the quadratic program. At each node it reaches a vertex from the parent's basis, descends by MRG,
/// and branches on the largest product. The open node with the fewest violated pairs, then the smallest sum, goes next.
/// </summary>
internal sealed class Enqp : IDisposable
{
    private readonly Engine engine;
    private readonly IPointCheck check;
    private readonly ReducedGradient descent;
    private readonly OpenNodes<Node> open;

    // Two tableaus serve the whole tree. They hold the last two children, one of which is usually the next node.
    private NodeVertex current;
    private NodeVertex? spare;
    private bool leftUnsettled;

    /// <summary>Takes over the vertex to start from.</summary>
    public Enqp(Engine engine, Vertex start, IPointCheck check)
    {
        this.engine = engine;
        this.check = check;
        descent = new ReducedGradient(engine);
        current = new NodeVertex(start);
        open = new OpenNodes<Node>(engine.Context.MemoryLimit, SavedBasis.Bytes(engine.System) + (2 * Fixing.Bytes));
    }

    /// <summary>The vertex of the solution, once there is one.</summary>
    public Vertex Vertex => current.Vertex;

    public static Outcome Solve(PairedSystem system, IPointCheck check, SolveContext context)
    {
        var engine = new Engine(Scaling.Of(system), context);
        using var search = new Enqp(engine, new Vertex(engine.System), check);
        var outcome = search.Start() ?? search.Continue(long.MaxValue) ?? context.Stopped;

        // The root may have been feasible only within the tolerance.
        bool isEmpty = outcome.Status == SolveStatus.NoSolution && new LinearProgram(system, context).DecideFeasibility() == LpStatus.Infeasible;
        return isEmpty ? Outcome.Infeasible : outcome;
    }

    /// <summary>Works on the root. Null if the search must go on.</summary>
    public Outcome? Start()
    {
        var verdict = Visit(current);
        return verdict.Fate is NodeFate.Branch or NodeFate.Waiting ? null : verdict.AtRoot(engine.Context);
    }

    /// <summary>Branches on up to this many nodes. Null if the search must go on.</summary>
    public Outcome? Continue(long nodes)
    {
        for (; nodes > 0; nodes--)
        {
            if (!open.TryTake(out var node))
            {
                return NodeVerdict.Exhausted(leftUnsettled);
            }

            Load(node);
            if (node.Pair < 0)
            {
                if (Concluded(Visit(current)) is { } late)
                {
                    return late;
                }

                continue;
            }

            spare ??= new NodeVertex(current.Vertex.NewTwin());
            spare.CopyFrom(current);
            var (first, second) = engine.System.Pairs[node.Pair];
            if (current.Vertex.Gap(second) < current.Vertex.Gap(first))
            {
                (first, second) = (second, first);
            }

            if (VisitChild(first) is { } outcome)
            {
                return outcome;
            }

            (current, spare) = (spare, current);
            if (VisitChild(second) is { } other)
            {
                return other;
            }
        }

        return null;
    }

    public void Dispose()
    {
        current.Vertex.Dispose();
        spare?.Vertex.Dispose();
    }

    private void Load(Node node)
    {
        if (spare is not null && spare.Fixed == node.Fixed)
        {
            (current, spare) = (spare, current);
        }
        else if (current.Fixed != node.Fixed)
        {
            Fixing.Switch(current.Vertex, current.Fixed, node.Fixed);
            current.Fixed = node.Fixed;
            engine.Load(current.Vertex, node.Basis);
        }
    }

    private Outcome? VisitChild(Side side)
    {
        if (current.Vertex.IsExcluded(side))
        {
            return null;
        }

        current.Vertex.Fix(side);
        current.Fixed = new Fixing(current.Fixed, side);
        return Concluded(Visit(current));
    }

    private Outcome? Concluded(NodeVerdict verdict)
    {
        leftUnsettled |= verdict.Fate == NodeFate.Unsettled;
        return verdict.Fate is NodeFate.Solved or NodeFate.Stopped ? verdict.AtRoot(engine.Context) : null;
    }

    private NodeVerdict Visit(NodeVertex at)
    {
        var vertex = at.Vertex;
        var status = engine.Context.TryNode() ? engine.Primal.Run(vertex) : LpStatus.Stopped;
        if (status == LpStatus.Optimal && !descent.Descend(vertex))
        {
            return NodeVerdict.Stopped;
        }

        if (status == LpStatus.Infeasible)
        {
            return NodeVerdict.Closed;
        }

        var violations = Violations.At(vertex);
        var verdict = status == LpStatus.Optimal
            ? NodeVerdict.OfFeasible(violations.Worst, engine, vertex, check)
            : NodeVerdict.OfFailure(status, engine, vertex, check);
        if (verdict.Fate == NodeFate.Waiting)
        {
            open.Add(new Node(at.Fixed, new SavedBasis(vertex), Pair: -1), double.MaxValue);
        }
        else if (verdict.Fate == NodeFate.Branch)
        {
            open.Add(new Node(at.Fixed, new SavedBasis(vertex), verdict.Pair), violations.Count + (violations.Sum / (1 + violations.Sum)));
        }

        return verdict;
    }

    /// <summary>A node without a pair waits for exact arithmetic, behind all the others.</summary>
    private sealed record Node(Fixing? Fixed, SavedBasis Basis, int Pair);

    /// <summary>A vertex, and the node whose bounds it has.</summary>
    private sealed class NodeVertex(Vertex vertex)
    {
        public Vertex Vertex { get; } = vertex;

        public Fixing? Fixed { get; set; }

        public void CopyFrom(NodeVertex other)
        {
            Vertex.CopyFrom(other.Vertex);
            Fixed = other.Fixed;
        }
    }
}
