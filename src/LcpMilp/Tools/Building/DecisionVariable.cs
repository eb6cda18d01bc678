namespace LcpMilp;

/// <summary>A named variable of one <see cref="ProblemBuilder"/>.</summary>
public sealed class DecisionVariable : LinearExpression
{
    internal DecisionVariable(string name, int index, double lower, double upper) => (Name, Index, Lower, Upper) = (name, index, lower, upper);

    /// <summary>The name, which no other variable of the builder has.</summary>
    public string Name { get; }

    /// <summary>The variable's place in the z or x of the built problem.</summary>
    public int Index { get; }

    /// <summary>The lower bound, or minus infinity.</summary>
    public double Lower { get; }

    /// <summary>The upper bound, or plus infinity.</summary>
    public double Upper { get; }

    /// <summary>Whether the variable must be a whole number.</summary>
    public bool IsInteger { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}
