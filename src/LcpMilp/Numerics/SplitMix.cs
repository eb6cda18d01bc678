namespace LcpMilp.Numerics;

/// <summary>A random source that is free to seed, and gives the same numbers on every runtime.</summary>
internal sealed class SplitMix(long seed)
{
    private ulong state = (ulong)seed;

    /// <summary>Spreads the bits of a number; also serves as a hash.</summary>
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (long)(Mix(state += 0x9E3779B97F4A7C15) >> 11) * (1.0 / (1L << 53));

    public int Next(int count) => (int)(NextDouble() * count);
}
