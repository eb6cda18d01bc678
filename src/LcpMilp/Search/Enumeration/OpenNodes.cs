using System.Diagnostics.CodeAnalysis;

namespace LcpMilp.Enumeration;

/// <summary>
/// The open nodes of a search, lowest key first. Once they fill the memory limit, new ones go on a stack that is emptied first:
/// the search turns depth first, and grows by no more than the depth of the tree.
/// </summary>
internal sealed class OpenNodes<T>(long memoryLimit, long bytesPerNode)
    where T : class
{
    /// <summary>The node object, and its place in a heap that doubles as it grows.</summary>
    private const int Overhead = 96;

    private readonly PriorityQueue<T, double> heap = new();

    /// <summary>Each node with the lowest key from it downwards.</summary>
    private readonly Stack<(T Node, double Lowest)> stack = new();

    /// <summary>What a node takes on average besides its own bytes.</summary>
    public long SharedBytes { get; set; }

    public long BytesPerNode => bytesPerNode + SharedBytes + Overhead;

    /// <summary>The number of nodes that came after the limit was filled.</summary>
    public int Stacked => stack.Count;

    public int Count => heap.Count + stack.Count;

    public IEnumerable<T> All => heap.UnorderedItems.Select(entry => entry.Element).Concat(stack.Select(entry => entry.Node));

    /// <summary>The lowest key, or infinity when there is no node.</summary>
    public double LowestKey => Math.Min(heap.TryPeek(out _, out double key) ? key : double.PositiveInfinity, LowestStacked);

    private double LowestStacked => stack.TryPeek(out var top) ? top.Lowest : double.PositiveInfinity;

    public void Add(T node, double key)
    {
        if ((heap.Count + 1) * BytesPerNode <= memoryLimit && stack.Count == 0)
        {
            heap.Enqueue(node, key);
        }
        else
        {
            stack.Push((node, Math.Min(key, LowestStacked)));
        }
    }

    public bool TryTake([MaybeNullWhen(false)] out T node)
    {
        if (stack.Count > 0)
        {
            node = stack.Pop().Node;
            return true;
        }

        return heap.TryDequeue(out node, out _);
    }

    /// <summary>Takes the nearest node whatever its key, unless memory is short. It reads them all.</summary>
    public bool TryTakeNearest(Func<T, int> distance, [MaybeNullWhen(false)] out T node)
    {
        var (nearest, least) = ((T?)null, int.MaxValue);
        foreach (var (candidate, _) in heap.UnorderedItems)
        {
            if (distance(candidate) is var far && far < least)
            {
                (nearest, least) = (candidate, far);
            }
        }

        return stack.Count > 0 || nearest is null
            ? TryTake(out node)
            : heap.Remove(nearest, out node, out _, ReferenceEqualityComparer.Instance);
    }
}
