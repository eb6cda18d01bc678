using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>
/// The vector of a triangular solve, with one bit per place that may be nonzero. Scanning the bits visits the nonzeros in
/// pivot order at 256 places an instruction, so a hypersparse solve needs no graph search and a dense one no other code.
/// </summary>
internal sealed class OrderedVector(int length)
{
    public const int End = -1;

    private readonly double[] values = new double[length];
    private readonly ulong[] marks = new ulong[(length >> 6) + 1];

    /// <summary>The entries of lines that it has read.</summary>
    public long Visited { get; private set; }

    public double this[int place]
    {
        get => values[place];
        set
        {
            values[place] = value;
            marks[place >> 6] |= 1UL << place;
        }
    }

    /// <summary>Returns a place's value and leaves it empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take(int place)
    {
        double value = values[place];
        values[place] = 0;
        marks[place >> 6] &= ~(1UL << place);
        return value;
    }

    /// <summary>The first marked place after this one, or <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int After(int place)
    {
        int word = ++place >> 6;
        ulong bits = marks[word] >> place;
        if (bits != 0)
        {
            return place + BitOperations.TrailingZeroCount(bits);
        }

        int skipped = marks.AsSpan(++word).IndexOfAnyExcept(0UL);
        return skipped < 0 ? End : ((word + skipped) << 6) + BitOperations.TrailingZeroCount(marks[word + skipped]);
    }

    /// <summary>The last marked place up to this one, or <see cref="End"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int UpTo(int place)
    {
        int word = place >> 6;
        ulong bits = marks[word] << ~place;
        if (bits != 0)
        {
            return place - BitOperations.LeadingZeroCount(bits);
        }

        word = marks.AsSpan(0, word).LastIndexOfAnyExcept(0UL);
        return word < 0 ? End : (word << 6) + BitOperations.Log2(marks[word]);
    }

    /// <summary>Subtracts a multiple of a line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Subtract(double factor, SparseLines lines, int line)
    {
        var places = lines.IndicesOf(line);
        var entries = lines.ValuesOf(line);
        double[] target = values;
        ulong[] bits = marks;
        Visited += places.Length + 1;
        for (int k = 0; k < places.Length; k++)
        {
            int place = places[k];
            target[place] -= factor * entries[k];
            bits[place >> 6] |= 1UL << place;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(ReadOnlySpan<int> places, ReadOnlySpan<double> entries)
    {
        double sum = 0;
        Visited += places.Length + 1;
        for (int k = 0; k < places.Length; k++)
        {
            sum += entries[k] * values[places[k]];
        }

        return sum;
    }

    public void Clear()
    {
        for (int place = After(End); place != End; place = After(place))
        {
            Take(place);
        }
    }
}
