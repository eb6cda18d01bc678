using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>The search of one tree.</summary>
/// <param name="root">Where it starts.</param>
/// <param name="tree">Its open nodes.</param>
/// <param name="attend">What the first thread does between its dives, such as the rest of the root phase.</param>
internal sealed class TreePhase(Root root, SearchTree tree, Action? attend = null)
{
    private SolveContext Context => root.Search.Context;

    /// <summary>Searches on this thread for about so many pivots and nodes. True if the search is over.</summary>
    public bool Finishes(double work)
    {
        using var diver = new Diver(root, tree, stream: 0);
        for (double end = Context.Pivots + Context.Nodes + work; Context.Pivots + Context.Nodes < end;)
        {
            if (!diver.TryDive())
            {
                return true;
            }
        }

        return tree.IsOver || tree.Bound >= root.Cutoff;
    }

    /// <summary>Searches in this process, at first on one thread.</summary>
    public Outcome Run()
    {
        if (tree.IsOver)
        {
            return Conclude();
        }

        using var first = new Diver(root, tree, stream: 0);
        while (Context.Threads == 1 || Context.Elapsed < root.Search.Settings.AloneFor)
        {
            if (!TryStep(first, thread: 0))
            {
                return Conclude();
            }
        }

        return AsStage(first).RunHere();
    }

    public Stage AsStage(Diver? first = null)
    {
        void Dive(int thread)
        {
            if (tree.HasEnded)
            {
                return;
            }

            var diver = thread == 0 ? first : null;
            using var made = diver is null ? diver = new Diver(root, tree, Context.FirstStream + thread) : null;
            while (TryStep(diver, thread))
            {
            }
        }

        return tree.AsStage(new OpenNodeCodec(root), Context.Threads, Dive, Conclude) with { Best = root.Search.Incumbent };
    }

    /// <summary>Runs the phase that the groundwork leads to, with the solve's checkpoint and ranks if it has any.</summary>
    public static Outcome Run(SearchSystem search, Func<ulong> fingerprint, Func<Groundwork, TreePhase> begin) =>
        SharedSolve.Of(search.Context)?.Run(fingerprint(), search.Incumbent, groundwork => begin(groundwork).AsStage())
        ?? begin(new Groundwork([])).Run();

    private Outcome Conclude() => tree.Conclude(root.Cutoff, root.Bound);

    private bool TryStep(Diver diver, int thread)
    {
        if (thread == 0)
        {
            attend?.Invoke();
        }

        return diver.TryDive();
    }
}
