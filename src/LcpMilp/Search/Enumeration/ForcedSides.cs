using LcpMilp.Engines;
using LcpMilp.Models;

namespace LcpMilp.Enumeration;

/// <summary>
/// Fixes the sides that bound propagation shows must hold at a node. It tries less and less often while it finds nothing,
/// so it costs little on the dense problems where it cannot help.
/// </summary>
internal sealed class ForcedSides(PairedSystem system)
{
    private const int MostRounds = 8;
    private const int LongestPause = 1024;
    private const int PatienceSquared = 16;

    private BoundPropagation? bounds;
    private int failures;
    private int skipsLeft;

    /// <summary>Roughly the nanoseconds spent so far.</summary>
    public double Effort => 3.0 * (bounds?.Work ?? 0);

    /// <summary>False if the node holds no solution.</summary>
    public bool TryImply(DepthFirstPath path)
    {
        if (skipsLeft-- > 0)
        {
            return true;
        }

        bounds ??= new BoundPropagation(system);
        bounds.Reset(path.Vertex.Lower, path.Vertex.Upper);
        bool isPossible = bounds.Run(MostRounds), helped = !isPossible;
        foreach (var (first, second) in isPossible ? system.Pairs : [])
        {
            var side = bounds.IsOutOfReach(first) ? second : first;
            if ((side == second || bounds.IsOutOfReach(second)) && !path.IsContradictory && !path.Vertex.IsFixed(side))
            {
                path.Imply(side);
                helped = true;
            }
        }

        failures = helped ? 0 : Math.Min(LongestPause, failures + 1);
        skipsLeft = Math.Min(LongestPause, failures * failures / PatienceSquared);
        return isPossible && !path.IsContradictory;
    }
}
