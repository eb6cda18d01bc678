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

    private readonly long capacity = memoryLimit / (bytesPerNode + Overhead);
    private readonly PriorityQueue<T, double> heap = new();
    private readonly Stack<(T Node, double Key)> stack = new();

    public int Count => heap.Count + stack.Count;

    public IEnumerable<T> All => heap.UnorderedItems.Select(entry => entry.Element).Concat(stack.Select(entry => entry.Node));

    /// <summary>The lowest key, or infinity when there is no node.</summary>
    public double LowestKey => Math.Min(
        heap.TryPeek(out _, out double key) ? key : double.PositiveInfinity,
        stack.Count > 0 ? stack.Min(entry => entry.Key) : double.PositiveInfinity);

    public void Add(T node, double key)
    {
        if (heap.Count < capacity && stack.Count == 0)
        {
            heap.Enqueue(node, key);
        }
        else
        {
            stack.Push((node, key));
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
}
