namespace LcpMilp.Formats.Nl;

/// <summary>A node of an expression. The nodes of a tree stand in prefix order, so the first operand is the next node.</summary>
internal struct NlNode
{
    // These codes follow those of the operators, which are not negative.
    public const int Constant = -1;
    public const int Variable = -2;
    public const int Defined = -3;
    public const int Call = -4;

    public int Code;

    /// <summary>The index of a variable, or the root of a defined one's expression.</summary>
    public int Target;

    /// <summary>The index after the last node of this subtree.</summary>
    public int End;

    /// <summary>The degree as a polynomial, up to 2. A subtree of degree 0 is folded into one constant.</summary>
    public int Degree;

    /// <summary>A constant, or the coefficient of a variable.</summary>
    public double Value;

    /// <summary>What in this subtree makes it no polynomial of degree 2 or less, or null.</summary>
    public string? Obstacle;

    /// <summary>The factor on this subtree, during an expansion.</summary>
    public double Weight;

    /// <summary>A bound on every number in this subtree's expansion, or infinity if one may not be whole.</summary>
    public double Reach;

    public static double ReachOf(double value) => double.IsInteger(value) ? Math.Max(1, Math.Abs(value)) : double.PositiveInfinity;
}
