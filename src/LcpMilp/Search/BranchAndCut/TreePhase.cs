using LcpMilp.Runtime;

namespace LcpMilp.BranchAndCut;

/// <summary>The search of one tree. Between its dives the first thread attends to the root phase, which may not be over.</summary>
internal sealed class TreePhase(RootPhase rootPhase, Root root, SearchTree tree)
{
    private SolveContext Context => root.Search.Context;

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

    private Outcome Conclude() => tree.Conclude(root.Cutoff);

    private bool TryStep(Diver diver, int thread)
    {
        if (thread == 0)
        {
            rootPhase.Attend(root, tree);
        }

        return diver.TryDive();
    }
}
