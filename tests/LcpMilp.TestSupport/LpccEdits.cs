namespace LcpMilp.TestSupport;

public static class LpccEdits
{
    /// <summary>The same problem with other bounds.</summary>
    public static Lpcc WithBounds(
        this Lpcc problem, IEnumerable<double> rowLower, IEnumerable<double> rowUpper, IEnumerable<double> lower, IEnumerable<double> upper)
    {
        var linear = Lpcc.FromMatrix(problem.Constraints, rowLower, rowUpper, problem.Pairs, problem.Objective, lower, upper);
        return (problem.Quadratic is { } quadratic ? linear.WithQuadratic(quadratic) : linear).WithIntegers(problem.Integers);
    }
}
