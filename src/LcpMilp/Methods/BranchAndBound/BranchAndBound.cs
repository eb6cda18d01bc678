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
        var (root, tree) = RootPhase.Run(incumbent, context, settings);
        var outcome = Search(root, tree) with { Method = Name };
        return outcome.Status switch
        {
            SolveStatus.NoSolution => Feasibility.Refine(outcome, system, context),
            SolveStatus.Optimal when problem.Objective is null => outcome with { Status = SolveStatus.Solved, Bound = null },
            _ => problem.Objective is null ? outcome with { Bound = null } : outcome,
        };
    }

    /// <summary>The tree phase.</summary>
    private static Outcome Search(Root root, SearchTree tree)
    {
        var context = root.Search.Context;
        if (tree.IsOver && (context.Sharing is null || context.Stop is null))
        {
            return tree.Conclude(root.Cutoff);
        }

        using var first = new Diver(root, tree, context.FirstStream);
        while (context.Sharing is null && (context.Threads == 1 || context.Elapsed < root.Search.Settings.AloneFor))
        {
            if (!first.TryDive())
            {
                return tree.Conclude(root.Cutoff);
            }
        }

        void Dive(int thread)
        {
            using var other = thread > 0 ? new Diver(root, tree, context.FirstStream + thread) : null;
            while ((other ?? first).TryDive())
            {
            }
        }

        var digest = new Digest(root.Search.System.Fingerprint()).With(root.Search.Scaling.Unit).With([context.RelativeGap]);
        var stage = tree.AsStage(digest.Value, new OpenNodeCodec(root.PseudoCosts), context.Threads, Dive, () => tree.Conclude(root.Cutoff));
        return (stage with { Best = root.Search.Incumbent }).Run(context);
    }
}
