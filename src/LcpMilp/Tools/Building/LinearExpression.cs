using LcpMilp.Building;

namespace LcpMilp;

/// <summary>An immutable sum of multiples of variables and a constant. A number converts to one.</summary>
/// <remarks>An operator only links its operands, so a sum built term by term in a loop takes linear time.</remarks>
public class LinearExpression
{
    private readonly (double Factor, LinearExpression Operand)[] parts = [];
    private readonly double constant;

    /// <summary>One more than the tallest operand's.</summary>
    private readonly int height;

    private protected LinearExpression()
    {
    }

    private LinearExpression(double constant, params (double Factor, LinearExpression Operand)[] parts)
    {
        (this.constant, this.parts) = (constant, parts);
        foreach (var (_, operand) in parts)
        {
            ArgumentNullException.ThrowIfNull(operand);
            height = Math.Max(height, operand.height + 1);
        }
    }

    /// <summary>The constant expression.</summary>
    public static implicit operator LinearExpression(double constant) => new(constant);

    /// <summary>The sum.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right) => new(0, (1, left), (1, right));

    /// <summary>The difference.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) => new(0, (1, left), (-1, right));

    /// <summary>The negation.</summary>
    public static LinearExpression operator -(LinearExpression operand) => -1 * operand;

    /// <summary>The multiple.</summary>
    public static LinearExpression operator *(double factor, LinearExpression operand) => new(0, (factor, operand));

    /// <summary>The multiple.</summary>
    public static LinearExpression operator *(LinearExpression operand, double factor) => factor * operand;

    /// <summary>The product, for an objective.</summary>
    public static QuadraticExpression operator *(LinearExpression left, LinearExpression right) => new(new ProductTerm(left, right));

    /// <summary>The multiple by one over the divisor.</summary>
    public static LinearExpression operator /(LinearExpression operand, double divisor) => 1 / divisor * operand;

    /// <summary>The constraint that the left side is at most the right.</summary>
    public static LinearConstraint operator <=(LinearExpression left, LinearExpression right) => new(right - left, isEquation: false);

    /// <summary>The constraint that the left side is at least the right.</summary>
    public static LinearConstraint operator >=(LinearExpression left, LinearExpression right) => right <= left;

    /// <summary>The sum of any number of expressions.</summary>
    public static LinearExpression Sum(IEnumerable<LinearExpression> terms) => new(0, [.. terms.Select(term => (1.0, term))]);

    /// <summary>The constraint that the two are equal.</summary>
    public LinearConstraint EqualTo(LinearExpression other) => new(this - other, isEquation: true);

    /// <summary>The expression multiplied out, such as <c>0.5 coal - price + 20</c>.</summary>
    public override string ToString()
    {
        var (terms, sum) = Expand();
        return ExpressionText.Of(terms, sum);
    }

    /// <summary>Multiplies out into variables and products. Taller nodes go first, so a shared operand is expanded once, with its whole weight.</summary>
    internal (List<(LinearExpression Operand, double Factor)> Terms, double Constant) Expand()
    {
        var weights = new Dictionary<LinearExpression, double> { [this] = 1 };
        var waiting = new PriorityQueue<LinearExpression, int>([(this, -height)]);
        List<(LinearExpression, double)> terms = [];
        double sum = 0;
        while (waiting.TryDequeue(out var node, out _))
        {
            double weight = weights[node];
            sum += node.constant == 0 ? 0 : weight * node.constant;
            if (node is DecisionVariable or ProductTerm && weight != 0)
            {
                terms.Add((node, weight));
            }

            foreach (var (factor, operand) in node.parts)
            {
                if (weights.TryAdd(operand, 0))
                {
                    waiting.Enqueue(operand, -operand.height);
                }

                weights[operand] += weight * factor;
            }
        }

        return (terms, sum);
    }
}
