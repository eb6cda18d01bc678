namespace LcpMilp.Models;

/// <summary>The statement that a variable rests at the lower or the upper bound that its system gives it.</summary>
/// <param name="Code">Twice the variable, plus one for the upper bound.</param>
internal readonly record struct Side(int Code)
{
    public int Variable => Code >> 1;

    public bool IsUpper => (Code & 1) != 0;

    /// <summary>The direction in which the variable leaves this bound.</summary>
    public double Sign => 1 - (2 * (Code & 1));

    public Side Opposite => new(Code ^ 1);

    public static Side Lower(int variable) => new(2 * variable);

    public static Side Upper(int variable) => new((2 * variable) + 1);

    /// <summary>The side that a variable leaves by moving in this direction.</summary>
    public static Side LeftBy(int variable, double direction) => direction > 0 ? Lower(variable) : Upper(variable);

    /// <summary>The same side of another variable.</summary>
    public Side On(int variable) => new((2 * variable) + (Code & 1));
}
