using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>
/// Many models write 1e20 for "no bound", and a vertex that rests on such a bound keeps no digit of the other data.
/// So the problem is first solved without them: that is a relaxation, and its points are still checked against the true bounds.
/// </summary>
internal static class HugeBounds
{
    public static Outcome SetAside(Lpcc problem, Func<Lpcc, Outcome> solve)
    {
        if (!HasHuge(problem.Lower.Raw(), problem.Upper.Raw()) && !HasHuge(problem.RowLower.Raw(), problem.RowUpper.Raw()))
        {
            return solve(problem);
        }

        var outcome = solve(problem.WithBounds(
            problem.RowLower.Select(RelaxLower),
            problem.RowUpper.Select(RelaxUpper),
            problem.Lower.Select(RelaxLower),
            problem.Upper.Select(RelaxUpper)));
        bool boundsMayMatter = outcome.Status is SolveStatus.Unbounded or SolveStatus.NoSolution || outcome.Reason == StopReason.NumericalTrouble;
        return boundsMayMatter ? solve(problem) : outcome;
    }

    private static bool HasHuge(double[] lower, double[] upper) => Array.Exists(lower, IsHugeLower) || Array.Exists(upper, bound => IsHugeLower(-bound));

    private static bool IsHugeLower(double bound) => bound <= -Tolerances.HugeBound && double.IsFinite(bound);

    private static double RelaxLower(double bound) => IsHugeLower(bound) ? double.NegativeInfinity : bound;

    private static double RelaxUpper(double bound) => -RelaxLower(-bound);
}
