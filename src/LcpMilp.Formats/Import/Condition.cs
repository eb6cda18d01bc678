namespace LcpMilp.Formats.Import;

/// <summary>
/// A complementarity condition. Its function F is a row plus a constant, and is zero unless the variable rests at a bound that the
/// condition names: at the lower it may be positive, and at the upper negative. A named bound is finite. Any other is an ordinary bound.
/// </summary>
internal readonly record struct Condition(int Row, double Constant, int Variable, bool AtLower, bool AtUpper)
{
    /// <summary>The bounds that the condition puts on x by itself, if its function is coefficient · x + Constant.</summary>
    public (double Lower, double Upper) BoundsOnSoleVariable(double coefficient)
    {
        double zero = -Constant / coefficient;
        var (mayRise, mayFall) = coefficient > 0 ? (AtLower, AtUpper) : (AtUpper, AtLower);
        return (mayFall ? double.NegativeInfinity : zero, mayRise ? double.PositiveInfinity : zero);
    }
}
