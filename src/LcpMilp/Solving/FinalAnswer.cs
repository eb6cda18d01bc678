using LcpMilp.Certify;
using LcpMilp.Pivoting;

namespace LcpMilp;

/// <summary>Turns what a method claims into what the user is told. No point becomes an answer without passing here.</summary>
internal static class FinalAnswer
{
    /// <summary>The claim as the check and the rows have it.</summary>
    public static Outcome Settled(Outcome claimed, AnswerCheck check, SolveContext context)
    {
        claimed = WithUnconfirmed(claimed, check);

        // The root of a search may have been feasible only within the tolerance.
        bool mayBeEmpty = claimed.Status == SolveStatus.NoSolution && check.Rounding.NeedsEveryDigit;
        return mayBeEmpty && Feasibility.Of(check.System, context) == LpStatus.Infeasible
            ? claimed with { Status = SolveStatus.Infeasible }
            : claimed;
    }

    /// <summary>Where nothing else settled the problem, exact arithmetic finishes with the point that it had to leave.</summary>
    public static Outcome WithUnconfirmed(Outcome claimed, AnswerCheck check) =>
        claimed is { IsSettled: false, Point: null } && check.Unconfirmed is { } point && check.Examine(point, isFinal: true) is { Standing: Standing.Holds } judged
            ? claimed with { Status = SolveStatus.Solved, Point = judged.Point, Reason = null, Detail = null }
            : claimed;

    /// <summary>The outcome with its point judged. A proven point is about the doubles, and stays as it is.</summary>
    public static Outcome Checked(Outcome claimed, AnswerCheck check, out Judged? judged)
    {
        judged = claimed.Point is null ? null : claimed.Proven ? check.AsItStands(claimed.Point) : check.Examine(claimed.Point, isFinal: true);
        if (judged?.Standing == Standing.Holds)
        {
            return claimed;
        }

        judged = null;
        const string failure = "the point that was found failed the residual check";
        return claimed.Status is SolveStatus.Solved or SolveStatus.Optimal
            ? claimed with { Status = SolveStatus.Unknown, Proven = false, Reason = StopReason.NumericalTrouble, Detail = failure }
            : claimed;
    }
}
