using System.Numerics;

namespace LcpMilp.Numerics;

/// <summary>
/// A sparse LU factorisation modulo a prime that takes columns one at a time and refuses the dependent ones.
/// Column s of what was taken is pivoted at step s. What is nonsingular here is nonsingular over the rationals.
/// </summary>
/// <param name="rowRanks">Among the rows that could be a pivot, the one of least rank is taken.</param>
internal sealed class ModularLu(long[] rowRanks)
{
    private readonly int[] stepOfRow = [.. Enumerable.Repeat(-1, rowRanks.Length)];
    private readonly ulong[] work = new ulong[rowRanks.Length];
    private readonly bool[] touched = new bool[rowRanks.Length];
    private readonly PriorityQueue<int, int> dueSteps = new();
    private readonly List<int> openRows = [];
    private readonly List<Entry> scratch = [];
    private readonly List<Entry[]> lower = [];
    private readonly List<Entry[]> upper = [];
    private readonly List<ulong> inversePivots = [];

    /// <summary>The pivot row of each step.</summary>
    public List<int> PivotRows { get; } = [];

    public long NonzeroCount { get; private set; }

    public int StepOf(int row) => stepOfRow[row];

    public bool TryAdd(List<(int Row, BigInteger Value)> column)
    {
        foreach (var (row, value) in column)
        {
            Touch(row);
            work[row] = PrimeField.Factor(value);
        }

        Entry[] above = Eliminate();
        int pivot = -1;
        foreach (int row in openRows)
        {
            pivot = work[row] != 0 && (pivot < 0 || rowRanks[row] < rowRanks[pivot]) ? row : pivot;
        }

        if (pivot >= 0)
        {
            Append(pivot, above);
        }

        foreach (int row in openRows)
        {
            (work[row], touched[row]) = (0, false);
        }

        openRows.Clear();
        return pivot >= 0;
    }

    /// <summary>Drops the rows that were never pivots and numbers the others by step. Solves come after this, and columns before.</summary>
    public void Close()
    {
        for (int step = 0; step < lower.Count; step++)
        {
            scratch.Clear();
            foreach (var (row, factor) in lower[step])
            {
                if (stepOfRow[row] >= 0)
                {
                    scratch.Add(new Entry(stepOfRow[row], factor));
                }
            }

            lower[step] = [.. scratch];
        }
    }

    public void Solve(ulong[] x)
    {
        for (int step = 0; step < x.Length; step++)
        {
            SubtractMultiple(lower[step], x[step], x);
        }

        for (int step = x.Length - 1; step >= 0; step--)
        {
            x[step] = PrimeField.Multiply(inversePivots[step], x[step]);
            SubtractMultiple(upper[step], x[step], x);
        }
    }

    public void SolveTransposed(ulong[] x)
    {
        for (int step = 0; step < x.Length; step++)
        {
            x[step] = PrimeField.Multiply(inversePivots[step], SubtractProduct(x[step], upper[step], x));
        }

        for (int step = x.Length - 1; step >= 0; step--)
        {
            x[step] = SubtractProduct(x[step], lower[step], x);
        }
    }

    private static void SubtractMultiple(Entry[] column, ulong multiple, ulong[] x)
    {
        foreach (var (index, factor) in multiple == 0 ? [] : column)
        {
            x[index] = PrimeField.Subtract(x[index], PrimeField.Multiply(factor, multiple));
        }
    }

    private static ulong SubtractProduct(ulong value, Entry[] column, ulong[] x)
    {
        foreach (var (index, factor) in column)
        {
            value = PrimeField.Subtract(value, PrimeField.Multiply(factor, x[index]));
        }

        return value;
    }

    private void Touch(int row)
    {
        touched[row] = true;
        if (stepOfRow[row] >= 0)
        {
            dueSteps.Enqueue(row, stepOfRow[row]);
        }
        else
        {
            openRows.Add(row);
        }
    }

    /// <summary>Applies the earlier steps that reach the column in <see cref="work"/>, and returns its part of U.</summary>
    private Entry[] Eliminate()
    {
        scratch.Clear();
        while (dueSteps.TryDequeue(out int pivot, out int step))
        {
            ulong multiple = work[pivot];
            (work[pivot], touched[pivot]) = (0, false);
            if (multiple == 0)
            {
                continue;
            }

            scratch.Add(new Entry(step, multiple));
            foreach (var (row, factor) in lower[step])
            {
                if (!touched[row])
                {
                    Touch(row);
                }

                work[row] = PrimeField.Subtract(work[row], PrimeField.Multiply(factor, multiple));
            }
        }

        return [.. scratch];
    }

    private void Append(int pivot, Entry[] above)
    {
        ulong inverse = PrimeField.Invert(work[pivot]);
        scratch.Clear();
        foreach (int row in openRows)
        {
            if (row != pivot && work[row] != 0)
            {
                scratch.Add(new Entry(row, PrimeField.Multiply(inverse, work[row])));
            }
        }

        stepOfRow[pivot] = PivotRows.Count;
        PivotRows.Add(pivot);
        inversePivots.Add(inverse);
        lower.Add([.. scratch]);
        upper.Add(above);
        NonzeroCount += scratch.Count + above.Length;
    }

    private readonly record struct Entry(int Index, ulong Factor);
}
