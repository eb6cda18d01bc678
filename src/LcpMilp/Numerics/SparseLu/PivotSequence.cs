namespace LcpMilp.Numerics;

/// <summary>What Gaussian elimination has produced so far. Step k pivots on one row and one position of the basis.</summary>
internal sealed class PivotSequence(int order, int capacity)
{
    public const int Open = -1;

    /// <summary>Marks a position whose column depends on the others.</summary>
    public const int Dependent = int.MaxValue;

    public int Count { get; private set; }

    public int[] StepOfRow { get; } = new int[order];

    public int[] StepOfPosition { get; } = new int[order];

    public int[] RowOfStep { get; } = new int[order];

    /// <summary>Has room for the steps that updates add, as has <see cref="Diagonal"/>.</summary>
    public int[] PositionOfStep { get; } = new int[capacity];

    public double[] Diagonal { get; } = new double[capacity];

    /// <summary>The multipliers as (row, pivot row, value), in the order of their steps.</summary>
    public EntryList Lower { get; } = new();

    /// <summary>The pivot rows without their pivots, as (pivot row, position, value).</summary>
    public EntryList Upper { get; } = new();

    public void Clear()
    {
        Count = Lower.Count = Upper.Count = 0;
        StepOfRow.AsSpan().Fill(Open);
        StepOfPosition.AsSpan().Fill(Open);
    }

    public bool IsRowOpen(int row) => StepOfRow[row] == Open;

    public bool IsPositionOpen(int position) => StepOfPosition[position] == Open;

    public void Add(int row, int position, double pivot)
    {
        (RowOfStep[Count], PositionOfStep[Count], Diagonal[Count]) = (row, position, pivot);
        StepOfRow[row] = StepOfPosition[position] = Count++;
    }
}
