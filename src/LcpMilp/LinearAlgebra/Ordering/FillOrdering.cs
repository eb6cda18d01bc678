namespace LcpMilp.LinearAlgebra;

/// <summary>Chooses an order of elimination with little fill.</summary>
internal static class FillOrdering
{
    /// <summary>A row is dense with more entries than this times the root of the order. Every step of an ordering would visit it.</summary>
    private const double DenseRow = 10;

    /// <summary>The tree of the order, or null if the solve must stop.</summary>
    public static EliminationTree? Find(Graph graph, SolveContext context)
    {
        int[] sparseFirst = DenseRowsLast(graph, out int sparse);
        var core = sparse == graph.Order ? graph : graph.Induced(sparseFirst.AsSpan(0, sparse));
        return TreeOf(MinimumDegree.Order(core, sparse, context));

        EliminationTree? TreeOf(int[]? ofCore)
        {
            if (ofCore is null || context.ShouldStop())
            {
                return null;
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
