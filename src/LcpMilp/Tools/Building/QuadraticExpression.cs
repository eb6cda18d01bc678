namespace LcpMilp;

/// <summary>An immutable sum of products of linear expressions, for an objective. Multiplying two linear expressions makes one.</summary>
public sealed class QuadraticExpression
{
    internal QuadraticExpression(LinearExpression terms) => Terms = terms ?? throw new ArgumentNullException(nameof(terms));

    /// <summary>A sum in which each product stands as one operand.</summary>
    internal LinearExpression Terms { get; }

    /// <summary>The expression without products.</summary>
    public static implicit operator QuadraticExpression(LinearExpression linear) => new(linear);

    /// <summary>The constant expression.</summary>
    public static implicit operator QuadraticExpression(double constant) => new(constant);

    /// <summary>The sum.</summary>
    public static QuadraticExpression operator +(QuadraticExpression left, QuadraticExpression right) =>
        new(TermsOf(left) + TermsOf(right));

    /// <summary>The difference.</summary>
    public static QuadraticExpression operator -(QuadraticExpression left, QuadraticExpression right) =>
        new(TermsOf(left) - TermsOf(right));

    /// <summary>The negation.</summary>
    public static QuadraticExpression operator -(QuadraticExpression operand) => -1 * operand;

    /// <summary>The multiple.</summary>
    public static QuadraticExpression operator *(double factor, QuadraticExpression operand) => new(factor * TermsOf(operand));

    /// <summary>The multiple.</summary>
    public static QuadraticExpression operator *(QuadraticExpression operand, double factor) => factor * operand;

    /// <summary>The multiple by one over the divisor.</summary>
    public static QuadraticExpression operator /(QuadraticExpression operand, double divisor) => 1 / divisor * operand;

    /// <summary>The sum of any number of expressions.</summary>
    public static QuadraticExpression Sum(IEnumerable<QuadraticExpression> terms) => new(LinearExpression.Sum(terms.Select(TermsOf)));

    /// <summary>The expression as text, such as <c>2 (x - 1) * y + z</c>.</summary>
    public override string ToString() => Terms.ToString();

    private static LinearExpression TermsOf(QuadraticExpression operand) =>
        (operand ?? throw new ArgumentNullException(nameof(operand))).Terms;
}
