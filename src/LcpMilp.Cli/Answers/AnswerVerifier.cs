using LcpMilp.Formats;
using static System.FormattableString;

namespace LcpMilp.Cli;

/// <summary>Checks every point of an answer file, and says what a point cannot show.</summary>
internal static class AnswerVerifier
{
    /// <summary>A stated objective may have been rounded for print.</summary>
    private const double ObjectiveTolerance = 1e-6;

    public static Verification Check(Problem problem, Answer answer, double tolerance, bool judgesObjective = true)
    {
        if (answer.Points.Count == 0 || answer.Status is "infeasible" or "no-solution")
        {
            var claim = Array.Find(Enum.GetValues<SolveStatus>(), status => Names.Of(status) == answer.Status);
            return new Verification(false, claim, isExact: false, claim is SolveStatus.Infeasible or SolveStatus.NoSolution
                ? $"the status {answer.Status} can be checked only from a proof; write one with lcp solve --proof"
                : "the answer holds no point to check");
        }

        if (answer.Status == "unbounded" || answer.Ray is { Length: > 0 })
        {
            return problem is Lpcc unbounded && answer.Ray is { } ray
                ? Verifier.CheckRay(unbounded, answer.Points[0].Point, ray, tolerance)
                : new Verification(false, SolveStatus.Unbounded, isExact: false, "the status unbounded needs an LPCC, a point and a ray");
        }

        List<Verification> verdicts = answer.Points.ConvertAll(each => Check(problem, each.Point, each.Y, tolerance));
        if (verdicts.Count > 1)
        {
            int failed = verdicts.FindIndex(verdict => !verdict.Holds);
            return failed < 0
                ? Verdict(true, $"each of the {verdicts.Count} solutions holds; that there are no others is not checked")
                : Verdict(false, $"solution {failed}: {verdicts[failed]}");
        }

        return judgesObjective && verdicts[0].Holds && problem is Lpcc { Objective: not null } lpcc
            ? WithObjective(verdicts[0], lpcc.ObjectiveAt(answer.Points[0].Point), answer.Objective)
            : verdicts[0];
    }

    private static Verification Check(Problem problem, double[] point, double[]? y, double tolerance) =>
        problem is not BimatrixGame game ? Verifier.CheckPoint(problem, point, tolerance)
            : y is null ? Verdict(false, "an equilibrium needs both x and y")
            : Verifier.CheckEquilibrium(game, point, y, tolerance);

    public static Verification WithObjective(Verification feasible, double actual, double? stated, string better = "lower") =>
        Math.Abs((stated ?? actual) - actual) <= ObjectiveTolerance * Math.Max(1, Math.Abs(actual))
            ? Verdict(true, Invariant($"{feasible}; its objective is {actual:G10}, and that none is {better} is not checked"))
            : Verdict(false, Invariant($"the objective at x is {actual}, not {stated}"));

    private static Verification Verdict(bool holds, string message) => new(holds, SolveStatus.Solved, isExact: false, message);
}
