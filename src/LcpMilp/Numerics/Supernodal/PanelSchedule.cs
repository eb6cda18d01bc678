namespace LcpMilp.Numerics;

/// <summary>
/// Takes the panels in an order that respects the elimination tree, and looks at the limits on the way. Threads first take whole subtrees,
/// and then share the rows of each panel above those. The factors are the same to the bit for any number of threads.
/// </summary>
internal sealed class PanelSchedule(PanelLayout layout, PanelWorker[] workers, SolveContext context)
{
    /// <summary>A factorisation of fewer multiply-adds is over before threads would have started.</summary>
    public const double WorkWorthThreads = 2e7;

    private const double WorkWorthSharing = 4e6;
    private const double WorkPerClockCheck = 2e6;
    private const int SubtreesPerThread = 8;

    private volatile bool hasFailed;

    /// <summary>False if a pivot fails or the solve must stop.</summary>
    public bool Run()
    {
        if (workers.Length == 1)
        {
            return RunRange(workers[0], 0, layout.Panels.Length);
        }

        var (subtrees, top) = Split();
        int taken = -1;
        OnEveryWorker(w =>
        {
            for (int next; !hasFailed && (next = Interlocked.Increment(ref taken)) < subtrees.Count;)
            {
                if (!RunRange(workers[w], subtrees[next].From, subtrees[next].End))
                {
                    hasFailed = true;
                }
            }
        });
        return !hasFailed && top.TrueForAll(p => !context.ShouldStop() && RunShared(p));
    }

    private bool RunRange(PanelWorker worker, int from, int end)
    {
        double sinceCheck = 0;
        for (int p = from; p < end; p++)
        {
            if ((sinceCheck += layout.Work[p]) > WorkPerClockCheck)
            {
                sinceCheck = 0;
                if (hasFailed || context.ShouldStop())
                {
                    return false;
                }
            }

            if (!worker.Factorize(p))
            {
                return false;
            }
        }

        return true;
    }

    private bool RunShared(int p)
    {
        var (owner, panel) = (workers[0], layout.Panels[p]);
        if (layout.Work[p] < WorkWorthSharing)
        {
            return owner.Factorize(p);
        }

        owner.Assemble(panel);
        OnEveryWorker(w => workers[w].Update(p, Share(0, w), Share(0, w + 1), owner));
        if (!owner.FactorizeSquare(panel))
        {
            return false;
        }

        OnEveryWorker(w => workers[w].FinishRows(panel, Share(panel.Width, w), Share(panel.Width, w + 1), owner));
        return true;

        int Share(int from, int w) => from + (int)((long)(panel.Height - from) * w / workers.Length);
    }

    /// <summary>Ranges of panels that need nothing from outside, and the panels that are left.</summary>
    private (List<(int From, int End)> Subtrees, List<int> Top) Split()
    {
        double[] below = new double[layout.Panels.Length];
        double total = 0;
        for (int p = 0; p < below.Length; p++)
        {
            below[p] += layout.Work[p];
            total += layout.Work[p];
            if (layout.ParentOf(p) is >= 0 and var parent)
            {
                below[parent] += below[p];
            }
        }

        List<(int From, int End)> subtrees = [];
        List<int> top = [];
        double most = total / (SubtreesPerThread * workers.Length), work = 0;
        for (int p = 0, from = 0, needed = 0; p < below.Length; p++)
        {
            int parent = layout.ParentOf(p);
            if (below[p] > most)
            {
                top.Add(p);
                from = p + 1;
                continue;
            }

            // A range may end once it holds every parent that is not in the top.
            needed = parent >= 0 && below[parent] <= most ? Math.Max(needed, parent) : needed;
            work += layout.Work[p];
            bool isLast = p + 1 == below.Length || below[p + 1] > most;
            if (isLast || (p >= needed && work > most / 4))
            {
                subtrees.Add((from, p + 1));
                (from, work) = (p + 1, 0);
            }
        }

        return (subtrees, top);
    }

    private void OnEveryWorker(Action<int> step) => Parallel.For(0, workers.Length, step);
}
