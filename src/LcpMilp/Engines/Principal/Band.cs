using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>A matrix with a positive diagonal, in an order that keeps its entries close to that.</summary>
/// <param name="Matrix">The matrix in that order. The columns of a row need not ascend.</param>
/// <param name="Width">The most places that an entry is from the diagonal.</param>
/// <param name="IsZMatrix">Whether no entry off the diagonal is positive.</param>
/// <param name="Sequence">The original index of each row, or null if the order is the original one.</param>
internal readonly record struct Band(ProblemMatrix Matrix, int Width, bool IsZMatrix, int[]? Sequence = null)
{
    private const int LeastOrder = 64, MostWidth = 8;

    /// <summary>Null if the matrix is small or is no such band.</summary>
    /// <param name="m">The matrix.</param>
    /// <param name="mayReorder">Whether to look for another order, which allocates.</param>
    public static Band? Of(ProblemMatrix m, bool mayReorder = true)
    {
        if (m.RowCount < LeastOrder || m.NonzeroCount > ((2L * MostWidth) + 1) * m.RowCount)
        {
            return null;
        }

        if (AsItStands(m) is { } band)
        {
            return band;
        }

        if (!mayReorder || !HasShortRows(m))
        {
            return null;
        }

        // The first walk starts anywhere, so it goes two ways at once. The second starts from the ends that the first found.
        if (Walk(m, Indices.Below(m.RowCount)) is not { } inwards || Walk(m, [.. Enumerable.Reverse(inwards)]) is not { } sequence)
        {
            return null;
        }

        int[] place = new int[sequence.Length];
        for (int k = 0; k < sequence.Length; k++)
        {
            place[sequence[k]] = k;
        }

        return AsItStands(m.Part(sequence, place, place.Length)) is { } ordered ? ordered with { Sequence = sequence } : null;
    }

    /// <summary>No order helps with a long row, or with the zero diagonal of a constraint.</summary>
    private static bool HasShortRows(ProblemMatrix m)
    {
        for (int i = 0; i < m.RowCount; i++)
        {
            if (m.ColumnsOf(i).Length > (2 * MostWidth) + 1 || !(m[i, i] > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static Band? AsItStands(ProblemMatrix m)
    {
        var (start, columns, values) = (m.RowStart, m.Columns, m.Values);
        int width = 1, positives = 0;
        for (int i = 0; i + 1 < start.Length; i++)
        {
            bool hasDiagonal = false;
            for (int k = start[i], end = start[i + 1]; k < end; k++)
            {
                width = Math.Max(width, Math.Abs(columns[k] - i));
                positives += values[k] > 0 ? 1 : 0;
                hasDiagonal |= columns[k] == i & values[k] > 0;
            }

            if (width > MostWidth || !hasDiagonal)
            {
                return null;
            }
        }

        return new Band(m, width, IsZMatrix: positives == m.RowCount);
    }

    /// <summary>Breadth first, from each root that is not yet reached. Null as soon as too many variables wait for their turn.</summary>
    private static int[]? Walk(ProblemMatrix m, int[] roots)
    {
        int[] sequence = GC.AllocateUninitializedArray<int>(roots.Length);
        bool[] isReached = new bool[roots.Length];
        int count = 0, next = 0;
        foreach (int root in roots)
        {
            if (!isReached[root])
            {
                (sequence[count++], isReached[root]) = (root, true);
            }

            for (; next < count; next++)
            {
                foreach (int j in m.ColumnsOf(sequence[next]))
                {
                    if (!isReached[j])
                    {
                        (sequence[count++], isReached[j]) = (j, true);
                    }
                }

                if (count - next > 4 * MostWidth)
                {
                    return null;
                }
            }
        }

        return sequence;
    }
}
