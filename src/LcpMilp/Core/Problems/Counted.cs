namespace LcpMilp;

/// <summary>A number with its noun, for messages: "1 entry", "2 entries".</summary>
internal static class Counted
{
    public static string Of(long count, string noun) => FormattableString.Invariant($"{count} {Noun(count, noun)}");

    public static string AfterThere(long count, string noun) => $"{(count == 1 ? "is" : "are")} {Of(count, noun)}";

    public static string Noun(long count, string noun) => count == 1 ? noun : noun is [.. var stem, 'y'] ? stem + "ies" : noun + "s";
}
