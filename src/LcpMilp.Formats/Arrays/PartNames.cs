namespace LcpMilp.Formats.Arrays;

/// <summary>What people call q and the bounds in a header, on a sheet's tab, or as a variable.</summary>
internal static class PartNames
{
    private static readonly string[] OfQ = ["q", "qi", "qvector", "vectorq", "qvalue", "qvalues"];
    private static readonly string[] OfRightSide = ["rhs", "righthandside"];

    private static readonly string[] OfLower =
        ["lower", "lb", "lbi", "lbound", "lowerbound", "lowerbounds", "lowerlimit", "lowerlimits", "zmin", "zlb", "zlower"];

    private static readonly string[] OfUpper =
        ["upper", "ub", "ubi", "ubound", "upperbound", "upperbounds", "upperlimit", "upperlimits", "zmax", "zub", "zupper"];

    private static readonly string[] OfTotals =
        ["total", "totals", "grandtotal", "sum", "sums", "rowsum", "summe", "gesamt", "somme", "suma", "totale", "totaal", "σ", "合計"];

    private static readonly string[] OfOthers = ["solution", "min", "max", "bound", "bounds", "index", "id", "residual"];

    public static bool IsQ(string? name) => OfQ.Contains(Plain(name));

    public static bool IsRightSide(string? name) => OfRightSide.Contains(Plain(name));

    /// <summary>The b of Ax + b, unless it is only the second letter of a, b, c.</summary>
    public static bool IsB(string? name) => Plain(name) is "b" or "bi";

    public static bool IsTotal(string? name) => OfTotals.Contains(Plain(name));

    /// <summary>Whether the name is that of something which is neither q nor a column of M.</summary>
    public static bool IsSomethingElse(string? name) => IsTotal(name) || BoundOf(name) is not null || OfOthers.Contains(Plain(name));

    /// <summary><see cref="Keys.Lower"/>, <see cref="Keys.Upper"/> or null.</summary>
    public static string? BoundOf(string? name) => Plain(name) switch
    {
        var plain when OfLower.Contains(plain) => Keys.Lower,
        var plain when OfUpper.Contains(plain) => Keys.Upper,
        _ => null,
    };

    /// <summary>The name in small letters, without a unit in brackets, blanks or punctuation: "Q_i [kN]" is "qi".</summary>
    public static string Plain(string? name)
    {
        var text = name.AsSpan().Trim();
        int unit = text.IndexOfAny("([/（［");
        string kept = (unit > 0 ? text[..unit] : text).ToString();
        return string.Concat(kept.Where(char.IsLetterOrDigit)).ToLowerInvariant();
    }
}
