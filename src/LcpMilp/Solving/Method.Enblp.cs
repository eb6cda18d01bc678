using LcpMilp.Models;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// The paper's enumerative method on the bilinear program: a sequence of GLCPs, each of which must beat the objective of the last.
    /// It is complete, runs on one thread, and also solves mixed LCPs and LPCCs.
    /// </summary>
    /// <param name="epsilon">The share of the objective by which each GLCP must lower it: above 0 and at most 1.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="epsilon"/> is out of range.</exception>
    public static Method Enblp(double epsilon = 0.5) => epsilon is > 0 and <= 1
        ? new EnblpMethod(epsilon)
        : throw new ArgumentOutOfRangeException(nameof(epsilon), epsilon, "epsilon must be above 0 and at most 1.");

    private sealed class EnblpMethod(double epsilon) : Method("enblp")
    {
        /// <summary>The GLCPs are worse conditioned than the problem, so a search on the problem itself settles what they leave in doubt.</summary>
        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context)
        {
            var claim = Descend(problem, check, context);
            bool isDoubtful = claim.Reason == StopReason.NumericalTrouble
                || (claim is { IsSettled: true, Point: null } && problem is not Lpcc && PairedSystem.From(problem).Rounding.IsFragile);
            if (!isDoubtful || (Auto.Run(problem, check, context) is var verdict && verdict.Status == claim.Status))
            {
                return claim;
            }

            return verdict with { Method = verdict.Method ?? Auto.Name, Glcps = claim.Glcps, Detail = "the data are too wide for enblp, so auto took over" };
        }

        private Outcome Descend(Problem problem, IPointCheck check, SolveContext context) => problem switch
        {
            Lcp lcp => Search.Enblp.Solve(lcp, epsilon, check, context),
            MixedLcp mixed => Search.Enblp.Solve(mixed, epsilon, check, context),
            Lpcc { Objective: not null } lpcc => Search.LpccEnblp.Solve(PairedSystem.From(lpcc), epsilon, check, context),
            _ => Enumeration.Enqp.Solve(PairedSystem.From(problem), check, context) with { Glcps = 1 },
        };
    }
}
