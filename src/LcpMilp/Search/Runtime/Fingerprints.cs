using LcpMilp.Models;

namespace LcpMilp.Runtime;

internal static class Fingerprints
{
    /// <summary>A hash of the whole system, by which ranks and checkpoints know that they mean the same by a side.</summary>
    public static ulong Fingerprint(this PairedSystem system)
    {
        var digest = default(Digest).With(system.Matrix).With(system.Constant).With(system.Lower).With(system.Upper).With(system.Cost ?? []);
        return system.Pairs.Aggregate(digest, (sum, pair) => sum.With(pair.First.Code).With(pair.Second.Code)).Value;
    }
}
