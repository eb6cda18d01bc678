using LcpMilp.Pivoting;
using LcpMilp.Presolve;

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
        if (tree.IsOver)
        {
            return tree.Conclude(root.Cutoff);
        }

        var context = root.Search.Context;
        void Help(int stream)
        {
            using var helper = new Diver(root, tree, stream);
            DiveToTheEnd(helper, tree, context);
        }

        using var diver = new Diver(root, tree, stream: 0);
        bool goesOn = true;
        while (goesOn && (context.Threads == 1 || context.Elapsed < root.Search.Settings.AloneFor))
        {
            goesOn = diver.TryDive();
        }

        if (goesOn)
        {
            Task[] helpers = [.. Enumerable.Range(1, context.Threads - 1).Select(stream =>
                Task.Factory.StartNew(() => Help(stream), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
            try
            {
                DiveToTheEnd(diver, tree, context);
            }
            finally
            {
                Task.WhenAll(helpers).GetAwaiter().GetResult();
            }
        }

        return tree.Conclude(root.Cutoff);
    }

    private static void DiveToTheEnd(Diver diver, SearchTree tree, SolveContext context)
    {
        try
        {
            while (diver.TryDive())
            {
            }
        }
        catch
        {
            // Such as one from the caller's progress handler. The other threads would wait for this one's node for ever.
            tree.End(context.Stopped);
            throw;
        }
    }
}
