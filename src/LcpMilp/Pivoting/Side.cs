namespace LcpMilp.Pivoting;

/// <summary>The statement that a variable rests at the lower or the upper bound that its system gives it.</summary>
/// <param name="Code">Twice the variable, plus one for the upper bound.</param>
internal readonly record struct Side(int Code)
{
    public int Variable => Code >> 1;

    public bool IsUpper => (Code & 1) != 0;

    /// <summary>The direction in which the variable leaves this bound.</summary>
    public double Sign => 1 - (2 * (Code & 1));

    public static Side Lower(int variable) => new(2 * variable);

    public static Side Upper(int variable) => new((2 * variable) + 1);
}
