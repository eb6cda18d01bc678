namespace LcpMilp.Formats;

/// <summary>The largest input that is read. A declared size is checked against these before anything is allocated.</summary>
internal static class ReadLimits
{
    /// <summary>Rows or columns of a matrix.</summary>
    public const int Order = 10_000_000;

    /// <summary>Stored entries of a matrix.</summary>
    public const int Entries = 100_000_000;

    /// <summary>Bytes of a file, and of what one compressed part of it expands to.</summary>
    public const int Bytes = 1_000_000_000;

    /// <summary>Levels of brackets.</summary>
    public const int Nesting = 16;

    public static int RequireOrder(long order, string what) =>
        order is >= 0 and <= Order ? (int)order : throw new InvalidProblemException($"{what} declares a size of {order}; the limit is {Order}");

    public static int RequireEntries(long count, string what) =>
        count is >= 0 and <= Entries ? (int)count : throw new InvalidProblemException($"{what} declares {count} entries; the limit is {Entries}");

    /// <summary>The number of entries of a dense array of this shape.</summary>
    public static int RequireShape(long rows, long columns, string what) =>
        RequireEntries((long)RequireOrder(rows, what) * RequireOrder(columns, what), what);
}
