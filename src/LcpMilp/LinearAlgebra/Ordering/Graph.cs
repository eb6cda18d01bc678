using System.Runtime.CompilerServices;

namespace LcpMilp.LinearAlgebra;

/// <summary>An undirected graph without loops, as lists of neighbours that follow one another in one array.</summary>
internal sealed class Graph(int[] start, int[] neighbours)
{
    public int Order => Start.Length - 1;

    public int[] Start { get; } = start;

    /// <summary>May be longer than the lists.</summary>
    public int[] Neighbours { get; } = neighbours;

    /// <summary>The pattern of A + Aᵀ without its diagonal.</summary>
    public static Graph Of(ProblemMatrix matrix)
    {
        int n = matrix.RowCount, count = 0;
        var mirror = HasSymmetricPattern(matrix) ? null : matrix.Transpose();
        int[] start = new int[n + 1];
        int[] neighbours = GC.AllocateUninitializedArray<int>(matrix.NonzeroCount + (mirror?.NonzeroCount ?? 0));
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<int> row = matrix.ColumnsOf(i), column = mirror is null ? [] : mirror.ColumnsOf(i);
            for (int r = 0, c = 0; r < row.Length || c < column.Length;)
            {
                int inRow = r < row.Length ? row[r] : n, inColumn = c < column.Length ? column[c] : n;
                int next = Math.Min(inRow, inColumn);
                r += inRow == next ? 1 : 0;
                c += inColumn == next ? 1 : 0;
                neighbours[count] = next;
                count += next != i ? 1 : 0;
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

    private static bool HasSymmetricPattern(ProblemMatrix matrix)
    {
        int[] rowStart = matrix.RowStart, columns = matrix.Columns, cursor = rowStart[..^1];
        for (int row = 0; row < cursor.Length; row++)
        {
            foreach (int column in matrix.ColumnsOf(row))
            {
                int mirror = cursor[column]++;
                if (mirror == rowStart[column + 1] || columns[mirror] != row)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
