using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>Notices when a path comes back to a basis, by Brent's method on a hash of the basic variables.</summary>
internal struct CircleWatch
{
    private ulong basis;
    private ulong remembered;
    private long steps;

    /// <summary>Takes note of a pivot.</summary>
    public bool HasReturned(int entering, int leaving)
    {
        basis ^= SplitMix.Mix((ulong)entering + 1) ^ SplitMix.Mix((ulong)leaving + 1);
        if (basis == remembered)
        {
            return true;
        }

        remembered = long.IsPow2(++steps) ? basis : remembered;
        return false;
    }
}
