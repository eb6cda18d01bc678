using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>
/// The rows, or the columns, of a sparse matrix in one pair of arrays. A line that outgrows its room moves to the end
/// with twice as much, so a span of any line is good only until the next <see cref="Append"/>.
/// </summary>
internal sealed class SparseLines(int lineCount)
{
    private const int LeastRoom = 4;

    // Start, length and room lie together because a solve touches lines in no order, and each touch should be one cache miss.
    private readonly Extent[] extents = new Extent[lineCount];
    private int[] indices = new int[64];
    private double[] values = new double[64];
    private int end;

    public int LengthOf(int line) => extents[line].Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> IndicesOf(int line) => indices.AsSpan(extents[line].Start, extents[line].Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> ValuesOf(int line) => values.AsSpan(extents[line].Start, extents[line].Length);

    public void Clear()
    {
        Array.Clear(extents);
        end = 0;
    }

    /// <summary>Replaces the contents: entry k goes to line lines[k].</summary>
    public void Load(ReadOnlySpan<int> lines, ReadOnlySpan<int> entryIndices, ReadOnlySpan<double> entryValues)
    {
        Clear();
        Reserve(lines.Length);
        foreach (int line in lines)
        {
            extents[line].Room++;
        }

        foreach (ref var extent in extents.AsSpan())
        {
            extent.Start = end;
            end += extent.Room;
        }

        for (int k = 0; k < lines.Length; k++)
        {
            ref var extent = ref extents[lines[k]];
            int at = extent.Start + extent.Length++;
            indices[at] = entryIndices[k];
            values[at] = entryValues[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Append(int line, int index, double value)
    {
        ref var extent = ref extents[line];
        if (extent.Length == extent.Room)
        {
            MoveToEnd(ref extent);
        }

        int at = extent.Start + extent.Length++;
        indices[at] = index;
        values[at] = value;
    }

    /// <summary>Removes an entry by moving the line's last into its place, and returns its value.</summary>
    public double RemoveAt(int line, int offset)
    {
        ref var extent = ref extents[line];
        int at = extent.Start + offset, last = extent.Start + --extent.Length;
        double value = values[at];
        indices[at] = indices[last];
        values[at] = values[last];
        return value;
    }

    private void MoveToEnd(ref Extent extent)
    {
        int room = Math.Max(LeastRoom, 2 * extent.Length);
        if (extent.Room > 0 && extent.Start + extent.Room == end)
        {
            Reserve(extent.Start + room);
        }
        else
        {
            Reserve(end + room);
            Array.Copy(indices, extent.Start, indices, end, extent.Length);
            Array.Copy(values, extent.Start, values, end, extent.Length);
            extent.Start = end;
        }

        extent.Room = room;
        end = extent.Start + room;
    }

    private void Reserve(int size)
    {
        if (size > indices.Length)
        {
            Array.Resize(ref indices, size + (size / 2));
            Array.Resize(ref values, indices.Length);
        }
    }

    private struct Extent
    {
        public int Start;
        public int Length;
        public int Room;
    }
}
