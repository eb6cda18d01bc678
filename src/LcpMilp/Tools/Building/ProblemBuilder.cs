using LcpMilp.Building;

namespace LcpMilp;

/// <summary>States a complementarity problem with named variables and linear expressions, in place of matrices. For one thread at a time.</summary>
/// <remarks>A wrong bound, a number that is not finite, or another builder's variable throws <see cref="InvalidProblemException"/> at once.</remarks>
public sealed class ProblemBuilder
{
    private readonly Statement statement = new();
    private readonly HashSet<string> names = [];

    /// <summary>The variables so far, in the order of their indices.</summary>
    public IReadOnlyList<DecisionVariable> Variables => statement.Variables.AsReadOnly();

    /// <summary>Adds a variable, which is nonnegative unless other bounds are given. Bounds may be infinite.</summary>
    public DecisionVariable AddVariable(string name, double lower = 0, double upper = double.PositiveInfinity) =>
        Add(name, lower, upper, isInteger: false);

    /// <summary>Adds a variable that must be a whole number, and is nonnegative unless other bounds are given.</summary>
    public DecisionVariable AddIntegerVariable(string name, double lower = 0, double upper = double.PositiveInfinity) =>
        Add(name, lower, upper, isInteger: true);

    /// <summary>Adds a variable that is 0 or 1.</summary>
    public DecisionVariable AddBinaryVariable(string name) => Add(name, 0, 1, isInteger: true);

    /// <summary>Adds a variable without bounds.</summary>
    public DecisionVariable AddFreeVariable(string name) => AddVariable(name, double.NegativeInfinity);

    /// <summary>Requires an inequality or an equation.</summary>
    public void AddConstraint(LinearConstraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        statement.Constraints.Add((FormOf(constraint.Surplus, $"constraint {statement.Constraints.Count}"), constraint.IsEquation));
    }

    /// <summary>Requires that both expressions are nonnegative and that at least one is zero.</summary>
    public void AddComplementarity(LinearExpression first, LinearExpression second)
    {
        string place = $"complementarity {statement.Pairs.Count}";
        statement.Pairs.Add((FormOf(first, place), FormOf(second, place)));
    }

    /// <summary>
    /// Sets a variable with its bounds against a function, as in a mixed LCP. The function must be zero while the variable is strictly
    /// between its bounds; it may be positive only at the lower bound, and negative only at the upper one.
    /// </summary>
    public void AddMixedComplementarity(DecisionVariable variable, LinearExpression function)
    {
        string place = $"mixed complementarity {statement.Functions.Count}";
        statement.Functions.Add((FormOf(variable, place).LoneVariable!.Value, FormOf(function, place)));
    }

    /// <summary>Asks for the least value of an expression, in place of any earlier objective.</summary>
    public void Minimize(LinearExpression objective) => SetObjective(objective, 1);

    /// <summary>Asks for the global minimum of a quadratic expression, which need not be convex.</summary>
    public void Minimize(QuadraticExpression objective) => SetObjective(objective, 1);

    /// <summary>Asks for the greatest value of an expression, in place of any earlier objective.</summary>
    public void Maximize(LinearExpression objective) => SetObjective(objective, -1);

    /// <summary>Asks for the global maximum of a quadratic expression, which need not be concave.</summary>
    public void Maximize(QuadraticExpression objective) => SetObjective(objective, -1);

    /// <summary>
    /// The problem as it stands: an <see cref="Lcp"/> or a <see cref="MixedLcp"/> where it has that form, and otherwise an <see cref="Lpcc"/>.
    /// An LPCC has a further variable for each expression in a pair, and its objective is minimised and has no constant.
    /// </summary>
    public Problem Build()
    {
        var problem = statement.ToProblem();
        problem.Names = new ProblemNames([.. statement.Variables.Select(variable => variable.Name)], []);
        problem.Stated = statement.Objective is var (form, sense) ? new StatedObjective(sense, form.Linear.Constant) : StatedObjective.Same;
        return problem;
    }

    /// <summary>Builds and solves the problem as it stands. The builder can be added to and solved again.</summary>
    public BuilderResult Solve(SolveOptions? options = null, CancellationToken cancellation = default) =>
        new(LcpSolver.Solve(Build(), options, cancellation), [.. statement.Variables], statement.Objective);

    private DecisionVariable Add(string name, double lower, double upper, bool isInteger)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        if (!(lower <= upper && lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw new InvalidProblemException(FormattableString.Invariant($"the variable {name} has no value from {lower} to {upper}"));
        }

        if (!names.Add(name))
        {
            throw new InvalidProblemException($"there is already a variable named {name}");
        }

        statement.Variables.Add(new DecisionVariable(name, statement.Variables.Count, lower, upper) { IsInteger = isInteger });
        return statement.Variables[^1];
    }

    private void SetObjective(QuadraticExpression objective, double sense) =>
        statement.Objective = (QuadraticForm.Of(objective, statement.Variables, "the objective"), sense);

    private LinearForm FormOf(LinearExpression expression, string place) => LinearForm.Of(expression, statement.Variables, place);
}
