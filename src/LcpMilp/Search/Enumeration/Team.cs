namespace LcpMilp.Enumeration;

/// <summary>One search on each of the solve's threads. They can be paused and run again, and work only while <see cref="Run"/> does.</summary>
/// <param name="context">The solve.</param>
/// <param name="build">Makes the search of a thread, given its context and index.</param>
internal sealed class Team(SolveContext context, Func<SolveContext, int, ISearch> build) : IDisposable
{
    /// <summary>The work to do alone before other threads are worth starting.</summary>
    public static readonly Budget BeforeThreads = Budget.Milliseconds(10);

    private readonly (ISearch Search, SolveContext Context)?[] members = new (ISearch, SolveContext)?[context.Threads];
    private volatile bool isHalted;
    private volatile bool isPaused;

    public void Halt() => isHalted = true;

    /// <summary>What ended the search, or null if it was paused.</summary>
    /// <param name="shouldPause">Asked between steps, on the calling thread, and told whether that is the only one.</param>
    public Outcome? Run(Func<bool, bool> shouldPause)
    {
        isPaused = false;
        bool StaysAlone() => members.Length == 1 || (context.Sharing is null && !(members[0]?.Search.Effort >= BeforeThreads.Effort));
        if (StaysAlone())
        {
            var early = Work(0, () => (isPaused = shouldPause(true)) || !StaysAlone());
            if (early is not null || isPaused)
            {
                return early;
            }
        }

        var outcomes = OnThreads(members.Length, thread => Work(thread, () => isPaused |= thread == 0 && shouldPause(false)), Halt);
        return Best(outcomes);
    }

    /// <summary>Runs work on this thread and others. The first to end, or to throw, calls <paramref name="halt"/> unless it ends with null.</summary>
    public static Outcome?[] OnThreads(int threads, Func<int, Outcome?> work, Action halt)
    {
        Outcome? Guarded(int thread)
        {
            bool isPause = false;
            try
            {
                var outcome = work(thread);
                isPause = outcome is null;
                return outcome;
            }
            finally
            {
                if (!isPause)
                {
                    halt();
                }
            }
        }

        Task<Outcome?>[] others = [.. Enumerable.Range(1, threads - 1).Select(thread =>
            Task.Factory.StartNew(() => Guarded(thread), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Outcome? own;
        try
        {
            own = Guarded(0);
        }
        finally
        {
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        return [own, .. others.Select(task => task.Result)];
    }

    /// <summary>The outcome that says the most. Threads that were halted by another say the least.</summary>
    public static Outcome? Best(Outcome?[] outcomes) =>
        Array.Find(outcomes, outcome => outcome?.Point is not null)
        ?? Array.Find(outcomes, outcome => outcome is { IsSettled: true })
        ?? Array.Find(outcomes, outcome => outcome is { IsHalted: false })
        ?? Array.Find(outcomes, outcome => outcome is not null);

    public void Dispose() => Array.ForEach(members, member => member?.Search.Dispose());

    private Outcome? Work(int thread, Func<bool> shouldPause)
    {
        if (members[thread] is not var (search, own))
        {
            own = context.Fork(CancellationToken.None);
            search = build(own, thread);
            members[thread] = (search, own);
        }

        Outcome? outcome = null;
        while (outcome is null && !shouldPause())
        {
            outcome = isHalted ? Outcome.Halted : search.Advance();
            if (outcome is null && search.IsIdle)
            {
                outcome = own.ShouldStop() ? own.Stopped : null;
                Thread.Sleep(1);
            }
        }

        search.Report();
        own.Join();
        return outcome;
    }
}
