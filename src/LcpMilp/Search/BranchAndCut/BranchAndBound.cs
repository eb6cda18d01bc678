using LcpMilp.Models;
using LcpMilp.Runtime;
using LcpMilp.Search;
using LcpMilp.Transforms;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Solves an LPCC to global optimality by branch and cut: the root phase, then a tree that branches on pairs and integers.
/// A node is the linear program with some bounds narrowed, so no bound is guessed.
/// </summary>
internal static class BranchAndBound
{
    public const string Name = "branch-and-bound";


    /// <summary>"Infeasible" and "no solution" are not told apart.</summary>
    /// <param name="model">The model, whose points the check judges.</param>
    /// <param name="presolved">Its one block, with units.</param>
    /// <param name="known">A point to beat, or null.</param>
    /// <param name="check">The judge.</param>
    /// <param name="context">The limits.</param>
    /// <param name="settings">Null for the usual ones.</param>
    public static Outcome Solve(
        PairedSystem model, Restatement presolved, double[]? known, IPointCheck check, SolveContext context, SearchSettings? settings = null)
    {
        var incumbent = new Incumbent(model, presolved, context.FinestGap, check, context);
        incumbent.Adopt(known ?? []);
        var scaling = Scaling.With(incumbent.System, [.. presolved.Blocks[0].Units]);
        var outcome = Search(new SearchSystem(scaling, incumbent, context, settings ?? new SearchSettings())) with { Method = Name };
        return model.Cost is not null
            ? outcome
            : outcome with { Status = outcome.Status == SolveStatus.Optimal ? SolveStatus.Solved : outcome.Status, Bound = null };
    }

    /// <summary>Searches one tree, or a second if a stronger root supersedes the first.</summary>
    private static Outcome Search(SearchSystem plain)
    {
        using var rootPhase = new RootPhase(plain);
        TreePhase Begin(Groundwork groundwork)
        {
            var (root, tree) = rootPhase.Begin(groundwork);
            return new TreePhase(root, tree, () => rootPhase.Attend(root, tree));
        }

        while (true)
        {
            var outcome = TreePhase.Run(plain, () => FingerprintOf(plain), Begin);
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
