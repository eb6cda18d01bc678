using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Pivoting;

/// <summary>Walks the runs of set bits in a row's block mask, as ranges of slots.</summary>
internal ref struct BlockRuns(ulong mask, int blockShift, int length)
{
    private ulong left = mask;

    public int Start { get; private set; }

    public int End { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (left == 0)
        {
            return false;
        }

        // Adding the lowest bit carries through its run and lands just past it.
        ulong carried = left + (left & (0 - left));
        Start = BitOperations.TrailingZeroCount(left) << blockShift;
        End = Math.Min(BitOperations.TrailingZeroCount(carried) << blockShift, length);
        left &= carried;
        return true;
    }
}
