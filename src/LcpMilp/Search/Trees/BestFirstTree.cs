using System.Diagnostics.CodeAnalysis;
using LcpMilp.Enumeration;

namespace LcpMilp.Search;

/// <summary>A node that waits, with a checked lower bound.</summary>
internal interface IBoundedNode
{
    double Bound { get; }

    /// <summary>Of the nodes without a bound the shallowest goes first, so that no endless branch keeps the others waiting.</summary>
    int Depth => 0;

    /// <summary>The bytes of its path that no other node has been charged with in this census.</summary>
    long PathBytes(int census) => 0;
}

/// <summary>The open nodes, lowest bound first, and what is known of the closed ones. Each thread takes a node and dives from it.</summary>
/// <param name="memoryLimit">The bytes that open nodes may take before the search goes depth first.</param>
/// <param name="nodeBytes">The size of one, without its path.</param>
/// <param name="report">Receives the bound on all that is not ruled out, after each dive.</param>
internal partial class BestFirstTree<TNode>(long memoryLimit, long nodeBytes, Action<double> report)
    where TNode : class, IBoundedNode
{
    /// <summary>Keys below this stand for no bound.</summary>
    private const double NoBound = -1e290;

    private readonly object gate = new();
    private readonly long memoryLimit = memoryLimit;
    private readonly OpenNodes<TNode> open = new(memoryLimit, nodeBytes);
    private readonly List<TNode> taken = [];
    private double closedBound = double.PositiveInfinity;
    private volatile Outcome? ending;
    private volatile int waiting;

    /// <summary>What stopped the threads, or null.</summary>
    public Outcome? Ending => ending;

    /// <summary>The lowest bound of a node that rounding left unsettled, or infinity.</summary>
    public double UnsettledBound { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether nothing is left to do.</summary>
    public bool IsOver
    {
        get
        {
            lock (gate)
            {
                return ending is not null || (open.Count + taken.Count == 0 && !awaitsOthers);
            }
        }
    }

    /// <summary>Whether a thread or a rank waits for a node. Read without the lock, so it may be out of date.</summary>
    public bool IsHungry => (waiting > 0 || isWanted) && open.Count == 0;

    /// <summary>Read without the lock, so it may be out of date.</summary>
    public int OpenCount => open.Count;

    public double Bound
    {
        get
        {
            lock (gate)
            {
                return Math.Min(Math.Min(OpenBound, boundElsewhere), Math.Min(closedBound, UnsettledBound));
            }
        }
    }

    private double OpenBound
    {
        get
        {
            double lowest = open.LowestKey;
            double bound = lowest <= NoBound ? double.NegativeInfinity : lowest;
            foreach (var node in taken)
            {
                bound = Math.Min(bound, node.Bound);
            }

            return bound;
        }
    }

    public void Add(TNode node)
    {
        lock (gate)
        {
            if (putAside?.GetValueOrDefault(Environment.CurrentManagedThreadId) is { } aside)
            {
                aside.Add(node);
            }
            else
            {
                Enqueue(node);
            }
        }
    }

    /// <summary>Waits while other threads may still add nodes. False once the search is over.</summary>
    /// <param name="node">That of the lowest bound, or else the nearest.</param>
    /// <param name="distance">Null for the lowest bound.</param>
    public bool TryTake([MaybeNullWhen(false)] out TNode node, Func<TNode, int>? distance = null)
    {
        lock (gate)
        {
            while (ending is null && open.Count == 0 && (taken.Count > 0 || awaitsOthers))
            {
                waiting++;
                Monitor.Wait(gate);
                waiting--;
            }

            node = null;
            if (ending is not null || !(distance is null ? open.TryTake(out node) : open.TryTakeNearest(distance, out node)))
            {
                return false;
            }

            taken.Add(node);
            putAside?[Environment.CurrentManagedThreadId] = [];
            return true;
        }
    }

    /// <summary>Ends a dive. The bound covers every part of the node that was not added again.</summary>
    public void Finish(TNode node, double bound)
    {
        lock (gate)
        {
            taken.Remove(node);
            if (putAside is not null && putAside.Remove(Environment.CurrentManagedThreadId, out var aside))
            {
                aside.ForEach(Enqueue);
            }

            closedBound = Math.Min(closedBound, bound);
            KeepMemoryLimit();
            report(Bound);
            Monitor.PulseAll(gate);
        }
    }

    public void LeaveUnsettled(double bound)
    {
        lock (gate)
        {
            UnsettledBound = Math.Min(UnsettledBound, bound);
        }
    }

    /// <summary>
    /// Stops every thread. The first cause stands, as it brings on the others, unless a later one settles the problem. A halt is no cause.
    /// </summary>
    public void End(Outcome outcome)
    {
        lock (gate)
        {
            ending = ending is null or { IsHalted: true } || (outcome.IsSettled && !ending.IsSettled) ? outcome : ending;
            Monitor.PulseAll(gate);
        }
    }

    private void Enqueue(TNode node)
    {
        open.Add(node, Math.Max(node.Bound, double.MinValue / (1.0 + node.Depth)));
        addedSinceCensus++;
        Monitor.Pulse(gate);
    }
}
