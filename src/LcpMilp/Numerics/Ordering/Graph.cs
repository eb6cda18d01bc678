using System.Runtime.CompilerServices;

namespace LcpMilp.Numerics;

/// <summary>An undirected graph without loops, as lists of neighbours that follow one another in one array.</summary>
internal sealed class Graph(int[] start, int[] neighbours)
{
    public int Order => Start.Length - 1;

    public int[] Start { get; } = start;

    /// <summary>May be longer than the lists.</summary>
    public int[] Neighbours { get; } = neighbours;

    /// <summary>The pattern of A + Aᵀ without its diagonal.</summary>
    /// <param name="matrix">A.</param>
    /// <param name="mirror">Its columns, or null if its pattern is symmetric.</param>
    public static Graph Of(ProblemMatrix matrix, ColumnIndex? mirror)
    {
        int n = matrix.RowCount, count = 0;
        int[] start = new int[n + 1], lastRow = new int[mirror is null ? 0 : n];
        int[] neighbours = GC.AllocateUninitializedArray<int>(checked(matrix.NonzeroCount * (mirror is null ? 1 : 2)));
        for (int i = 0; i < n; i++)
        {
            foreach (int column in matrix.ColumnsOf(i))
            {
                neighbours[count] = column;
                count += column != i ? 1 : 0;
            }

            if (mirror is not null)
            {
                foreach (int column in matrix.ColumnsOf(i))
                {
                    lastRow[column] = i + 1;
                }

                foreach (int row in mirror.Rows.AsSpan(mirror.Start[i]..mirror.Start[i + 1]))
                {
                    if (lastRow[row] != i + 1)
                    {
                        neighbours[count++] = row;
                    }
                }
            }

            start[i + 1] = count;
        }

        return new Graph(start, neighbours);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int vertex) => Start[vertex + 1] - Start[vertex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Around(int vertex) => new(Neighbours, Start[vertex], Degree(vertex));

    /// <summary>The graph on some of the vertices, which are numbered as they are listed.</summary>
    public Graph Induced(ReadOnlySpan<int> vertices)
    {
        // Places count from one here, so that a fresh array says that every vertex is outside.
        int[] place = new int[Order], start = new int[vertices.Length + 1];
        int room = 0, count = 0;
        for (int k = 0; k < vertices.Length; k++)
        {
            place[vertices[k]] = k + 1;
            room += Degree(vertices[k]);
        }

        int[] neighbours = GC.AllocateUninitializedArray<int>(room);
        for (int k = 0; k < vertices.Length; k++)
        {
            foreach (int other in Around(vertices[k]))
            {
                neighbours[count] = place[other] - 1;
                count += place[other] > 0 ? 1 : 0;
            }

            start[k + 1] = count;
        }

        return new Graph(start, neighbours);
    }
}
