namespace LcpMilp.Building;

/// <summary>An objective multiplied out: a linear form, plus a sum of value × x[row] × x[column].</summary>
internal sealed record QuadraticForm(LinearForm Linear, List<MatrixEntry> Products)
{
    /// <param name="expression">The expression.</param>
    /// <param name="variables">The variables that it may use.</param>
    /// <param name="place">What the expression is, for a complaint.</param>
    public static QuadraticForm Of(QuadraticExpression expression, IReadOnlyList<DecisionVariable> variables, string place)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var (terms, constant) = expression.Terms.Expand();
        List<LinearExpression> linear = [constant];
        List<MatrixEntry> products = [];
        foreach (var (operand, weight) in terms)
        {
            if (operand is not ProductTerm product)
            {
                linear.Add(weight * operand);
                continue;
            }

            LinearForm left = LinearForm.Of(weight * product.Left, variables, place);
            LinearForm right = LinearForm.Of(product.Right, variables, place);
            linear.Add((left.Constant * product.Right) + (right.Constant * ((weight * product.Left) - left.Constant)));
            products.AddRange(left.Terms.SelectMany(a => right.Terms.Select(b => new MatrixEntry(a.Index, b.Index, a.Factor * b.Factor))));
        }

        if (products.FindIndex(entry => !double.IsFinite(2 * entry.Value)) is >= 0 and int wrong)
        {
            string name = $"{variables[products[wrong].Row]} * {variables[products[wrong].Column]}";
            throw new InvalidProblemException($"the coefficient of {name} in {place} is infinite");
        }

        return new QuadraticForm(LinearForm.Of(LinearExpression.Sum(linear), variables, place), products);
    }
}
