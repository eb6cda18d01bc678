using System.Numerics;

namespace LcpMilp.Enumeration;

/// <summary>The run lengths 1, 1, 2, 1, 1, 2, 4, …, which lose only a logarithmic factor against the best fixed length.</summary>
internal static class Luby
{
    /// <summary>Term k, from k = 1.</summary>
    public static long Term(long k)
    {
        while (!BitOperations.IsPow2(k + 1))
        {
            k -= (1L << BitOperations.Log2((ulong)k)) - 1;
        }

        return (k + 1) / 2;
    }
}
