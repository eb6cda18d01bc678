using LcpMilp.Binary;
using LcpMilp.Enumeration;
using LcpMilp.Models;
using LcpMilp.Pivoting;
using LcpMilp.Runtime;
using LcpMilp.Transforms;

namespace LcpMilp.Search;

/// <summary>
/// Runs the complete searches side by side until one settles the system. Every thread runs them all, in the same shares, and the
/// threads split each exhaustive search's tree between them, so that more threads speed up whichever search ends first.
/// </summary>
internal sealed class Portfolio : IDisposable
{
    private readonly PairedSystem system;
    private readonly BinaryProgram? program;
    private readonly IPointCheck check;
    private readonly WorkPool subtrees = new();
    private readonly WorkPool cubes = new();
    private readonly WorkPool stretches = new();
    private readonly WorkPool? latticeBranches;
    private readonly int firstStream;
    private readonly ClauseExchange? exchange;
    private readonly CancellationTokenSource halt = new();
    private readonly Lock rootGate = new();
    private MeetingRounds? rounds;
    private (Scaling Scaling, Vertex Vertex)? root;

    private Portfolio(PairedSystem system, BinaryProgram? program, IPointCheck check, SolveContext context, int firstStream)
    {
        (this.system, this.program, this.check, this.firstStream) = (system, program, check, firstStream);
        exchange = context.Threads > 1 || context.Sharing?.RankCount > 1 ? new ClauseExchange() : null;
        rounds = program is null ? null : MeetingRounds.For(program, context, firstStream);
        latticeBranches = program is not null && LatticeSearch.Suits(program) ? new WorkPool() : null;
    }

    /// <summary>Settles the system, given its restatement in binaries if it has one. "Infeasible" and "no solution" are not told apart.</summary>
    public static Outcome Solve(PairedSystem system, BinaryProgram? program, IPointCheck check, Budget budget, SolveContext context)
    {
        MeetingRounds? rounds;
        using (var portfolio = new Portfolio(system, program, check, context, firstStream: 0))
        {
            using var own = portfolio.NewSchedule(context, 0);
            bool staysAlone = context.Threads == 1 && context.Sharing is null;
            if (own.Run(staysAlone || budget.IsLimited ? budget : Team.BeforeThreads) is { } early)
            {
                return early;
            }

            if (budget.IsLimited)
            {
                return Outcome.Unknown(StopReason.IncompleteMethod, "its budget ran out");
            }

            if (context.Sharing is null)
            {
                return portfolio.RunOnThreads(own, context);
            }

            rounds = portfolio.rounds;
        }

        // Every rank has made the same short trial, so all are here. Now each has its own seeds, and the pieces are shared.
        using var shared = new Portfolio(system, program, check, context, context.FirstStream);
        shared.rounds = context.FirstStream == 0 ? rounds : shared.rounds;
        return shared.RunShared(context);
    }

    public void Dispose()
    {
        root?.Vertex.Dispose();
        halt.Dispose();
    }

    private Outcome RunShared(SolveContext context)
    {
        ulong fingerprint = new Digest(system.Fingerprint()).With(program is null ? 0 : 1).Value;
        Outcome Work()
        {
            using var own = NewSchedule(context, 0);
            return RunOnThreads(own, context);
        }

        IOpenWork[] pools = latticeBranches is null ? [subtrees, cubes, stretches] : [subtrees, cubes, stretches, latticeBranches];
        var stage = new Stage(pools, Work, halt.Cancel, ending => ending ?? Outcome.NoSolution);
        return (stage with { Clauses = exchange }).Run(fingerprint, context);
    }

    private Outcome RunOnThreads(Schedule own, SolveContext context)
    {
        Outcome Work(int thread)
        {
            using var other = thread > 0 ? NewSchedule(context, thread) : null;
            return (other ?? own).Run(Budget.Unlimited) ?? Outcome.Unknown(StopReason.NumericalTrouble);
        }

        return Team.Best(Team.OnThreads(context.Threads, Work, halt.Cancel)) ?? context.Stopped;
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
        if (rounds is { } meeting)
        {
            schedule.Add(() => new MeetInTheMiddle(meeting, stretches, context), share: 1, start: 0);
        }

        if (program is not null)
        {
            AddLatticeSearches(schedule, program, context, firstStream + thread);
            schedule.Add(() => new ClauseLearning(program, cubes, exchange, context), share: 1, start: 2e4 + (200 * size));
        }

        schedule.Add(() => new RestartedSearch(Own().Engine, Own().Vertex, check, startsAtRoot: firstStream + thread == 0), pivotingShare, pivotingStart);
        schedule.Add(() => new SharedRefutation(Own().Engine, Own().Vertex, check, subtrees), pivotingShare, pivotingStart + 1);
        return schedule;
    }

    /// <summary>Where the weights are large, the search that is most likely to succeed gets most of the thread.</summary>
    private void AddLatticeSearches(Schedule schedule, BinaryProgram binaries, SolveContext context, int stream)
    {
        const double mainShare = 6, sideShare = 0.25;
        double share = LatticeSearch.HasLargeWeights(binaries) ? mainShare : sideShare;
        if (share == mainShare && PartialLattices.EnoughFree(binaries) is { } count)
        {
            schedule.Add(() => new PartialLattices(binaries, count, context, stream), share, LatticeSearch.StartFor(count));
            share = sideShare;
        }

        if (latticeBranches is { } branches)
        {
            schedule.Add(() => new LatticeSearch(binaries, branches, context, stream), share, LatticeSearch.StartFor(binaries.Variables));
        }
    }

    /// <summary>A thread's engine and its copy of the root vertex, which the first thread to ask makes feasible if it can.</summary>
    private (Engine, Vertex) OwnRoot(SolveContext context, int thread, Schedule owner)
    {
        lock (rootGate)
        {
            var engine = new Engine(root?.Scaling ?? Scaling.Of(system), context, firstStream + thread);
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
