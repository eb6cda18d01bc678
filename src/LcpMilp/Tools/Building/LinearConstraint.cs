using LcpMilp.Building;

namespace LcpMilp;

/// <summary>An inequality or equation between expressions, made by <c>&lt;=</c>, <c>&gt;=</c> or <see cref="LinearExpression.EqualTo"/>.</summary>
public sealed class LinearConstraint
{
    internal LinearConstraint(LinearExpression surplus, bool isEquation) => (Surplus, IsEquation) = (surplus, isEquation);

    /// <summary>What must be zero in an equation, and otherwise nonnegative.</summary>
    internal LinearExpression Surplus { get; }

    internal bool IsEquation { get; }

    /// <summary>The constraint with its variables on the left, such as <c>coal + gas &gt;= 100</c>.</summary>
    public override string ToString()
    {
        var (terms, constant) = Surplus.Expand();
        return $"{ExpressionText.Of(terms, 0)} {(IsEquation ? "=" : ">=")} {ExpressionText.Of([], -constant)}";
    }
}
