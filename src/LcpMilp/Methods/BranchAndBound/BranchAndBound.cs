using LcpMilp.Pivoting;
using LcpMilp.Presolve;
using LcpMilp.Sharing;

namespace LcpMilp.Optimisation;

/// <summary>
/// Solves an LPCC to global optimality by branch and cut: presolve, the root phase, then a tree that branches on pairs and integers.
/// A node is the linear program with some bounds narrowed, so no bound is guessed.
/// </summary>
internal static class BranchAndBound
{
    public const string Name = "branch-and-bound";

    private const double RelativeGap = 1e-9;

    private static readonly SearchSettings Defaults = new();

    public static Outcome Solve(Lpcc problem, IPointCheck check, SolveContext context) =>
        HugeBounds.SetAside(problem, lpcc => Solve(lpcc, check, context, Defaults));

    public static Outcome Solve(Lpcc problem, IPointCheck check, SolveContext context, SearchSettings settings)
    {
        var system = PairedSystem.From(problem);
        var incumbent = new Incumbent(problem, LpccPresolve.Of(system, context), RelativeGap, check, context);
        var outcome = Search(new SearchSystem(Scaling.Of(incumbent.System), incumbent, context, settings)) with { Method = Name };
        return outcome.Status switch
        {
            SolveStatus.NoSolution => Feasibility.Refine(outcome, system, context),
            SolveStatus.Optimal when problem.Objective is null => outcome with { Status = SolveStatus.Solved, Bound = null },
            _ => problem.Objective is null ? outcome with { Bound = null } : outcome,
        };
    }

    /// <summary>Searches one tree, or a second if a stronger root supersedes the first.</summary>
    private static Outcome Search(SearchSystem plain)
    {
        using var rootPhase = new RootPhase(plain);
        TreePhase Begin(Groundwork groundwork)
        {
            var (root, tree) = rootPhase.Begin(groundwork);
            return new TreePhase(rootPhase, root, tree);
        }

        while (true)
        {
            var outcome = plain.Context.Sharing?.Run(FingerprintOf(plain), plain.Incumbent, groundwork => Begin(groundwork).AsStage())
                ?? Begin(new Groundwork([])).Run();
            if (!Stage.IsSuperseded(outcome))
            {
                return outcome;
            }

            rootPhase.Inherit(outcome);
        }
    }

    private static ulong FingerprintOf(SearchSystem plain) =>
        new Digest(plain.System.Fingerprint()).With(plain.Scaling.Unit).With([plain.Context.RelativeGap]).Value;
}
