namespace LcpMilp.Numerics;

/// <summary>Separates a graph at one level of a breadth-first search. On a regular grid those are the best separators there are.</summary>
internal static class LevelSeparator
{
    /// <summary>Whole components on two sides, or null if the graph is connected.</summary>
    public static Bisection? BetweenComponents(Graph graph, out int remote)
    {
        int[] level = new int[graph.Order], queue = new int[graph.Order];
        int reached = Search(graph, 0, level, queue);
        remote = queue[reached - 1];
        if (reached == graph.Order)
        {
            return null;
        }

        byte[] sides = new byte[graph.Order];
        int first = reached, second = 0;
        for (int root = 1; root < graph.Order; root++)
        {
            if (level[root] == 0)
            {
                reached = Search(graph, root, level, queue);
                bool isSecond = second < first;
                (isSecond ? ref second : ref first) += reached;
                foreach (int vertex in queue.AsSpan(0, isSecond ? reached : 0))
                {
                    sides[vertex] = 1;
                }
            }
        }

        return new Bisection(graph, null, sides);
    }

    /// <summary>The best level of a search of a connected graph.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="weights">Those of its vertices, or null.</param>
    /// <param name="root">Where to start; it moves to the last vertex that was reached.</param>
    public static Bisection From(Graph graph, int[]? weights, ref int root)
    {
        int[] level = new int[graph.Order], queue = new int[graph.Order];
        root = queue[Search(graph, root, level, queue) - 1];
        int[] sizes = new int[level[root] + 1];
        int total = 0, best = 1;
        for (int vertex = 0; vertex < level.Length; vertex++)
        {
            sizes[level[vertex]] += weights?[vertex] ?? 1;
            total += weights?[vertex] ?? 1;
        }

        double least = double.PositiveInfinity;
        for (int k = 1, before = 0; k < sizes.Length; before += sizes[k++])
        {
            double cost = Bisection.CostOf(before, total - before - sizes[k], sizes[k]);
            (least, best) = cost < least ? (cost, k) : (least, best);
        }

        byte[] sides = new byte[graph.Order];
        for (int vertex = 0; vertex < sides.Length; vertex++)
        {
            sides[vertex] = level[vertex] == best ? Bisection.Separator : (byte)(level[vertex] < best ? 0 : 1);
        }

        return new Bisection(graph, weights, sides).Improve();
    }

    /// <summary>Numbers the levels from one, and returns how many vertices it reached.</summary>
    private static int Search(Graph graph, int root, int[] level, int[] queue)
    {
        int count = 1;
        (queue[0], level[root]) = (root, 1);
        for (int next = 0; next < count; next++)
        {
            int beyond = level[queue[next]] + 1;
            foreach (int neighbour in graph.Around(queue[next]))
            {
                if (level[neighbour] == 0)
                {
                    (level[neighbour], queue[count++]) = (beyond, neighbour);
                }
            }
        }

        return count;
    }
}
