namespace LcpMilp.Numerics;

/// <summary>
/// Groups the factor's columns into dense blocks. A column joins its parent's block if that stores few zeros,
/// as a block of several columns costs little more than one.
/// </summary>
/// <param name="Vertices">The vertex of each column, in a new order in which each block is a range.</param>
/// <param name="First">Each block's first column, and then the number of columns.</param>
/// <param name="RowsBelow">How many rows each block has below its own.</param>
/// <param name="Parent">The block that holds the first of those rows.</param>
internal sealed record Supernodes(int[] Vertices, int[] First, int[] RowsBelow, int[] Parent)
{
    private const int None = EliminationTree.NoParent;
    private const int FreeZeros = 16;

    public int Count => Parent.Length;

    public static Supernodes Of(EliminationTree tree)
    {
        int n = tree.Vertices.Length;
        var (joinsParent, widths, count) = Amalgamate(tree);
        int[] blockOf = new int[n], first = new int[count + 1], rowsBelow = new int[count], parent = new int[count], vertices = new int[n];
        first[count] = n;

        // A block is known by its last column, and its range is filled from the end.
        int[] free = new int[count];
        for (int column = n - 1, next = count; column >= 0; column--)
        {
            int above = tree.Parent[column] == None ? None : blockOf[tree.Parent[column]];
            int block = blockOf[column] = joinsParent[column] ? above : --next;
            if (!joinsParent[column])
            {
                (free[block], first[block]) = (first[block + 1], first[block + 1] - widths[column]);
                (rowsBelow[block], parent[block]) = (tree.Heights[column] - 1, above);
            }

            vertices[--free[block]] = tree.Vertices[column];
        }

        return new Supernodes(vertices, first, rowsBelow, parent);
    }

    private static (bool[] JoinsParent, int[] Widths, int Count) Amalgamate(EliminationTree tree)
    {
        int n = tree.Vertices.Length, count = n;
        int[] heights = tree.Heights, widths = new int[n], firstChild = new int[n], sibling = new int[n];
        long[] zeros = new long[n];
        bool[] joinsParent = new bool[n];
        firstChild.AsSpan().Fill(None);
        for (int column = 0; column < n; column++)
        {
            widths[column] = 1;
            for (int child = firstChild[column]; child != None; child = sibling[child])
            {
                int width = widths[column] + widths[child];
                long added = (long)widths[child] * (widths[column] + heights[column] - heights[child]);
                long all = zeros[column] + zeros[child] + added;
                if (added == 0 || all <= FreeZeros + (ShareOfZeros(width) * width * (heights[column] + (0.5 * width))))
                {
                    (widths[column], zeros[column], joinsParent[child]) = (width, all, true);
                    count--;
                }
            }

            // The tallest child is the best match, so it is kept at the head of the list.
            if (tree.Parent[column] is not None and var parent)
            {
                int head = firstChild[parent];
                ref int link = ref head == None || heights[column] >= heights[head] ? ref firstChild[parent] : ref sibling[head];
                (sibling[column], link) = (link, column);
            }
        }

        return (joinsParent, widths, count);
    }

    private static double ShareOfZeros(int width) => width switch
    {
        <= 8 => 0.3,
        <= 24 => 0.15,
        _ => 0.03,
    };
}
