namespace LcpMilp.Formats.Arrays;

/// <summary>Collects the numbers of a file as they come, up to the limit, and hands them over without a copy.</summary>
internal sealed class NumberList(int capacity = 16)
{
    private double[] values = new double[Math.Clamp(capacity, 1, ReadLimits.Entries)];

    public int Count { get; private set; }

    public void Add(double value)
    {
        if (Count == values.Length)
        {
            if (Count == ReadLimits.Entries)
            {
                throw new InvalidProblemException($"a matrix has more entries than the limit of {ReadLimits.Entries}");
            }

            Array.Resize(ref values, Math.Min(2 * Count, ReadLimits.Entries));
        }

        values[Count++] = value;
    }

    public ReadOnlySpan<double> AsSpan() => new(values, 0, Count);

    public NumberArray ToRows(int rows, int columns) => NumberArray.FromRowMajor(rows, columns, new ArraySegment<double>(values, 0, Count));
}
