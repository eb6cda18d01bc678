namespace LcpMilp.Numerics;

/// <summary>
/// The shape of a graph's Cholesky factor in some order, found in nearly linear time without forming it. The parent of a column is
/// the first row below its diagonal. Columns are numbered so that each subtree is a range that ends with its root.
/// </summary>
internal sealed class EliminationTree
{
    public const int NoParent = -1;

    /// <param name="graph">The graph.</param>
    /// <param name="sequence">The vertices in their order of elimination.</param>
    public EliminationTree(Graph graph, int[] sequence)
    {
        int n = graph.Order;
        int[] columnOf = new int[n];
        for (int step = 0; step < n; step++)
        {
            columnOf[sequence[step]] = step;
        }

        int[] parentOfStep = FindParents(graph, sequence, columnOf);
        int[] columnOfStep = Postorder(parentOfStep);
        (Vertices, Parent) = (new int[n], new int[n]);
        for (int step = 0; step < n; step++)
        {
            int column = columnOf[sequence[step]] = columnOfStep[step];
            Vertices[column] = sequence[step];
            Parent[column] = parentOfStep[step] == NoParent ? NoParent : columnOfStep[parentOfStep[step]];
        }

        Heights = CountRows(graph, columnOf);
        foreach (int height in Heights)
        {
            Entries += height;
            Work += 0.5 * height * (height - 1);
        }
    }

    /// <summary>The vertex of each column.</summary>
    public int[] Vertices { get; }

    public int[] Parent { get; }

    /// <summary>The entries of each column, with the diagonal.</summary>
    public int[] Heights { get; }

    public long Entries { get; }

    /// <summary>The multiply-adds of the factorisation.</summary>
    public double Work { get; }

    /// <summary>Liu's method: each step adopts the roots of the trees that its earlier neighbours lie in.</summary>
    private static int[] FindParents(Graph graph, int[] sequence, int[] stepOf)
    {
        int[] parent = new int[sequence.Length], shortcut = new int[sequence.Length];
        for (int step = 0; step < sequence.Length; step++)
        {
            parent[step] = shortcut[step] = NoParent;
            foreach (int neighbour in graph.Around(sequence[step]))
            {
                for (int at = stepOf[neighbour]; at < step;)
                {
                    int above = shortcut[at];
                    shortcut[at] = step;
                    if (above == NoParent)
                    {
                        parent[at] = step;
                        break;
                    }

                    at = above;
                }
            }
        }

        return parent;
    }

    /// <summary>Each node takes the end of a range as long as its subtree, and hands the rest out to its children.</summary>
    private static int[] Postorder(int[] parent)
    {
        int n = parent.Length, freeForRoots = n;
        int[] descendants = new int[n], place = new int[n];
        for (int node = 0; node < n; node++)
        {
            if (parent[node] != NoParent)
            {
                descendants[parent[node]] += descendants[node] + 1;
            }
        }

        // Once a node is placed, its count gives way to the end of what is left of its range.
        int[] free = descendants;
        for (int node = n - 1; node >= 0; node--)
        {
            ref int end = ref parent[node] == NoParent ? ref freeForRoots : ref free[parent[node]];
            place[node] = end - 1;
            end -= descendants[node] + 1;
            free[node] = place[node];
        }

        return place;
    }

    /// <summary>
    /// Gilbert, Ng and Peyton: a row of the factor is a subtree. One more at each of its leaves, and one less where two leaves' paths meet
    /// and above its root, sum to one over exactly those subtrees whose root it holds.
    /// </summary>
    private int[] CountRows(Graph graph, int[] columnOf)
    {
        int n = Vertices.Length;
        int[] heights = new int[n], firstBelow = new int[n], lastLeaf = new int[n], merged = new int[n];
        for (int column = 0; column < n; column++)
        {
            (firstBelow[column], lastLeaf[column], merged[column]) = (column, -1, column);
        }

        for (int column = 0; column < n; column++)
        {
            int first = firstBelow[column], parent = Parent[column];
            heights[column] += first == column ? 1 : 0;
            foreach (int neighbour in graph.Around(Vertices[column]))
            {
                int row = columnOf[neighbour];
                if (row > column && lastLeaf[row] < first)
                {
                    heights[column]++;
                    if (lastLeaf[row] >= 0)
                    {
                        heights[FindRoot(merged, lastLeaf[row])]--;
                    }

                    lastLeaf[row] = column;
                }
            }

            if (parent != NoParent)
            {
                merged[column] = parent;
                firstBelow[parent] = Math.Min(firstBelow[parent], first);
                heights[parent] += heights[column] - 1;
            }
        }

        return heights;
    }

    private static int FindRoot(int[] merged, int node)
    {
        while (merged[node] != node)
        {
            node = merged[node] = merged[merged[node]];
        }

        return node;
    }
}
