namespace LcpMilp.Runtime;

/// <summary>One rank's side of a stage: it passes work and news between the rank's searches and the <see cref="Coordinator"/>.</summary>
/// <param name="key">The stage's key.</param>
/// <param name="stage">The stage.</param>
/// <param name="ranks">The number of ranks.</param>
/// <param name="send">Sends to the coordinator.</param>
internal sealed class Member(ulong key, Stage stage, int ranks, Action<Message> send)
{
    /// <summary>Seconds between two statuses. With many ranks they are rarer, so that the coordinator gets at most so many a second.</summary>
    private const double StatusInterval = 0.01;
    private const double MostStatusRate = 4000;

    private readonly int[] deliveries = new int[stage.Searches.Length];
    private readonly bool[] isAsked = new bool[stage.Searches.Length];
    private readonly bool[] isKnownIdle = new bool[stage.Searches.Length];
    private double sentValue = double.PositiveInfinity;
    private double nextStatus;
    private long clauseCursor;
    private int? lastRound;

    public ulong Key => key;

    public Stage Stage => stage;

    /// <summary>The pivots and nodes since the last call, where the coordinator does not count them itself.</summary>
    public Func<(long, long)> TakeCounts { get; init; } = () => default;

    /// <summary>Set once the rank's threads have returned.</summary>
    public bool HasStopped { get; set; }

    /// <summary>Whether the coordinator has stopped the threads.</summary>
    public bool IsHalted { get; private set; }

    /// <summary>Whether the rank has no work in any search.</summary>
    public bool IsIdle => !isKnownIdle.Contains(false);

    public void Handle(Message message)
    {
        switch (message.Topic)
        {
            case Topic.Work:
                stage.Searches[message.Index].Add(message.Work[0]);
                deliveries[message.Index]++;
                isKnownIdle[message.Index] = false;
                break;
            case Topic.Demand:
                isAsked[message.Index] = !isKnownIdle[message.Index];
                break;
            case Topic.News:
                Hear(message);
                break;
            case Topic.Better when message.Outcome is { Point: { } point, Bound: { } value }:
                sentValue = Math.Min(sentValue, value);
                stage.Best?.Adopt(point);
                break;
            case Topic.Taught:
                Learn(message);
                break;
            case Topic.Snapshot:
                Tell(Topic.Report, message.Index);
                break;
            case Topic.Exhausted:
                stage.Searches[message.Index].Close(message.Work[0].Floors);
                break;
            case Topic.Halt or Topic.End or Topic.Quit:
                lastRound = message.Topic == Topic.Halt ? message.Index : null;
                IsHalted = true;
                stage.Halt();
                break;
        }
    }

    /// <summary>Takes in another rank's lessons about branching.</summary>
    public void Learn(Message message)
    {
        for (int k = 0; k < stage.Searches.Length; k++)
        {
            stage.Searches[k].Learn(message.Work[k].Lessons.Branching);
        }
    }

    /// <summary>A message with all that this rank knows about branching.</summary>
    public Message Lessons(Topic topic) =>
        new(topic, key) { Work = Array.ConvertAll(stage.Searches, search => WorkState.Empty with { Lessons = new(search.Experience(), []) }) };

    /// <summary>Looks at the searches, and sends what is due.</summary>
    public void Poll(double seconds)
    {
        if (HasStopped && lastRound is { } round)
        {
            lastRound = null;
            Tell(Topic.Report, round);
        }

        if (IsHalted)
        {
            return;
        }

        bool hasRunDry = false;
        for (int k = 0; k < deliveries.Length; k++)
        {
            hasRunDry |= !isKnownIdle[k] && stage.Searches[k].IsIdle;
            if (isAsked[k] && stage.Searches[k].TakeSurplus() is { } surplus)
            {
                isAsked[k] = false;
                send(new Message(Topic.Surplus, key) { Index = k, Work = [surplus] });
            }
        }

        SendPoint();
        if (hasRunDry || seconds >= nextStatus)
        {
            nextStatus = seconds + Math.Max(StatusInterval, ranks / MostStatusRate);
            Tell(Topic.Status, 0);
        }
    }

    private void Hear(Message news)
    {
        for (int k = 0; k < news.Work.Length; k++)
        {
            stage.Searches[k].Hear(news.Work[k].Floors, news.Work[k].OpenShare);
        }

        foreach (var (literals, glue) in ClauseExchange.Unpack(news.Clauses))
        {
            stage.Clauses?.Publish(this, literals, glue);
        }
    }

    private void SendPoint()
    {
        if (stage.Best is { Value: var value, Point: { } point } && value < sentValue)
        {
            sentValue = value;
            send(new Message(Topic.Point, key) { Outcome = Outcome.Solved(point) with { Bound = value } });
        }
    }

    /// <summary>The point goes after the pieces are read and before they are sent: those that are gone may have been cut off by it.</summary>
    private void Tell(Topic topic, int round)
    {
        var work = Array.ConvertAll(stage.Searches, search => search.Describe(withPieces: topic == Topic.Report));
        SendPoint();
        for (int k = 0; k < work.Length; k++)
        {
            if (work[k].IsIdle)
            {
                (isKnownIdle[k], isAsked[k]) = (true, false);
                stage.Searches[k].WantNothing();
            }
        }

        var clauses = ranks > 1 ? stage.Clauses?.Collect(this, ref clauseCursor) : null;
        send(new Message(topic, key) { Index = round, Work = work, Deliveries = [.. deliveries], Counts = TakeCounts(), Clauses = ClauseExchange.Pack(clauses ?? []) });
    }
}
