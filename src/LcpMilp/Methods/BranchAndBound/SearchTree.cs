using System.Diagnostics.CodeAnalysis;
using LcpMilp.Enumeration;
using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>A node that waits: its fixed sides, its parent's basis, a checked lower bound, and the branch that made it.</summary>
internal sealed record OpenNode(Fixing? Fixed, SavedBasis? Basis, double Bound, BranchStep? Step);

/// <summary>The open nodes, lowest bound first, and what is known of the closed ones. Each thread takes a node and dives from it.</summary>
internal sealed class SearchTree
{
    private const int NodeBytes = 64;

    private readonly object gate = new();
    private readonly OpenNodes<OpenNode> open;
    private readonly List<OpenNode> taken = [];
    private readonly Incumbent incumbent;
    private double closedBound = double.PositiveInfinity;
    private double unsettledBound = double.PositiveInfinity;
    private volatile Outcome? ending;

    public SearchTree(Incumbent incumbent, SolveContext context)
    {
        this.incumbent = incumbent;
        open = new OpenNodes<OpenNode>(context.MemoryLimit, SavedBasis.Bytes(incumbent.System) + (2 * Fixing.Bytes) + NodeBytes);
        Add(new OpenNode(null, null, double.NegativeInfinity, null));
    }

    public bool HasEnded => ending is not null;

    private double Bound
    {
        get
        {
            double bound = Math.Min(open.LowestKey, Math.Min(closedBound, unsettledBound));
            foreach (var node in taken)
            {
                bound = Math.Min(bound, node.Bound);
            }

            return bound;
        }
    }

    public void Add(OpenNode node)
    {
        lock (gate)
        {
            open.Add(node, node.Bound);
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Waits while other threads may still add nodes. False once the search is over.</summary>
    public bool TryTake([MaybeNullWhen(false)] out OpenNode node)
    {
        lock (gate)
        {
            while (!HasEnded && open.Count == 0 && taken.Count > 0)
            {
                Monitor.Wait(gate);
            }

            node = null;
            if (HasEnded || !open.TryTake(out node))
            {
                return false;
            }

            taken.Add(node);
            return true;
        }
    }

    /// <summary>Ends a dive. The bound covers every part of the node that was not added again.</summary>
    public void Finish(OpenNode node, double bound)
    {
        lock (gate)
        {
            taken.Remove(node);
            closedBound = Math.Min(closedBound, bound);
            incumbent.Report(Bound);
            Monitor.PulseAll(gate);
        }
    }

    public void LeaveUnsettled(double bound)
    {
        lock (gate)
        {
            unsettledBound = Math.Min(unsettledBound, bound);
        }
    }

    /// <summary>Stops every thread. A conclusion is not replaced by a limit.</summary>
    public void End(Outcome outcome)
    {
        lock (gate)
        {
            ending = ending is { IsSettled: true } ? ending : outcome;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>The outcome, once every thread has returned.</summary>
    public Outcome Conclude(double cutoff) =>
        ending is { IsSettled: true } ? ending
        : ending is not null && Bound < cutoff ? incumbent.Attach(ending, Bound)
        : unsettledBound < cutoff ? incumbent.Attach(NodeVerdict.Exhausted(leftUnsettled: true), Bound)
        : incumbent.Exhausted(Bound);
}
