using System.Runtime.CompilerServices;

namespace LcpMilp.Binary;

/// <summary>A heap of variables by how much they took part in recent conflicts.</summary>
internal sealed class VariableOrder
{
    private const double Decay = 0.95;
    private const double Rescale = 1e100;

    private readonly double[] activity;
    private readonly int[] heap;

    /// <summary>By variable: its place in the heap, or −1.</summary>
    private readonly int[] place;
    private double bump = 1;
    private int count;

    /// <summary>Takes over the starting activities.</summary>
    public VariableOrder(double[] activity)
    {
        this.activity = activity;
        (heap, place) = (new int[activity.Length], new int[activity.Length]);
        place.AsSpan().Fill(-1);
        for (int v = 0; v < activity.Length; v++)
        {
            Insert(v);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int variable)
    {
        if (place[variable] < 0)
        {
            Raise(variable, count++);
        }
    }

    /// <summary>The activities, on the scale of the latest conflict.</summary>
    public double[] Experience() => Array.ConvertAll(activity, amount => amount / bump);

    public void Bump(int variable)
    {
        activity[variable] += bump;
        if (place[variable] >= 0)
        {
            Raise(variable, place[variable]);
        }
    }

    /// <summary>Makes later conflicts count for more.</summary>
    public void Age()
    {
        bump /= Decay;
        if (bump > Rescale)
        {
            for (int v = 0; v < activity.Length; v++)
            {
                activity[v] /= Rescale;
            }

            bump /= Rescale;
        }
    }

    /// <summary>Removes and returns the most active variable, or −1.</summary>
    public int Take()
    {
        if (count == 0)
        {
            return -1;
        }

        int top = heap[0], last = heap[--count], at = 0;
        for (int child = 1; child < count; child = (2 * at) + 1)
        {
            child += child + 1 < count && activity[heap[child + 1]] > activity[heap[child]] ? 1 : 0;
            if (activity[heap[child]] <= activity[last])
            {
                break;
            }

            place[heap[at] = heap[child]] = at;
            at = child;
        }

        (heap[at], place[last]) = (last, at);
        place[top] = -1;
        return top;
    }

    private void Raise(int variable, int at)
    {
        for (; at > 0 && activity[heap[(at - 1) / 2]] < activity[variable]; at = (at - 1) / 2)
        {
            place[heap[at] = heap[(at - 1) / 2]] = at;
        }

        (heap[at], place[variable]) = (variable, at);
    }
}
