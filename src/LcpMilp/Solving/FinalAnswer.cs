using LcpMilp.Certify;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp;

/// <summary>Turns what a method claims into what the user is told. No point becomes an answer without passing here.</summary>
internal static class FinalAnswer
{
    /// <summary>The claim as the check and the rows have it.</summary>
    public static Outcome Settled(Outcome claimed, AnswerCheck check, SolveContext context)
    {
        claimed = WithReserve(claimed, check, context);

        // The root of a search may have been feasible only within the tolerance.
        bool mayBeEmpty = claimed.Status == SolveStatus.NoSolution && check.Rounding.NeedsEveryDigit;
        return mayBeEmpty && Feasibility.Of(check.System, context) == LpStatus.Infeasible
            ? claimed with { Status = SolveStatus.Infeasible }
            : claimed;
    }

    /// <summary>The claim, or a point that the check kept in reserve where that is the better answer.</summary>
    public static Outcome WithReserve(Outcome claimed, AnswerCheck check, SolveContext context)
    {
        context.Resume();
        if (claimed.Point is null && check.Fallback is { } fallback)
        {
            fallback = fallback.Standing == Standing.Unconfirmed && !claimed.IsSettled ? check.Examine(fallback.Point, isFinal: true) : fallback;

            // Typed numbers mean what they say, so a search that has ruled out every point overrules one that nearly holds.
            bool isOverruled = claimed.IsSettled && check.Rounding.Precision != Precision.Noisy;
            if (fallback.Standing >= Standing.Reserve && !isOverruled)
            {
                return claimed with { Status = SolveStatus.Solved, Point = fallback.Point, Reason = null, Detail = null };
            }
        }

        return claimed;
    }

    /// <summary>The outcome with its point judged. A proven point is about the doubles, and stays as it is.</summary>
    public static Outcome Checked(Outcome claimed, AnswerCheck check, out Judged? judged)
    {
        judged = claimed.Point is null ? null : claimed.Proven ? check.AsItStands(claimed.Point) : check.Examine(claimed.Point, isFinal: true);
        if (judged?.Standing >= Standing.Reserve)
        {
            return judged.Caveat is { } caveat ? claimed with { Detail = claimed.Detail is null ? caveat : $"{caveat}; {claimed.Detail}" } : claimed;
        }

        judged = null;
        const string failure = "the point that was found failed the residual check";
        return claimed.Status is SolveStatus.Solved or SolveStatus.Optimal
            ? claimed with { Status = SolveStatus.Unknown, Proven = false, Reason = StopReason.NumericalTrouble, Detail = failure }
            : claimed;
    }
}
