using LcpMilp.Binary;
using LcpMilp.Enumeration;
using LcpMilp.Pivoting;

namespace LcpMilp.Auto;

/// <summary>
/// Runs the complete searches side by side until one settles the system. Every thread runs them all, in the same shares, and the
/// threads split each exhaustive search's tree between them, so that more threads speed up whichever search ends first.
/// </summary>
internal sealed class Portfolio : IDisposable
{
    /// <summary>The estimated nanoseconds to work alone before other threads are worth starting.</summary>
    private const double EffortBeforeThreads = 10e6;

    private readonly PairedSystem system;
    private readonly BinaryProgram? program;
    private readonly IPointCheck check;
    private readonly MeetingRounds? rounds;
    private readonly WorkPool<Subtree> subtrees = new(Subtree.Whole);
    private readonly WorkPool<int[]> cubes = new([]);
    private readonly ClauseExchange? exchange;
    private readonly CancellationTokenSource halt = new();
    private readonly Lock rootGate = new();
    private (Scaling Scaling, Vertex Vertex)? root;

    private Portfolio(PairedSystem system, BinaryProgram? program, IPointCheck check, SolveContext context)
    {
        (this.system, this.program, this.check) = (system, program, check);
        exchange = context.Threads > 1 ? new ClauseExchange() : null;
        rounds = program is null ? null : MeetingRounds.For(program, context);
    }

    /// <summary>Settles the system, given its restatement in binaries if it has one. "Infeasible" and "no solution" are not told apart.</summary>
    public static Outcome Solve(PairedSystem system, BinaryProgram? program, IPointCheck check, SolveContext context)
    {
        using var portfolio = new Portfolio(system, program, check, context);
        using var own = portfolio.NewSchedule(context, 0);
        return own.Run(context.Threads > 1 ? EffortBeforeThreads : double.PositiveInfinity) ?? portfolio.RunOnThreads(own, context);
    }

    public void Dispose()
    {
        root?.Vertex.Dispose();
        halt.Dispose();
    }

    private Outcome RunOnThreads(Schedule own, SolveContext context)
    {
        var others = Enumerable.Range(1, context.Threads - 1).Select(index => Task.Factory.StartNew(
            () =>
            {
                using var schedule = NewSchedule(context, index);
                return RunToEnd(schedule);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)).ToArray();
        Outcome[] outcomes;
        try
        {
            outcomes = [RunToEnd(own)];
        }
        finally
        {
            Task.WhenAll(others).GetAwaiter().GetResult();
        }

        outcomes = [.. outcomes, .. others.Select(task => task.Result)];
        return Array.Find(outcomes, outcome => outcome.Point is not null)
            ?? Array.Find(outcomes, outcome => outcome.IsSettled)
            ?? Array.Find(outcomes, outcome => outcome.Reason != StopReason.Cancelled)
            ?? outcomes[0];
    }

    private Outcome RunToEnd(Schedule schedule)
    {
        try
        {
            return schedule.Run(double.PositiveInfinity) ?? Outcome.Unknown(StopReason.NumericalTrouble);
        }
        finally
        {
            halt.Cancel();
        }
    }

    private Schedule NewSchedule(SolveContext shared, int thread)
    {
        var context = shared.Fork(halt.Token);
        var schedule = new Schedule(context);
        (Engine Engine, Vertex Vertex)? own = null;
        (Engine Engine, Vertex Vertex) Own() => own ??= OwnRoot(context, thread, schedule);

        // A search is built only when its turn comes; its head start is about what building it costs.
        double size = system.Matrix.NonzeroCount + system.Variables;
        double pivotingStart = program is null ? 0 : 1e6 + (1000 * size), pivotingShare = program is null ? 1 : 0.125;
        if (rounds is not null)
        {
            schedule.Add(() => new MeetInTheMiddle(rounds, context), share: 1, start: 0);
        }

        if (program is not null)
        {
            schedule.Add(() => new ClauseLearning(program, cubes, exchange, context), share: 1, start: 2e4 + (200 * size));
        }

        schedule.Add(() => new RestartedSearch(Own().Engine, Own().Vertex, check, startsAtRoot: thread == 0), pivotingShare, pivotingStart);
        schedule.Add(() => new SharedRefutation(Own().Engine, Own().Vertex, check, subtrees), pivotingShare, pivotingStart + 1);
        return schedule;
    }

    /// <summary>A thread's engine and its copy of the root vertex, which the first thread to ask makes feasible if it can.</summary>
    private (Engine, Vertex) OwnRoot(SolveContext context, int thread, Schedule owner)
    {
        lock (rootGate)
        {
            var engine = new Engine(root?.Scaling ?? Scaling.Of(system), context, thread);
            var vertex = owner.Own(new Vertex(engine.System));
            if (root is { } made)
            {
                vertex.CopyFrom(made.Vertex);
            }
            else
            {
                engine.Restore(vertex);
                root = (engine.Scaling, vertex.NewTwin());
            }

            return (engine, vertex);
        }
    }
}
