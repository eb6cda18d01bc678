namespace LcpMilp.Inspection;

/// <summary>Whether all principal minors are positive (P) and whether none is negative (P₀); null where that is not decided.</summary>
internal readonly record struct MinorSigns(bool? IsP, bool? IsP0)
{
    public static MinorSigns Positive => new(true, true);

    public static MinorSigns SomeNegative => new(false, false);

    public bool IsDecided => IsP is not null && IsP0 is not null;

    /// <summary>What is known of a block triangular matrix with these two diagonal blocks.</summary>
    public MinorSigns And(MinorSigns other) => new(IsP & other.IsP, IsP0 & other.IsP0);

    /// <summary>Adds what another test of the same matrix finds, if anything is left to decide.</summary>
    public MinorSigns OrElse(Func<MinorSigns> test) => !IsDecided && test() is var other ? new(IsP ?? other.IsP, IsP0 ?? other.IsP0) : this;
}
