using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace LcpMilp;

/// <summary>Copies and validates the vectors that problems are made of.</summary>
internal static class ProblemData
{
    public static string Describe(double notFinite) => double.IsNaN(notFinite) ? "NaN" : "infinite";

    public static double FiniteEntry(int row, int column, double value) =>
        double.IsFinite(value) ? value : throw new InvalidProblemException($"entry ({row}, {column}) is {Describe(value)}");

    public static ImmutableArray<double> Finite(IEnumerable<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        ImmutableArray<double> copy = [.. values];
        RequireFinite(copy.AsSpan(), name);
        return copy;
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string name)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                throw new InvalidProblemException($"{name}[{i}] is {Describe(values[i])}");
            }
        }
    }

    /// <summary>Lower and upper bounds, where a missing list means <paramref name="defaultLower"/> or no upper bound.</summary>
    public static (ImmutableArray<double> Lower, ImmutableArray<double> Upper) Bounds(
        IEnumerable<double>? lower, IEnumerable<double>? upper, int count, double defaultLower, string lowerName, string upperName)
    {
        ImmutableArray<double> low = [.. lower ?? Enumerable.Repeat(defaultLower, count)];
        ImmutableArray<double> high = [.. upper ?? Enumerable.Repeat(double.PositiveInfinity, count)];
        RequireLength(low.Length, count, lowerName);
        RequireLength(high.Length, count, upperName);
        RequireBounds(low.AsSpan(), high.AsSpan(), lowerName, upperName);
        return (low, high);
    }

    public static void RequireBounds(ReadOnlySpan<double> low, ReadOnlySpan<double> high, string lowerName, string upperName)
    {
        for (int i = 0; i < low.Length; i++)
        {
            if (!(low[i] < double.PositiveInfinity))
            {
                throw new InvalidProblemException($"{lowerName}[{i}] is {(double.IsNaN(low[i]) ? "NaN" : "plus infinity")}");
            }

            if (!(high[i] > double.NegativeInfinity))
            {
                throw new InvalidProblemException($"{upperName}[{i}] is {(double.IsNaN(high[i]) ? "NaN" : "minus infinity")}");
            }

            if (low[i] > high[i])
            {
                throw new InvalidProblemException(FormattableString.Invariant($"{lowerName}[{i}] = {low[i]} is above {upperName}[{i}] = {high[i]}"));
            }
        }
    }

    public static void RequireLength(int length, int expected, string name)
    {
        if (length != expected)
        {
            throw new InvalidProblemException(
                $"{name} has {Counted.Of(length, "entry")}, but {expected} {(expected == 1 ? "is" : "are")} needed");
        }
    }

    /// <summary>Wraps an array that nobody will write to again.</summary>
    public static ImmutableArray<double> Freeze(double[] values) => ImmutableCollectionsMarshal.AsImmutableArray(values);

    /// <summary>The array behind an immutable one, for loops that only read.</summary>
    public static double[] Raw(this ImmutableArray<double> values) => ImmutableCollectionsMarshal.AsArray(values) ?? [];
}
