namespace LcpMilp.Building;

/// <summary>The product of two linear expressions, as an operand of a <see cref="QuadraticExpression"/>.</summary>
internal sealed class ProductTerm(LinearExpression left, LinearExpression right) : LinearExpression
{
    public LinearExpression Left { get; } = left ?? throw new ArgumentNullException(nameof(left));

    public LinearExpression Right { get; } = right ?? throw new ArgumentNullException(nameof(right));

    public override string ToString() => $"{Bracketed(Left)} * {Bracketed(Right)}";

    private static string Bracketed(LinearExpression factor) => factor is DecisionVariable ? factor.ToString() : $"({factor})";
}
