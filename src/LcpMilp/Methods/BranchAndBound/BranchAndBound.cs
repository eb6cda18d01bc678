using LcpMilp.Pivoting;

namespace LcpMilp.Optimisation;

/// <summary>Solves an LPCC to global optimality by branching on pairs. A node is the linear program with some sides fixed, so no bound is guessed.</summary>
internal static class BranchAndBound
{
    public const string Name = "branch-and-bound";

    private const double RelativeGap = 1e-9;

    /// <summary>Further threads start only once the search has lasted this long, so that small problems do not pay for them.</summary>
    private static readonly TimeSpan AloneFor = TimeSpan.FromMilliseconds(20);

    public static Outcome Solve(Lpcc problem, IPointCheck check, SolveContext context) =>
        HugeBounds.SetAside(problem, lpcc => Solve(lpcc, check, context, Tableau.For, AloneFor));

    public static Outcome Solve(Lpcc problem, IPointCheck check, SolveContext context, Func<PairedSystem, Tableau> newTableau, TimeSpan aloneFor)
    {
        var incumbent = new Incumbent(problem, RelativeGap, check, context);
        var scaling = Scaling.Of(incumbent.System);
        var tree = new SearchTree(incumbent, context);
        var pseudoCosts = new PseudoCosts(incumbent.System);
        Diver NewDiver(int stream) => new(new Engine(scaling, context, stream), tree, incumbent, pseudoCosts, newTableau(scaling.Scaled));
        void Help(int stream)
        {
            using var helper = NewDiver(stream);
            DiveToTheEnd(helper, tree, context);
        }

        using var diver = NewDiver(0);
        bool goesOn = true;
        while (goesOn && (context.Threads == 1 || context.Elapsed < aloneFor))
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

        return tree.Conclude(diver.Cutoff) with { Method = Name };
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
