namespace LcpMilp.Numerics;

/// <summary>Rows or columns in linked lists by their number of entries, so that the shortest is found at once.</summary>
internal sealed class CountBuckets(int size)
{
    public const int None = -1;

    private readonly int[] first = new int[size + 1];
    private readonly int[] next = new int[size];
    private readonly int[] previous = new int[size];
    private readonly int[] counts = new int[size];

    public int First(int count) => first[count];

    public int Next(int item) => next[item];

    public void Clear() => first.AsSpan().Fill(None);

    public void Add(int item, int count)
    {
        int head = first[count];
        (counts[item], next[item], previous[item], first[count]) = (count, head, None, item);
        if (head != None)
        {
            previous[head] = item;
        }
    }

    public void Remove(int item)
    {
        int before = previous[item], after = next[item];
        (before == None ? ref first[counts[item]] : ref next[before]) = after;
        if (after != None)
        {
            previous[after] = before;
        }
    }

    public void Move(int item, int count)
    {
        Remove(item);
        Add(item, count);
    }
}
