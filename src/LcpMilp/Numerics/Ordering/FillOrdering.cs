namespace LcpMilp.Numerics;

/// <summary>Chooses an order of elimination with little fill.</summary>
internal static class FillOrdering
{
    /// <summary>A row is dense with more entries than this times the root of the order. Every step of an ordering would visit it.</summary>
    private const double DenseRow = 10;

    /// <summary>Dissection saves perhaps half the multiply-adds, and takes as long as half this many for each edge.</summary>
    private const double WorkPerEdgeWorthDissecting = 5000;

    /// <summary>The tree of the better order, or null if the solve must stop.</summary>
    public static EliminationTree? Find(Graph graph, int factorisations, SolveContext context)
    {
        int[] sparseFirst = DenseRowsLast(graph, out int sparse);
        var core = sparse == graph.Order ? graph : graph.Induced(sparseFirst.AsSpan(0, sparse));
        var byDegree = TreeOf(MinimumDegree.Order(core, sparse, context));
        if (byDegree is null || byDegree.Work * factorisations <= WorkPerEdgeWorthDissecting * graph.Start[^1])
        {
            return byDegree;
        }

        var dissected = TreeOf(NestedDissection.Order(core, byDegree.Work, context));
        return dissected?.Work < byDegree.Work ? dissected : byDegree;

        EliminationTree? TreeOf(int[]? ofCore)
        {
            if (ofCore is null || context.ShouldStop())
            {
                return null;
            }

            if (core == graph)
            {
                return new EliminationTree(graph, ofCore);
            }

            int[] sequence = [.. sparseFirst];
            for (int step = 0; step < ofCore.Length; step++)
            {
                sequence[step] = sparseFirst[ofCore[step]];
            }

            return new EliminationTree(graph, sequence);
        }
    }

    private static int[] DenseRowsLast(Graph graph, out int sparse)
    {
        int[] vertices = new int[graph.Order];
        double most = DenseRow * Math.Sqrt(graph.Order);
        sparse = 0;
        for (int vertex = 0, dense = vertices.Length; vertex < vertices.Length; vertex++)
        {
            vertices[graph.Degree(vertex) > most ? --dense : sparse++] = vertex;
        }

        return vertices;
    }
}
