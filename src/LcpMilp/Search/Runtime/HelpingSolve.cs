namespace LcpMilp.Runtime;

/// <summary>A rank other than 0. At each stage it works on what it is given, and then goes on with the leader's outcome.</summary>
internal sealed class HelpingSolve(SolveContext context, IRanks ranks) : SharedSolve(context, ranks)
{
    /// <summary>The seconds between two exchanges of lessons, or more where the leader would get over so many numbers a second.</summary>
    private const double LessonInterval = 0.05;
    private const double MostLessonRate = 2e6;

    private (ulong Key, Func<Groundwork, Stage> Prepare)? reached;
    private Outcome? outcome;
    private (long Pivots, long Nodes) counted;
    private double nextLesson;
    private bool isOver;
    private bool hasPassedSignal;
    private bool isGreeted;
    private Restatements? restatements;

    public override Restatements? Restatements
    {
        get
        {
            lock (Gate)
            {
                WaitUntil(() => isGreeted || isOver);
                return restatements;
            }
        }
    }

    protected override Outcome RunStage(ulong fingerprint, ulong key, IBestPoint? best, Func<Groundwork, Stage> prepare)
    {
        Member? member;
        lock (Gate)
        {
            (reached, outcome) = ((key, prepare), null);
            if (!Context.ShouldStop())
            {
                Send(0, new Message(Topic.Join, key));
                WaitUntil(() => Member is not null || outcome is not null || isOver);
            }

            member = Member;
        }

        // After an exception the leader is asked to stop, as it would wait for this rank's pieces for ever.
        Outcome? ending = Outcome.Unknown(StopReason.IncompleteMethod, $"rank {Rank} failed");
        try
        {
            ending = member?.Stage.Work();
        }
        finally
        {
            lock (Gate)
            {
                member?.HasStopped = true;
                if (ending is { IsHalted: false, Reason: not StopReason.Cancelled })
                {
                    Send(0, new Message(Topic.Found, key) { Outcome = ending });
                }
            }
        }

        lock (Gate)
        {
            WaitUntil(() => outcome is not null || isOver);
            (Member, reached) = (null, null);
            return outcome ?? Context.Stopped;
        }
    }

    protected override void Handle(int rank, Message message)
    {
        if (message.Topic == Topic.Quit)
        {
            isOver = true;
            Context.Cancel();
            Member?.Handle(message);
        }
        else if (message.Topic == Topic.Restated)
        {
            (isGreeted, restatements) = (true, message.Groundwork.Length == 0 ? null : Wire.FromBytes(message.Groundwork, Restatements.Read));
        }
        else if (reached is var (key, prepare) && key == message.Stage)
        {
            if (message.Topic == Topic.Start)
            {
                var stage = prepare(new Groundwork(message.Groundwork));
                Array.ForEach(stage.Searches, search => search.Share(keepsPieces: false));
                Member = new Member(key, stage, RankCount, sent => Send(0, sent)) { TakeCounts = TakeCounts };
            }

            outcome = message.Topic == Topic.End ? message.Outcome : outcome;
            Member?.Handle(message);
        }
    }

    protected override void Tick()
    {
        if (Member is { IsIdle: false, IsHalted: false } && Seconds >= nextLesson)
        {
            SendLessons(Member);
        }

        // A batch system may signal any rank. The leader then stops them all, and writes the checkpoint.
        if (Context.Cancellation.IsCancellationRequested && !hasPassedSignal && !isOver)
        {
            hasPassedSignal = true;
            Send(0, new Message(Topic.Found, 0) { Outcome = Outcome.Unknown(StopReason.Cancelled) });
        }
    }

    protected override void Part()
    {
        lock (Gate)
        {
            WaitUntil(() => isOver);
            Member = null;
            Send(0, new Message(Topic.Leave, 0));
        }
    }

    /// <summary>Ranks that each learn alone what to branch on take up to a third more work.</summary>
    private void SendLessons(Member member)
    {
        var message = member.Lessons(Topic.Learned);
        double numbers = message.Work.Sum(work => work.Lessons.Branching.Length);
        nextLesson = Seconds + Math.Max(LessonInterval, RankCount * numbers / MostLessonRate);
        if (numbers > 0)
        {
            Send(0, message);
        }
    }

    private (long, long) TakeCounts()
    {
        var before = counted;
        counted = (Context.Pivots, Context.Nodes);
        return (counted.Pivots - before.Pivots, counted.Nodes - before.Nodes);
    }
}
