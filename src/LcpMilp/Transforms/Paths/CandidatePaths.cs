using LcpMilp.Models;

namespace LcpMilp.Transforms;

/// <summary>A path from the origin, as its last arc and the path before that.</summary>
/// <param name="Before">Null at the origin.</param>
/// <param name="Last">Null at the origin.</param>
/// <param name="Least">The sum of its arcs' least lengths.</param>
/// <param name="Cost">What taking it adds to the model's objective.</param>
/// <param name="Tolled">A bit for each of its arcs that has tolls.</param>
internal sealed record TravelledPath(TravelledPath? Before, Arc? Last, double Least, double Cost, ulong[] Tolled)
{
    public IEnumerable<Arc> Arcs()
    {
        for (var path = this; path?.Last is { } arc; path = path.Before)
        {
            yield return arc;
        }
    }

    /// <summary>Whether it has no arc with tolls that the other lacks.</summary>
    public bool PaysNoOtherTollThan(TravelledPath other)
    {
        ulong extra = 0;
        for (int k = 0; k < Tolled.Length; k++)
        {
            extra |= Tolled[k] & ~other.Tolled[k];
        }

        return extra == 0;
    }
}

/// <summary>
/// The paths that some tolls make a traveller take. A path is left out if a shorter one pays only tolls that it pays too, or one
/// that is as short and costs the objective no more. They are found in the order of their lengths, as by Dijkstra's method.
/// </summary>
internal static class CandidatePaths
{
    /// <summary>With more paths than this for each arc, a linear program over them is too dear.</summary>
    private const int MostPathsPerArc = 25;

    /// <summary>Words of bits that are compared or stored, for each arc, before the search is given up.</summary>
    private const double MostWorkPerArc = 1e6;
    private const double MostWork = 5e8;
    private const double WorkOfAPath = 200;

    /// <summary>
    /// By node: the paths to it, without those that are longer than one to the destination at all tolls. Null if there are too many.
    /// </summary>
    public static List<TravelledPath>[]? Of(Traveller traveller)
    {
        var arcs = traveller.Arcs;
        var bits = arcs.Where(arc => arc.Tolls.Length > 0).Index().ToDictionary(each => each.Item.Row, each => each.Index);
        var leaving = arcs.ToLookup(arc => arc.Tail);
        var reaching = Array.ConvertAll(traveller.Potentials, _ => new List<TravelledPath>());
        var (whole, words) = (reaching[traveller.Destination], (bits.Count + 63) / 64);
        var open = new PriorityQueue<TravelledPath, (double, double)>();
        open.Enqueue(new TravelledPath(null, null, 0, 0, new ulong[words]), (0, 0));
        double workLeft = Math.Min(MostWork, MostWorkPerArc * arcs.Length);
        while (open.TryDequeue(out var path, out _))
        {
            int node = path.Last?.Head ?? traveller.Origin;
            workLeft -= (1 + words) * (WorkOfAPath + reaching[node].Count + whole.Count);
            if (workLeft < 0 || whole.Count > MostPathsPerArc * arcs.Length)
            {
                return null;
            }

            if (IsBeaten(path, reaching[node], path.Cost) || IsBeaten(path, whole, double.NegativeInfinity))
            {
                continue;
            }

            reaching[node].Add(path);
            foreach (var arc in node == traveller.Destination ? [] : leaving[node])
            {
                ulong[] tolled = path.Tolled;
                if (bits.TryGetValue(arc.Row, out int bit))
                {
                    tolled = [.. tolled];
                    tolled[bit / 64] |= 1UL << bit;
                }

                var longer = new TravelledPath(path, arc, path.Least + arc.Least, path.Cost + arc.Cost, tolled);
                open.Enqueue(longer, (longer.Least, longer.Cost));
            }
        }

        return reaching;
    }

    /// <summary>None of the earlier paths is longer. One that is as long, to rounding, must not cost more than this.</summary>
    private static bool IsBeaten(TravelledPath path, List<TravelledPath> earlier, double cost)
    {
        double shorter = (1 - Rounding.Margin) * path.Least;
        foreach (var other in earlier)
        {
            if (other.PaysNoOtherTollThan(path) && (other.Least < shorter || other.Cost <= cost))
            {
                return true;
            }
        }

        return false;
    }
}
