using System.Diagnostics.CodeAnalysis;

namespace LcpMilp.Enumeration;

/// <summary>The parts of one search tree, shared by threads. A busy thread splits off a part whenever another has none.</summary>
/// <param name="root">The whole tree.</param>
internal sealed class WorkPool<T>(T root)
{
    private readonly Lock gate = new();
    private readonly Queue<T> waiting = new([root]);
    private int unfinished = 1;
    private volatile int workers;
    private volatile int supplied = 1;
    private double closedShare;

    /// <summary>Whether there are fewer parts than threads.</summary>
    public bool IsHungry => supplied < workers;

    /// <summary>Whether some part had a node that could not be settled.</summary>
    public bool LeftUnsettled { get; set; }

    /// <summary>The share of the tree that is closed.</summary>
    public double ClosedShare => closedShare;

    public void Join()
    {
        lock (gate)
        {
            workers++;
        }
    }

    public void Give(T part)
    {
        lock (gate)
        {
            waiting.Enqueue(part);
            supplied = ++unfinished;
        }
    }

    public bool TryTake([MaybeNullWhen(false)] out T part)
    {
        lock (gate)
        {
            return waiting.TryDequeue(out part);
        }
    }

    public void AddClosed(double share)
    {
        lock (gate)
        {
            closedShare += share;
        }
    }

    /// <summary>Reports a part as closed. True if it was the last.</summary>
    public bool Finish()
    {
        lock (gate)
        {
            supplied = --unfinished;
            return unfinished == 0;
        }
    }
}
