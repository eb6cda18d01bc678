namespace LcpMilp.Sharing;

/// <summary>Rank 0, or the only process: it searches like the others, coordinates them, and keeps the checkpoint.</summary>
internal sealed class LeadingSolve(SolveContext context, IRanks? ranks, Checkpoint? checkpoint, TimeSpan interval) : SharedSolve(context, ranks)
{
    /// <summary>The seconds to wait for ranks that were told to stop. One that takes longer is taken for dead.</summary>
    private const double Grace = 20;

    /// <summary>However short the interval, the search gets this many times as long as writing took.</summary>
    private const double SearchPerWriting = 10;

    private readonly Dictionary<ulong, Outcome> ended = checkpoint?.Ended ?? [];

    /// <summary>Ranks that have reached a stage before this one has.</summary>
    private readonly Dictionary<int, ulong> early = [];
    private readonly HashSet<int> gone = [];
    private Coordinator? coordinator;
    private Outcome? found;
    private OpenStage? last;
    private double nextSnapshot;
    private bool hasOpened;

    protected override Outcome Run(Stage stage, ulong key)
    {
        lock (Gate)
        {
            if (ended.TryGetValue(key, out var known))
            {
                return known;
            }

            if (Context.ShouldStop())
            {
                return StoppedBefore(stage);
            }

            Open(stage, key);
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

        if (checkpoint is not null && Member is { HasStopped: false } && coordinator is { IsInRound: false } && Seconds >= nextSnapshot)
        {
            coordinator.CallRound(isLast: false);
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

            (Member, coordinator) = (null, null);
            checkpoint?.Dispose();
            WaitUntil(() => gone.Count == RankCount - 1, Grace);
        }
    }

    /// <summary>The stage's root may be unfinished, so its pieces mean nothing. A checkpoint that has some is kept.</summary>
    private Outcome StoppedBefore(Stage stage)
    {
        if (checkpoint?.Open?.Best is { } point)
        {
            stage.Best?.Adopt(point);
        }

        if (checkpoint is { Open: null or { Searches: [] } })
        {
            checkpoint.Write(new OpenStage(0, [], stage.Best?.Point), null, 0);
        }

        return stage.Conclude(Context.Stopped);
    }

    private void Open(Stage stage, ulong key)
    {
        var stored = checkpoint?.Open;
        bool resumes = stored?.Key == key && stored.Searches.Length == stage.Searches.Length;
        for (int k = 0; k < stage.Searches.Length; k++)
        {
            stage.Searches[k].Share(keepsPieces: !resumes);
            stage.Searches[k].Add(resumes && stored is not null ? stored.Searches[k] : WorkState.Empty);
        }

        for (int k = 0; resumes && k < checkpoint?.Findings.Count; k++)
        {
            stage.Findings?.Add(checkpoint.Findings[k]);
        }

        if (stored?.Best is { } point)
        {
            stage.Best?.Adopt(point);
        }

        if (!resumes && stored is { Searches.Length: > 0 } && !hasOpened)
        {
            Remark = "the checkpoint's open work does not fit this search, as the options or the release differ, so the search began anew";
        }

        (found, last, hasOpened, nextSnapshot) = (null, null, true, Seconds + interval.TotalSeconds);
        Member = new Member(key, stage, RankCount, message => Send(0, message));
        coordinator = new Coordinator(key, stage.Searches.Length, RankCount, stage.Findings, Send)
        {
            Count = Context.AddCounts,
            Completed = (open, findings, isLast) => Save(stage, open, findings, isLast),
        };
        coordinator.Admit(0);
        AnswerEarly();
    }

    private void Save(Stage stage, OpenStage open, int findings, bool isLast)
    {
        double before = Seconds;
        try
        {
            checkpoint?.Write(open, stage.Findings, findings);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The search is worth more than its checkpoint.
            Remark = $"a checkpoint was not written: {error.Message}";
        }

        nextSnapshot = Seconds + Math.Max(interval.TotalSeconds, SearchPerWriting * (Seconds - before));
        last = isLast ? open : null;
    }

    private Outcome Close(Stage stage, ulong key, Outcome? ending)
    {
        if (ending is { IsSettled: false })
        {
            ending = ending.Reason == StopReason.Cancelled && Context.ShouldStop() ? Context.Stopped : ending;
            coordinator?.CallRound(isLast: true);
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

        (Member, coordinator) = (null, null);
        if (outcome.IsSettled)
        {
            SaveEnded(stage, key, outcome);
        }

        return outcome;
    }

    /// <summary>A stage whose findings are its result is stored as one with no piece left, so that a later run has them again.</summary>
    private void SaveEnded(Stage stage, ulong key, Outcome outcome)
    {
        if (stage.Findings is { } findings && outcome.Point is null)
        {
            Save(stage, new OpenStage(key, Array.ConvertAll(stage.Searches, _ => WorkState.Empty), null), findings.Count, isLast: false);
            return;
        }

        ended[key] = outcome;
        Save(stage, new OpenStage(0, [], null), 0, isLast: false);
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
                Send(rank, new Message(Topic.Start, key));
                coordinator.Admit(rank);
                early.Remove(rank);
            }
        }
    }
}
