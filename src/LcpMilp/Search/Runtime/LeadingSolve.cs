namespace LcpMilp.Runtime;

/// <summary>Rank 0, or the only process: it searches like the others, coordinates them, and keeps the checkpoint.</summary>
internal sealed class LeadingSolve(SolveContext context, IRanks? ranks, CheckpointKeeper keeper) : SharedSolve(context, ranks)
{
    /// <summary>The seconds to wait for ranks that were told to stop. One that takes longer is taken for dead.</summary>
    private const double Grace = 20;

    /// <summary>The outcomes of this run's stages, for ranks that come late.</summary>
    private readonly Dictionary<ulong, Outcome> ended = [];

    /// <summary>Ranks that have reached a stage before it is open.</summary>
    private readonly Dictionary<int, ulong> early = [];
    private readonly HashSet<int> gone = [];
    private (ulong Key, Groundwork Groundwork, IBestPoint? Best)? current;

    /// <summary>The groundwork as it was when the stage opened, or when the last round of reports was called.</summary>
    private byte[] groundworkDone = [];
    private Coordinator? coordinator;
    private Outcome? found;
    private OpenStage? last;

    public override string? Remark => keeper.Remark;

    public override Restatements? Restatements => keeper.Restatements;

    protected override void Greet()
    {
        byte[] stored = RankCount > 1 && Restatements is { } kept ? Wire.ToBytes(writer => kept.Write(writer, isForLater: false)) : [];
        for (int rank = 1; rank < RankCount; rank++)
        {
            Send(rank, new Message(Topic.Restated, 0) { Groundwork = stored });
        }
    }

    protected override Outcome RunStage(ulong fingerprint, ulong key, IBestPoint? best, Func<Groundwork, Stage> prepare)
    {
        var outcome = keeper.OutcomeOf(fingerprint, key) ?? Lead(key, best, prepare);
        lock (Gate)
        {
            (ended[key], current) = (outcome, null);
            AnswerEarly();
        }

        return outcome;
    }

    protected override void Handle(int rank, Message message)
    {
        if (!message.IsForCoordinator)
        {
            (Member?.Key == message.Stage ? Member : null)?.Handle(message);
        }
        else if (message.Topic == Topic.Join)
        {
            early[rank] = message.Stage;
            AnswerEarly();
        }
        else if (message.Topic == Topic.Learned && Member?.Key == message.Stage)
        {
            Member.Learn(message);
            Send(rank, Member.Lessons(Topic.Taught));
        }
        else if (message.Topic == Topic.Leave)
        {
            gone.Add(rank);
        }
        else if (message.Outcome?.Reason == StopReason.Cancelled)
        {
            Context.Cancel();
        }
        else if (coordinator?.Key == message.Stage && message.Topic == Topic.Found)
        {
            found = found is { IsSettled: true } ? found : message.Outcome;
            Member?.Stage.Halt();
        }
        else if (coordinator?.Key == message.Stage)
        {
            coordinator.Handle(rank, message);
        }
    }

    protected override void Tick()
    {
        // The threads may all be waiting for work, and then look at no limit.
        if (Member is { HasStopped: false } member && Context.IsDue)
        {
            member.Stage.Halt();
        }

        if (Member is { HasStopped: false } && coordinator is { IsInRound: false } && keeper.IsDue)
        {
            CallRound(isLast: false);
        }
        else if (Member is null && current is var (key, groundwork, best) && keeper.IsDue)
        {
            keeper.SaveGroundwork(key, groundwork, best);
        }
    }

    protected override void Part()
    {
        lock (Gate)
        {
            for (int rank = 1; rank < RankCount; rank++)
            {
                Send(rank, new Message(Topic.Quit, 0));
            }

            (Member, coordinator, current) = (null, null, null);
            keeper.Dispose();
            WaitUntil(() => gone.Count == RankCount - 1, Grace);
        }
    }

    private Outcome Lead(ulong key, IBestPoint? best, Func<Groundwork, Stage> prepare)
    {
        var stored = keeper.Recall(key, best);
        var groundwork = new Groundwork(stored?.Groundwork ?? []);
        lock (Gate)
        {
            current = (key, groundwork, best);
        }

        var stage = prepare(groundwork);
        lock (Gate)
        {
            if (Context.ShouldStop())
            {
                keeper.SaveGroundwork(key, groundwork, best);
                return stage.Conclude(Context.Stopped);
            }

            keeper.Restore(stage, stored);
            Open(stage, key, groundwork);
        }

        Outcome? ending = null;
        try
        {
            ending = stage.Work();
        }
        finally
        {
            lock (Gate)
            {
                Member?.HasStopped = true;
            }
        }

        lock (Gate)
        {
            return Close(stage, key, ending is { IsSettled: true } ? ending : found ?? ending);
        }
    }

    private void Open(Stage stage, ulong key, Groundwork groundwork)
    {
        void Save(OpenStage open, int findings, bool isLast)
        {
            keeper.Save(open with { Groundwork = groundworkDone }, stage.Findings, findings);
            last = isLast ? open : null;
        }

        (found, last, groundworkDone) = (null, null, groundwork.Latest());
        Member = new Member(key, stage, RankCount, message => Send(0, message));
        coordinator = new Coordinator(key, stage.Searches.Length, RankCount, stage.Findings, Send)
        {
            Count = Context.AddCounts,
            Completed = Save,
        };
        coordinator.Admit(0);
        AnswerEarly();
    }

    /// <summary>The groundwork rests on the best point of its time, so it is read before the reports bring the point.</summary>
    private void CallRound(bool isLast)
    {
        groundworkDone = current?.Groundwork.Latest() ?? [];
        coordinator?.CallRound(isLast);
    }

    private Outcome Close(Stage stage, ulong key, Outcome? ending)
    {
        if (ending is { IsSettled: false })
        {
            ending = ending.IsHalted && Context.ShouldStop() ? Context.Stopped : ending;
            CallRound(isLast: true);
            WaitUntil(() => last is not null, Grace);
            for (int k = 0; k < stage.Searches.Length; k++)
            {
                stage.Searches[k].Hear(last?.Searches[k].Floors ?? Floors.None with { Open = double.NegativeInfinity }, 0);
            }

            if (last?.Best is { } point)
            {
                stage.Best?.Adopt(point);
            }
        }

        WaitUntil(() => true);
        var outcome = stage.Conclude(found is { IsSettled: true } ? found : ending);
        foreach (int rank in coordinator?.Members.Where(rank => rank > 0) ?? [])
        {
            Send(rank, new Message(Topic.End, key) { Outcome = outcome });
        }

        (Member, coordinator, current) = (null, null, null);
        if (outcome.IsSettled || Stage.IsSuperseded(outcome))
        {
            keeper.SaveEnded(stage, key, outcome);
        }

        return outcome;
    }

    private void AnswerEarly()
    {
        foreach (var (rank, key) in early.ToArray())
        {
            if (ended.TryGetValue(key, out var outcome))
            {
                Send(rank, new Message(Topic.End, key) { Outcome = outcome });
                early.Remove(rank);
            }
            else if (coordinator?.Key == key && Member is { HasStopped: false })
            {
                Send(rank, new Message(Topic.Start, key) { Groundwork = groundworkDone });
                coordinator.Admit(rank);
                early.Remove(rank);
            }
        }
    }
}
