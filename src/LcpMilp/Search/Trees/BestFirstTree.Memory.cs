namespace LcpMilp.Search;

/// <summary>The tree's memory. Depth first bounds it only as far as the depth is bounded, and integers without bounds allow any depth.</summary>
internal partial class BestFirstTree<TNode>
{
    /// <summary>Depth first may take this share of the limit on top of it, and at least so many bytes.</summary>
    private const double DepthShare = 0.25;
    private const long LeastDepthBytes = 4 << 20;

    /// <summary>The paths are measured after this many new nodes, or a quarter as many as are open, so that it costs little for each.</summary>
    private const int LeastCensusInterval = 1024;

    private int census;
    private long addedSinceCensus;

    /// <summary>Stacked nodes that came from a checkpoint or a rank, where the limit may have been higher. They are no sign of growth.</summary>
    private int inherited;

    /// <summary>The nodes that depth first holds if each thread branches once on all that it can. There is always room for these.</summary>
    public long UsualDepth { get; init; }

    /// <summary>Called between dives. Ending drops no node, so the bound holds and a checkpoint is whole.</summary>
    private void KeepMemoryLimit()
    {
        if (addedSinceCensus >= Math.Max(LeastCensusInterval, open.Count / 4) && open.Count > 0)
        {
            (census, addedSinceCensus) = (census + 1, 0);
            open.SharedBytes = open.All.Sum(node => node.PathBytes(census)) / open.Count;
        }

        inherited = Math.Min(inherited, open.Stacked);
        long excess = open.Stacked - inherited - UsualDepth;
        if (excess * open.BytesPerNode > Math.Max(LeastDepthBytes, DepthShare * memoryLimit))
        {
            End(Outcome.OutOfMemory);
        }
    }
}
