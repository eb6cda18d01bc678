namespace LcpMilp.Formats.Arrays;

/// <summary>The names of the parts of a problem, the same in every format that has names.</summary>
internal static class Keys
{
    public const string M = "M";
    public const string Q = "q";
    public const string Lower = "lower";
    public const string Upper = "upper";
    public const string FrictionIndex = "frictionIndex";
    public const string Objective = "objective";
    public const string Constraints = "constraints";
    public const string RowLower = "rowLower";
    public const string RowUpper = "rowUpper";
    public const string Pairs = "pairs";
    public const string Integers = "integers";
    public const string Quadratic = "quadratic";
    public const string A = "A";
    public const string B = "B";

    public static readonly string[] OfLcp = [M, Q, Lower, Upper, FrictionIndex];
    public static readonly string[] OfLpcc = [Objective, Constraints, RowLower, RowUpper, Lower, Upper, Pairs, Integers, Quadratic];
    public static readonly string[] OfGame = [A, B];
    public static readonly string[] All =
        [M, Q, Lower, Upper, FrictionIndex, Objective, Constraints, RowLower, RowUpper, Pairs, Integers, Quadratic, A, B];

    /// <summary>The key that this is a spelling of, in any letter case, or null.</summary>
    public static string? Find(string name) => Array.Find(All, key => key.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>The infinity that stands for "no bound" or "no index" under this key, or null if it has no such entries.</summary>
    public static double? NoBound(string key) => key switch
    {
        Lower or RowLower or FrictionIndex => double.NegativeInfinity,
        Upper or RowUpper => double.PositiveInfinity,
        _ => null,
    };

    /// <summary>A key that is one slip of the finger away from this name, or null.</summary>
    public static string? Nearest(string name) => Array.Find(All, key => key.Length > 1 && IsOneSlip(key.ToUpperInvariant(), name.ToUpperInvariant()));

    /// <summary>Whether one letter was added, dropped or changed, or two were swapped.</summary>
    private static bool IsOneSlip(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        int same = a.CommonPrefixLength(b);
        a = a[same..];
        b = b[same..];
        while (!a.IsEmpty && !b.IsEmpty && a[^1] == b[^1])
        {
            a = a[..^1];
            b = b[..^1];
        }

        return Math.Max(a.Length, b.Length) == 1 || (a.Length == 2 && b.Length == 2 && a[0] == b[1] && a[1] == b[0]);
    }
}
