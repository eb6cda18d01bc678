namespace LcpMilp.Formulations;

/// <summary>Holds a back end's doubtful claim against a complete in-house search.</summary>
/// <param name="formulation">The formulation that was solved.</param>
/// <param name="backend">The name of the back end.</param>
/// <param name="lpcc">The problem, if it is an LPCC.</param>
/// <param name="context">The clock.</param>
internal sealed class ClaimReview(Formulation formulation, string backend, Lpcc? lpcc, SolveContext context)
{
    /// <summary>Up to this many choices a second opinion costs less than starting the solver did, so it is always taken.</summary>
    public const int FewChoices = 12;

    /// <summary>The claim if it is confirmed, and otherwise what takes its place.</summary>
    /// <param name="claim">The back end's answer.</param>
    /// <param name="secondOpinion">The search.</param>
    /// <param name="isBeatenBy">Whether a point is better than the claim's by more than rounding.</param>
    /// <param name="unknown">An unsettled outcome that keeps the back end's point.</param>
    public Outcome Of(
        Outcome claim, Func<Outcome> secondOpinion, Func<double[], bool> isBeatenBy, Func<StopReason, string, Outcome> unknown)
    {
        var claimedAt = context.Elapsed;
        var verdict = secondOpinion();
        var opinion = new SecondOpinion(backend)
        {
            BackendStatus = claim.Status,
            BackendObjective = claim is { Status: SolveStatus.Optimal, Point: { } best } ? lpcc?.ObjectiveAt(best) : null,
            BackendElapsed = claimedAt,
            Status = verdict.Status,
            Elapsed = context.Elapsed - claimedAt,
            Overruled = verdict.IsSettled && (verdict.Status != claim.Status || (verdict.Point is { } point && isBeatenBy(point))),
        };
        if (opinion.Overruled)
        {
            string detail = $"the in-house search overturned the answer of {formulation} on {backend}";
            return verdict with { Method = verdict.Method ?? "auto", Detail = detail, SecondOpinion = opinion };
        }

        // Some nonconvex objectives are beyond the in-house search, and for those the back end's word stands unless a point refutes it.
        bool abstains = verdict.Reason == StopReason.IncompleteMethod && !(verdict.Point is { } found && isBeatenBy(found));
        string doubt = $"the answer of {backend} is numerically doubtful, and was not confirmed";
        return (verdict.IsSettled || abstains ? claim : unknown(verdict.Reason!.Value, doubt)) with { SecondOpinion = opinion };
    }
}
