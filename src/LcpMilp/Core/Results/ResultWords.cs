using System.Collections.Immutable;
using System.Globalization;

namespace LcpMilp;

/// <summary>The pieces of the one line that a result prints as.</summary>
internal static class ResultWords
{
    private const int MostEntries = 8;

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Vector(ImmutableArray<double> values) => $"({List(values.Select(Number), values.Length)})";

    /// <summary>The first few of <paramref name="count"/> entries, and the number of the rest.</summary>
    public static string List(IEnumerable<string> entries, int count)
    {
        string shown = string.Join(", ", entries.Take(MostEntries));
        return count > MostEntries ? $"{shown}, and {count - MostEntries} more" : shown;
    }

    /// <summary>The remark for an exact answer that differs from the plain one.</summary>
    public static string AboutTheDoubles(SolveStatus asWritten) =>
        $"this holds for the exact doubles; for the numbers as written, with their rounding, the status is {Names.Of(asWritten)}";

    /// <summary>The status, and the reason if the solve stopped short.</summary>
    public static string Conclusion(SolveStatus status, StopReason? reason) =>
        reason is null ? Names.Of(status) : $"{Names.Of(status)} ({Names.Of(reason)})";
}
