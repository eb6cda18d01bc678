using LcpMilp.Numerics;

namespace LcpMilp.Engines;

/// <summary>
/// The last resort for contact with friction. With redundant contacts, the pivots that Lemke's path needs can be as small as the
/// rounding of M, and the rounded M need not be copositive at all. A shift on the forces' diagonal makes it strictly so, with room
/// to spare. That path ends near a solution, from where Newton's method or the next, smaller shift goes on.
/// </summary>
internal static class ProximalLemke
{
    public const string Name = "proximal-lemke";

    private const int PivotsPerPair = 20;
    private const int NewtonRounds = 3;

    private static readonly double[] Shifts = [1e-7, 1e-9, 1e-11, 1e-5, 1e-8, 1e-10, 1e-12, 1e-3, 1e-6, 1e-9, 1e-11];

    /// <summary>Solves the problem or gives up.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="form">Its forces and cones.</param>
    /// <param name="check">The judge.</param>
    /// <param name="context">The limits.</param>
    /// <param name="mostPivots">The most for all of Lemke's paths together.</param>
    public static Outcome Run(MixedLcp problem, ContactForm form, IPointCheck check, SolveContext context, long mostPivots)
    {
        using var newton = new ProximalNewton(form, check, context);
        double[] diagonal = problem.M.Diagonal(), centre = new double[problem.Order];
        long lastPivot = context.Pivots + mostPivots;
        for (int k = 0; k < Shifts.Length && context.Pivots < lastPivot && !context.ShouldStop(); k++)
        {
            long allowance = Math.Min(lastPivot - context.Pivots, 100 + (PivotsPerPair * (long)problem.Order));
            var shifted = Shifted(problem, Array.ConvertAll(diagonal, entry => Shifts[k] * entry), centre);
            if (Lemke.Run(shifted, PointCheck.Any, context, allowance, out _).Point is not { } point)
            {
                continue;
            }

            centre = point[..problem.Order];
            var outcome = check.Accepts(centre) ? Outcome.Solved(centre) : newton.Run(centre, Budget.None, NewtonRounds);
            if (outcome.IsSettled)
            {
                return outcome;
            }
        }

        return context.ShouldStop() ? context.Stopped : Outcome.Unknown(StopReason.IncompleteMethod, "no shifted path led to a solution");
    }

    private static MixedLcp Shifted(MixedLcp problem, double[] shift, double[] centre)
    {
        double[] q = new double[problem.Order];
        for (int i = 0; i < q.Length; i++)
        {
            q[i] = problem.Q[i] - (shift[i] * centre[i]);
        }

        return new MixedLcp(problem.M.WithShift(shift), ProblemData.Freeze(q), problem.Lower, problem.Upper);
    }
}
