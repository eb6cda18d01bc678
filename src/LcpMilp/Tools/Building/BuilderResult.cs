using System.Collections.Immutable;
using LcpMilp.Building;

namespace LcpMilp;

/// <summary>The answer to a <see cref="ProblemBuilder"/>'s problem, in the terms in which it was stated.</summary>
public sealed class BuilderResult
{
    private readonly DecisionVariable[] variables;
    private readonly ImmutableArray<double> point;

    internal BuilderResult(SolveResult details, DecisionVariable[] variables, (QuadraticForm Form, double Sense)? objective)
    {
        (Details, this.variables) = (details, variables);
        point = details is LpccResult lpcc ? lpcc.X : ((LcpResult)details).Z;
        if (objective is var (form, sense) && details is LpccResult minimised)
        {
            Objective = (sense * minimised.Objective) + form.Linear.Constant;
            Bound = (sense * minimised.Bound) + form.Linear.Constant;
        }
    }

    /// <summary>What was concluded.</summary>
    public SolveStatus Status => Details.Status;

    /// <summary>The result for the built problem, with its method, counts, residual and time.</summary>
    public SolveResult Details { get; }

    /// <summary>Whether there are values to read: a solution, or at a limit the best point found.</summary>
    public bool HasValues => Details.Residual is not null && point.Length >= variables.Length;

    /// <summary>The value of the objective as it was stated, or null without a point or an objective.</summary>
    public double? Objective { get; }

    /// <summary>A value that the objective cannot beat, or null if none is known.</summary>
    public double? Bound { get; }

    /// <summary>The value of a variable, or of any expression in the variables.</summary>
    /// <exception cref="InvalidOperationException">There is no point; see <see cref="HasValues"/>.</exception>
    /// <exception cref="InvalidProblemException">A variable is another builder's, or was added after the solve.</exception>
    public double ValueOf(LinearExpression expression) => ValueOf((QuadraticExpression)expression);

    /// <inheritdoc cref="ValueOf(LinearExpression)"/>
    public double ValueOf(QuadraticExpression expression)
    {
        var (linear, products) = QuadraticForm.Of(expression, variables, "the expression");
        return HasValues
            ? linear.Constant + linear.Terms.Sum(term => term.Factor * point[term.Index])
                + products.Sum(product => product.Value * point[product.Row] * point[product.Column])
            : throw new InvalidOperationException($"There are no values, as the status is {Status}.");
    }

    /// <summary>One line with the status, the objective as it was stated, and the first variables. The wording may change.</summary>
    public override string ToString()
    {
        if (!HasValues)
        {
            return Details.ToString();
        }

        var values = variables.Zip(point, (variable, value) => $"{variable} = {ResultWords.Number(value)}");
        string objective = Objective is { } reached ? $"objective {ResultWords.Number(reached)} at " : "";
        return $"{ResultWords.Conclusion(Status, Details.Reason)}: {objective}{ResultWords.List(values, variables.Length)}";
    }
}
