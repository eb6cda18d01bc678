using LcpMilp.Engines;
using LcpMilp.Models;
using LcpMilp.Pivoting;

namespace LcpMilp;

public abstract partial class Method
{
    /// <summary>
    /// Lemke's method, which settles every problem whose M is positive semidefinite or a P-matrix. On others it may end on a ray, and
    /// then answers <see cref="SolveStatus.Infeasible"/> if a checked Farkas ray shows that, or else <see cref="SolveStatus.Unknown"/>.
    /// </summary>
    /// <param name="covering">The positive covering vector of a plain LCP, which is copied, or null for ones after scaling.</param>
    /// <exception cref="InvalidProblemException">An entry of the covering vector is not positive and finite.</exception>
    public static Method Lemke(IEnumerable<double>? covering = null) => new LemkeMethod(covering is null ? null : Positive(covering));

    private static double[] Positive(IEnumerable<double> covering)
    {
        double[] copy = ProblemData.Finite(covering, nameof(covering)).Raw();
        int wrong = Array.FindIndex(copy, entry => entry <= 0);
        return wrong < 0 ? copy : throw new InvalidProblemException($"covering[{wrong}] is not positive");
    }

    private sealed class LemkeMethod(double[]? covering) : Method("lemke")
    {
        /// <summary>Rounding can defeat the lexicographic rule, so a path ends here even without a limit.</summary>
        private const long LongestPath = 100_000_000;

        internal override Outcome Run(Problem problem, IPointCheck check, SolveContext context)
        {
            if (problem is Lcp plain && covering is not null)
            {
                ProblemData.RequireLength(covering.Length, plain.Order, "the covering vector");
            }

            PathEnd end;
            var outcome = problem switch
            {
                Lcp lcp => Engines.Lemke.Run(lcp, covering, check, context, LongestPath, out end),
                MixedLcp mixed when covering is null => Engines.Lemke.Run(mixed, check, context, LongestPath, out end),
                MixedLcp => throw new UnsupportedSolveException("a covering vector applies to plain LCPs only; leave it out"),
                _ => throw Refuse(problem, "auto, enblp or sos1"),
            };
            bool isEmpty = !outcome.IsSettled && end == PathEnd.Ray
                && new LinearProgram(PairedSystem.From(problem), context).Solve([]).Status == LpStatus.Infeasible;
            return isEmpty ? Outcome.Infeasible : outcome;
        }
    }
}
