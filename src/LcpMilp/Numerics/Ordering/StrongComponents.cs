namespace LcpMilp.Numerics;

/// <summary>The diagonal blocks of a square matrix's block triangular form, by Tarjan's search with a stack of its own.</summary>
internal static class StrongComponents
{
    private const int Unseen = 0;
    private const int Done = int.MaxValue;

    /// <summary>The ascending indices of each block.</summary>
    public static IEnumerable<int[]> Of(ProblemMatrix matrix)
    {
        int n = matrix.RowCount;
        int[] earliest = new int[n], nextEntry = matrix.RowStart[..n];
        List<int> open = [];
        Stack<(int Row, int Place)> path = [];
        for (int root = 0; root < n; root++)
        {
            if (earliest[root] == Unseen)
            {
                Enter(root);
            }

            while (path.TryPeek(out var top))
            {
                var (row, place) = top;
                if (nextEntry[row] == matrix.RowStart[row + 1])
                {
                    path.Pop();
                    if (earliest[row] == place)
                    {
                        yield return Close(place);
                    }
                }
                else if (earliest[matrix.Columns[nextEntry[row]]] == Unseen)
                {
                    Enter(matrix.Columns[nextEntry[row]]);
                }
                else
                {
                    earliest[row] = Math.Min(earliest[row], earliest[matrix.Columns[nextEntry[row]++]]);
                }
            }
        }

        void Enter(int row)
        {
            open.Add(row);
            path.Push((row, earliest[row] = open.Count));
        }

        int[] Close(int place)
        {
            int[] block = [.. open[(place - 1)..].Order()];
            open.RemoveRange(place - 1, block.Length);
            Array.ForEach(block, row => earliest[row] = Done);
            return block;
        }
    }
}
