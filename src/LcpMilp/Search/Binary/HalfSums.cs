using System.Numerics;
using System.Runtime.CompilerServices;

namespace LcpMilp.Binary;

/// <summary>
/// One round of meeting in the middle. The equations are folded into one by random multipliers modulo 2⁶⁴. The sums of all subsets
/// of one half of the free variables go in a table, and each subset of the other half looks up the sum that would complete it.
/// </summary>
internal sealed class HalfSums
{
    /// <summary>A table of 2²² sums takes 72 MB.</summary>
    private const int MostStored = 22;
    private const int LargestChunkBits = 12;

    private readonly BinaryProgram program;
    private readonly bool[] start;
    private readonly int[] free;
    private readonly ulong[] keys;
    private readonly int stored;
    private readonly int chunkBits;
    private readonly ulong target;
    private readonly ulong[] sums;
    private readonly int[] head;
    private readonly int[] next;

    /// <summary>One bit per sixteenth of a bucket. It fits in the cache where the table does not, and turns away most look-ups.</summary>
    private readonly ushort[] filter;

    /// <summary>The variables that are not free keep their value in <paramref name="start"/>, where the free ones are false.</summary>
    public HalfSums(BinaryProgram program, ulong[] keyOf, ulong rightSide, int[] free, bool[] start, long memoryLimit)
    {
        (this.program, this.free, this.start) = (program, free, start);
        stored = Math.Min(free.Length / 2, Math.Clamp(BitOperations.Log2((ulong)memoryLimit) - 4, LargestChunkBits, MostStored));
        chunkBits = Math.Min(free.Length - stored, LargestChunkBits);
        keys = new ulong[free.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = keyOf[free[k]];
        }

        target = rightSide;
        for (int j = 0; j < start.Length; j++)
        {
            target -= start[j] ? keyOf[j] : 0;
        }

        (sums, next, head) = (new ulong[1 << stored], new int[1 << stored], new int[1 << stored]);
        filter = new ushort[1 << stored];
        head.AsSpan().Fill(-1);
        for (int subset = 0; subset < sums.Length; subset++)
        {
            ulong sum = sums[subset] = subset == 0 ? 0 : sums[subset & (subset - 1)] + keys[BitOperations.TrailingZeroCount(subset)];
            (next[subset], head[Bucket(sum)]) = (head[Bucket(sum)], subset);
            filter[Bucket(sum)] |= (ushort)FilterBit(sum);
        }
    }

    public int FreeCount => free.Length;

    public int TableSize => sums.Length;

    public int ChunkSize => 1 << chunkBits;

    public long Chunks => 1L << (free.Length - stored - chunkBits);

    /// <summary>Looks up one chunk of the other half's subsets, in Gray code order. Returns a solution's bits, or null.</summary>
    /// <param name="chunk">The chunk.</param>
    /// <param name="mostMatches">The number of matches at which to leave the chunk unfinished.</param>
    /// <param name="matches">The number of matches that other rows rejected.</param>
    public bool[]? Probe(long chunk, long mostMatches, out long matches)
    {
        matches = 0;
        ulong wanted = target;
        for (int k = 0; chunk >> k != 0; k++)
        {
            wanted -= (chunk >> k & 1) != 0 ? keys[stored + chunkBits + k] : 0;
        }

        for (int step = 1, gray = 0; ; step++)
        {
            for (int subset = (filter[Bucket(wanted)] & FilterBit(wanted)) == 0 ? -1 : head[Bucket(wanted)]; subset >= 0; subset = next[subset])
            {
                if (sums[subset] == wanted)
                {
                    bool[] bits = Bits((((chunk << chunkBits) + gray) << stored) + subset);
                    if (program.IsSatisfiedBy(bits))
                    {
                        return bits;
                    }

                    if (++matches >= mostMatches)
                    {
                        return null;
                    }
                }
            }

            if (step == ChunkSize)
            {
                return null;
            }

            int flipped = BitOperations.TrailingZeroCount(step);
            gray ^= 1 << flipped;
            wanted += (gray >> flipped & 1) != 0 ? 0 - keys[stored + flipped] : keys[stored + flipped];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(ulong sum) => (int)(sum >> 1 >> (63 - stored));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FilterBit(ulong sum) => 1 << (int)((sum >> (60 - stored)) & 15);

    private bool[] Bits(long subset)
    {
        bool[] bits = (bool[])start.Clone();
        for (int k = 0; k < free.Length; k++)
        {
            bits[free[k]] = (subset >> k & 1) != 0;
        }

        return bits;
    }
}
