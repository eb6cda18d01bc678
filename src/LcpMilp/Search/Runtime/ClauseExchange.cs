using System.Runtime.InteropServices;

namespace LcpMilp.Runtime;

/// <summary>The latest short clauses that threads and ranks have learned. One that a thread is too late for is simply lost to it.</summary>
internal sealed class ClauseExchange
{
    private const int Capacity = 4096;

    private readonly Lock gate = new();
    private readonly List<Shared> ring = [];
    private long written;

    /// <summary>Clauses in one array, each as its length, its glue and its literals.</summary>
    public static int[] Pack(IEnumerable<(int[] Literals, int Glue)> clauses) =>
        [.. clauses.SelectMany(clause => (int[])[clause.Literals.Length, clause.Glue, .. clause.Literals])];

    public static IEnumerable<(int[] Literals, int Glue)> Unpack(int[] packed)
    {
        for (int at = 0; at < packed.Length; at += 2 + packed[at])
        {
            yield return (packed[(at + 2)..(at + 2 + packed[at])], packed[at + 1]);
        }
    }

    public void Publish(object author, int[] literals, int glue)
    {
        lock (gate)
        {
            // The ring grows as it fills, so that a short solve pays nothing for it.
            CollectionsMarshal.SetCount(ring, (int)Math.Min(Capacity, written + 1));
            ring[(int)(written++ % Capacity)] = new Shared(author, literals, glue);
        }
    }

    /// <summary>The others' clauses since the reader's cursor, which moves past them.</summary>
    public List<(int[] Literals, int Glue)> Collect(object reader, ref long cursor)
    {
        List<(int[], int)> news = [];
        lock (gate)
        {
            for (cursor = Math.Max(cursor, written - Capacity); cursor < written; cursor++)
            {
                if (ring[(int)(cursor % Capacity)] is var (author, literals, glue) && author != reader)
                {
                    news.Add((literals, glue));
                }
            }
        }

        return news;
    }

    private sealed record Shared(object Author, int[] Literals, int Glue);
}
