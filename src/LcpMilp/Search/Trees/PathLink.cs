namespace LcpMilp.Search;

/// <summary>The newest of the bound changes that lead from the root to a node. Paths are lists that share their tails.</summary>
internal abstract class PathLink<TLink>(TLink? earlier)
    where TLink : PathLink<TLink>
{
    /// <summary>A shorter path is not worth the tail that it would stop sharing.</summary>
    private const int SpareLinks = 64;

    private readonly int length = (earlier?.length ?? 0) + 1;
    private int lastCensus;

    public TLink? Earlier { get; } = earlier;

    /// <summary>The number of this path's links that no other path has been charged with in this census.</summary>
    public int CountNew(int census)
    {
        int count = 0;
        for (var link = this; link is not null && link.lastCensus != census; link = link.Earlier)
        {
            link.lastCensus = census;
            count++;
        }

        return count;
    }

    /// <summary>Whether most links are superseded by later ones, as a variable has only two bounds.</summary>
    protected bool IsMostlySuperseded(int variables) => length > (4L * variables) + SpareLinks;

    /// <summary>Newest first.</summary>
    protected IEnumerable<TLink> Links()
    {
        for (var link = (TLink)this; link is not null; link = link.Earlier)
        {
            yield return link;
        }
    }
}
