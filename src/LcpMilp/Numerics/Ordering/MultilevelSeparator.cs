namespace LcpMilp.Numerics;

/// <summary>
/// Separates a connected graph as Karypis and Kumar do: contract heavy edges until it is small, separate that,
/// and improve the separator at each step back. It suits irregular meshes and wide stencils.
/// </summary>
internal static class MultilevelSeparator
{
    private const int CoarsestOrder = 80;
    private const int Starts = 4;

    /// <summary>A contraction that leaves more than this share of the vertices is the last.</summary>
    private const double Stalled = 0.9;

    public static Bisection Of(Graph graph) => Of(graph, null, null, graph.Order / (CoarsestOrder / 2));

    private static Bisection Of(Graph graph, int[]? weights, int[]? edgeWeights, int heaviest)
    {
        int[] coarseOf = new int[graph.Order];
        var pairs = graph.Order > CoarsestOrder ? Match(graph, weights, edgeWeights, heaviest, coarseOf) : null;
        if (pairs is null || pairs.Count > Stalled * graph.Order)
        {
            return Enumerable.Range(0, Starts).Select(k =>
            {
                int root = (int)((long)k * graph.Order / Starts);
                return LevelSeparator.From(graph, weights, ref root);
            }).MinBy(bisection => bisection.Cost)!;
        }

        var (coarse, coarseWeights, coarseEdges) = Contract(graph, weights, edgeWeights, pairs, coarseOf);
        byte[] coarseSides = Of(coarse, coarseWeights, coarseEdges, heaviest).Sides, sides = new byte[graph.Order];
        for (int vertex = 0; vertex < sides.Length; vertex++)
        {
            sides[vertex] = coarseSides[coarseOf[vertex]];
        }

        return new Bisection(graph, weights, sides).Improve();
    }

    /// <summary>Pairs each vertex with the free neighbour across its heaviest edge, or with itself.</summary>
    private static List<(int One, int Other)> Match(Graph graph, int[]? weights, int[]? edgeWeights, int heaviest, int[] coarseOf)
    {
        List<(int One, int Other)> pairs = new((graph.Order * 5 / 8) + 1);
        coarseOf.AsSpan().Fill(-1);
        for (int vertex = 0; vertex < coarseOf.Length; vertex++)
        {
            if (coarseOf[vertex] >= 0)
            {
                continue;
            }

            int mate = vertex, most = 0, room = heaviest - (weights?[vertex] ?? 1);
            for (int k = graph.Start[vertex]; k < graph.Start[vertex + 1]; k++)
            {
                int other = graph.Neighbours[k], weight = edgeWeights?[k] ?? 1;
                if (weight > most && coarseOf[other] < 0 && (weights?[other] ?? 1) <= room)
                {
                    (mate, most) = (other, weight);
                }
            }

            coarseOf[vertex] = coarseOf[mate] = pairs.Count;
            pairs.Add((vertex, mate));
        }

        return pairs;
    }

    private static (Graph Graph, int[] Weights, int[] EdgeWeights) Contract(
        Graph graph, int[]? weights, int[]? edgeWeights, List<(int One, int Other)> pairs, int[] coarseOf)
    {
        int[] start = new int[pairs.Count + 1], sums = new int[pairs.Count], placeOf = new int[pairs.Count];
        int[] neighbours = GC.AllocateUninitializedArray<int>(graph.Start[^1]), edges = GC.AllocateUninitializedArray<int>(graph.Start[^1]);
        placeOf.AsSpan().Fill(-1);
        for (int coarse = 0, count = 0; coarse < pairs.Count; coarse++)
        {
            var (one, other) = pairs[coarse];
            for (int vertex = one; vertex >= 0; vertex = vertex == other ? -1 : other)
            {
                sums[coarse] += weights?[vertex] ?? 1;
                for (int k = graph.Start[vertex], end = graph.Start[vertex + 1], first = start[coarse]; k < end; k++)
                {
                    int to = coarseOf[graph.Neighbours[k]], weight = edgeWeights?[k] ?? 1;
                    if (placeOf[to] >= first)
                    {
                        edges[placeOf[to]] += weight;
                    }
                    else if (to != coarse)
                    {
                        (neighbours[count], edges[count], placeOf[to]) = (to, weight, count++);
                    }
                }
            }

            start[coarse + 1] = count;
        }

        return (new Graph(start, neighbours), sums, edges);
    }
}
