using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace LcpMilp.Runtime;

/// <summary>
/// A solve whose stages are shared with other ranks or with later runs. One thread carries the messages while the others search.
/// Every rank runs the whole solve; at a stage they meet, and all leave it with the same outcome.
/// </summary>
internal abstract class SharedSolve : ISharing, IDisposable
{
    /// <summary>Waking every millisecond costs the search 3%. So the courier does that only for this many seconds after urgent messages.</summary>
    private const double AlertFor = 0.02;
    private const int QuietNap = 5;

    private readonly IRanks? ranks;
    private readonly Queue<Message> toSelf = [];
    private readonly Dictionary<ulong, int> stagesByFingerprint = [];
    private readonly Thread courier;
    private readonly long started = Stopwatch.GetTimestamp();
    private ExceptionDispatchInfo? failure;
    private volatile bool isDisposed;
    private double alertUntil;

    protected SharedSolve(SolveContext context, IRanks? ranks)
    {
        (Context, this.ranks) = (context, ranks);
        courier = new Thread(Carry) { IsBackground = true, Name = "lcp courier" };
    }

    public int Rank => ranks?.Rank ?? 0;

    public int RankCount => ranks?.Count ?? 1;

    /// <summary>Something that the user should know, for the result's detail.</summary>
    public virtual string? Remark => null;

    /// <summary>Those that the leader's checkpoint holds, or null if it has none.</summary>
    public abstract Restatements? Restatements { get; }

    protected SolveContext Context { get; }

    /// <summary>Held while messages are handled, and by the solve's thread when it touches what they do.</summary>
    protected object Gate { get; } = new();

    /// <summary>This rank's side of the stage at work, or null between stages.</summary>
    protected Member? Member { get; set; }

    protected double Seconds => Stopwatch.GetElapsedTime(started).TotalSeconds;

    public static SharedSolve? Of(SolveContext context) => context.Sharing as SharedSolve;

    /// <summary>Joins the context to its checkpoint and ranks. Null if it has neither.</summary>
    public static SharedSolve? Begin(SolveContext context, IRanks? ranks, Func<Checkpoint>? checkpoint, TimeSpan interval)
    {
        SharedSolve? shared = ranks is { Rank: > 0 } ? new HelpingSolve(context, ranks)
            : ranks is { Count: > 1 } || checkpoint is not null ? new LeadingSolve(context, ranks, new(checkpoint?.Invoke(), interval))
            : null;
        context.Sharing = shared;
        shared?.Greet();
        shared?.courier.Start();
        return shared;
    }

    /// <param name="fingerprint">Of all that gives meaning to the groundwork and the pieces.</param>
    /// <param name="best">Is given the best point of an earlier run before the groundwork begins.</param>
    /// <param name="prepare">Does what is left of the groundwork, and makes the stage. It is not called if the outcome is known.</param>
    public Outcome Run(ulong fingerprint, IBestPoint? best, Func<Groundwork, Stage> prepare)
    {
        int count = stagesByFingerprint[fingerprint] = stagesByFingerprint.GetValueOrDefault(fingerprint) + 1;
        return RunStage(fingerprint, new Digest(fingerprint).With(-count).Value, best, prepare);
    }

    public void Dispose()
    {
        Context.Sharing = null;
        try
        {
            Part();
        }
        finally
        {
            isDisposed = true;
            courier.Join();
        }
    }

    protected abstract Outcome RunStage(ulong fingerprint, ulong key, IBestPoint? best, Func<Groundwork, Stage> prepare);

    protected abstract void Handle(int rank, Message message);

    /// <summary>Called before any message is handled.</summary>
    protected virtual void Greet()
    {
    }

    /// <summary>Called often, between messages.</summary>
    protected abstract void Tick();

    /// <summary>Takes leave of the other ranks.</summary>
    protected abstract void Part();

    protected void Send(int rank, Message message)
    {
        StayAlertAfter(message);
        if (rank == Rank)
        {
            toSelf.Enqueue(message);
        }
        else
        {
            ranks?.Send(rank, message.ToBytes());
        }
    }

    /// <summary>Waits, with the gate held, until messages have made the condition true. False if the time ran out.</summary>
    protected bool WaitUntil(Func<bool> condition, double seconds = double.PositiveInfinity)
    {
        const int lookAgainAfter = 50;
        for (double end = Seconds + seconds; failure is null && !condition();)
        {
            if (Seconds > end)
            {
                return false;
            }

            Monitor.Wait(Gate, lookAgainAfter);
        }

        failure?.Throw();
        return true;
    }

    private void Carry()
    {
        const int mostAtOnce = 256;
        while (!isDisposed && failure is null)
        {
            int handled = 0;
            lock (Gate)
            {
                try
                {
                    Member?.Poll(Seconds);
                    for (; handled < mostAtOnce && TryHandleOne(); handled++)
                    {
                    }

                    Tick();
                }
                catch (Exception error)
                {
                    // It is thrown again on the solve's own thread.
                    failure = ExceptionDispatchInfo.Capture(error);
                    Member?.Stage.Halt();
                }

                Monitor.PulseAll(Gate);
            }

            // A blocking receive would spin on a core that the search needs.
            Thread.Sleep(handled == mostAtOnce ? 0 : Seconds < alertUntil ? 1 : QuietNap);
        }
    }

    private bool TryHandleOne()
    {
        if (toSelf.TryDequeue(out var own))
        {
            Handle(Rank, own);
            return true;
        }

        if (ranks?.Receive() is not var (rank, bytes))
        {
            return false;
        }

        var message = Message.FromBytes(bytes);
        StayAlertAfter(message);
        Handle(rank, message);
        return true;
    }

    private void StayAlertAfter(Message message)
    {
        bool isRoutine = message.Topic is Topic.Status or Topic.News or Topic.Learned or Topic.Taught;
        alertUntil = isRoutine && Member is not { IsIdle: true } ? alertUntil : Seconds + AlertFor;
    }
}
