namespace LcpMilp.Numerics;

/// <summary>A dense array with a list of the places that may be nonzero, so that sparse work never scans the whole of it.</summary>
internal sealed class IndexedVector(int length)
{
    /// <summary>Zero wherever <see cref="Places"/> does not point.</summary>
    public double[] Values { get; } = new double[length];

    /// <summary>The first <see cref="Count"/> entries are distinct places, in any order.</summary>
    public int[] Indices { get; } = new int[length];

    public int Count { get; set; }

    public ReadOnlySpan<int> Places => new(Indices, 0, Count);

    /// <summary>Whether a SIMD pass over every entry beats visiting the listed ones.</summary>
    public bool IsCrowded => 8 * Count > Values.Length;

    /// <summary>Sets a place that is not listed yet.</summary>
    public void Append(int index, double value)
    {
        Values[index] = value;
        Indices[Count++] = index;
    }

    public void Clear()
    {
        foreach (int index in Places)
        {
            Values[index] = 0;
        }

        Count = 0;
    }
}
