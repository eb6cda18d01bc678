namespace LcpMilp.Building;

/// <summary>An expression multiplied out, with its variables by index and all its numbers finite.</summary>
internal sealed record LinearForm(List<(int Index, double Factor)> Terms, double Constant)
{
    /// <summary>The index of the variable that this form is, or null if it is anything more.</summary>
    public int? LoneVariable => Terms is [(var index, 1)] && Constant == 0 ? index : null;

    /// <param name="expression">The expression.</param>
    /// <param name="variables">The variables that it may use.</param>
    /// <param name="place">What the expression is, for a complaint.</param>
    public static LinearForm Of(LinearExpression expression, IReadOnlyList<DecisionVariable> variables, string place)
    {
        ArgumentNullException.ThrowIfNull(expression);
        var (operands, constant) = expression.Expand();
        var terms = operands.ConvertAll(term => (Variable: (DecisionVariable)term.Operand, term.Factor));
        foreach (var (variable, factor) in terms)
        {
            if (variable.Index >= variables.Count || variables[variable.Index] != variable)
            {
                throw new InvalidProblemException($"{place} uses the variable {variable.Name}, which is not one of this problem's");
            }

            if (!double.IsFinite(factor))
            {
                throw new InvalidProblemException($"the coefficient of {variable.Name} in {place} is {ProblemData.Describe(factor)}");
            }
        }

        return double.IsFinite(constant)
            ? new LinearForm([.. terms.Select(term => (term.Variable.Index, term.Factor))], constant)
            : throw new InvalidProblemException($"the constant of {place} is {ProblemData.Describe(constant)}");
    }

    public IEnumerable<MatrixEntry> AsRow(int row) => Terms.Select(term => new MatrixEntry(row, term.Index, term.Factor));
}
