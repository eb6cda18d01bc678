using LcpMilp.Models;

namespace LcpMilp.Engines;

/// <summary>The interior-point method on contact problems, whose Lemke paths grow very long. It crosses the <see cref="Folds"/>.</summary>
internal static class ContactNewton
{
    public const string Name = "contact-newton";

    /// <summary>Solves a problem with a <see cref="ContactStructure"/>, or gives up. Each step counts as a pivot.</summary>
    public static Outcome Run(MixedLcp problem, IPointCheck check, SolveContext context, int mostSteps)
    {
        using var path = CentralPath.WithFolds(BalancedProblem.ForContact(problem), mostSteps, context);
        while (path?.Follow() is PathEvent.Candidate)
        {
            if (path.Balanced.Restore(path.Candidate.Point) is var point && check.Accepts(point))
            {
                return Outcome.Solved(point);
            }
        }

        return context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "the contact method gave up");
    }
}
