namespace LcpMilp.Runtime;

/// <summary>
/// Rank 0's account of a stage. All pieces pass through it, so it knows when none is left, and can take a consistent snapshot while the
/// ranks work on: the pieces in its hands, those that ranks give up before they report, and the reports.
/// </summary>
internal sealed class Coordinator
{
    /// <summary>The most batches of clauses that a rank gets in answer to one status.</summary>
    private const int MostClauseBatches = 16;

    private readonly ulong key;
    private readonly Action<int, Message> send;
    private readonly FindingStore? findings;
    private readonly Ledger[] ledgers;
    private readonly SortedSet<int> members = [];
    private readonly Queue<(long Serial, int Rank, int[] Clauses)> clauses = [];
    private readonly long[] clausesSeen;
    private long clauseSerial;
    private Outcome? best;
    private Round? round;
    private int rounds;
    private bool isOver;

    public Coordinator(ulong key, int searches, int ranks, FindingStore? findings, Action<int, Message> send)
    {
        (this.key, this.findings, this.send) = (key, findings, send);
        clausesSeen = new long[ranks];
        Ledger For(int search) =>
            new(ranks, (rank, topic, work) => send(rank, new Message(topic, key) { Index = search, Work = work is null ? [] : [work] }));
        ledgers = [.. Enumerable.Range(0, searches).Select(For)];
    }

    public ulong Key => key;

    public IReadOnlyCollection<int> Members => members;

    /// <summary>Receives the pivots and nodes of the other ranks.</summary>
    public Action<long, long>? Count { get; init; }

    /// <summary>Receives each round once it is complete, with the number of findings that belong to it and whether it was the last.</summary>
    public Action<OpenStage, int, bool>? Completed { get; init; }

    public bool IsInRound => round is not null;

    public void Admit(int rank)
    {
        members.Add(rank);
        Array.ForEach(ledgers, ledger => ledger.Join(rank));
        if (best is not null)
        {
            send(rank, new Message(Topic.Better, key) { Outcome = best });
        }
    }

    /// <summary>Asks every rank for its open pieces. For the last round they stop first.</summary>
    public void CallRound(bool isLast)
    {
        round?.Later.ForEach(Keep);
        round = new Round(++rounds, isLast, [.. members], [.. ledgers.Select(ledger => ledger.InTransit.ToList())]);
        isOver |= isLast;
        foreach (int rank in members)
        {
            send(rank, new Message(isLast ? Topic.Halt : Topic.Snapshot, key) { Index = rounds });
        }
    }

    public void Handle(int rank, Message message)
    {
        switch (message.Topic)
        {
            case Topic.Status or Topic.Report:
                Record(rank, message);
                break;
            case Topic.Surplus:
                ledgers[message.Index].Receive(rank, message.Work[0]);
                round?.Pieces[message.Index].AddRange(round.Awaited.Contains(rank) ? message.Work[0].Pieces : []);
                break;
            case Topic.Point when !(best?.Bound <= message.Outcome?.Bound):
                best = message.Outcome;
                foreach (int other in members.Where(other => other != rank))
                {
                    send(other, new Message(Topic.Better, key) { Outcome = best });
                }

                break;
        }

        for (int k = 0; k < ledgers.Length && !isOver; k++)
        {
            ledgers[k].Balance();
            if (ledgers[k].IsExhausted)
            {
                round?.Later.ForEach(Keep);
                (isOver, round) = (true, null);
                send(0, new Message(Topic.Exhausted, key) { Index = k, Work = [WorkState.Empty with { Floors = ledgers[k].Floors }] });
            }
        }
    }

    private void Keep(Finding finding) => findings?.Add(finding);

    private void Record(int rank, Message message)
    {
        Count?.Invoke(message.Counts.Pivots, message.Counts.Nodes);
        for (int k = 0; k < ledgers.Length; k++)
        {
            ledgers[k].Record(rank, message.Work[k], message.Deliveries[k]);

            // What a rank finds after its report comes from pieces that are in the report.
            Array.ForEach(message.Work[k].Findings, round is null || round.Awaited.Contains(rank) ? Keep : round.Later.Add);
        }

        if (message.Clauses.Length > 0)
        {
            clauses.Enqueue((++clauseSerial, rank, message.Clauses));
            _ = clauses.Count > MostClauseBatches && clauses.TryDequeue(out _);
        }

        if (message.Topic == Topic.Status && !isOver)
        {
            int[] fresh = [.. clauses.Where(batch => batch.Serial > clausesSeen[rank] && batch.Rank != rank).SelectMany(batch => batch.Clauses)];
            clausesSeen[rank] = clauseSerial;
            send(rank, new Message(Topic.News, key) { Work = Array.ConvertAll(ledgers, ledger => ledger.Elsewhere(rank)), Clauses = fresh });
        }
        else if (message.Topic == Topic.Report && round?.Number == message.Index)
        {
            AddReport(round, rank, message.Work);
        }
    }

    private void AddReport(Round current, int rank, WorkState[] report)
    {
        for (int k = 0; k < ledgers.Length; k++)
        {
            current.Pieces[k].AddRange(report[k].Pieces);
            current.Lessons[k] = current.Lessons[k] is { Branching.Length: > 0 } known && rank > 0 ? known : report[k].Lessons;
        }

        if (!current.Awaited.Remove(rank) || current.Awaited.Count > 0)
        {
            return;
        }

        WorkState Gathered(int k)
        {
            double open = current.Pieces[k].Select(piece => piece.Bound).Append(double.PositiveInfinity).Min();
            return new WorkState([.. current.Pieces[k]], ledgers[k].Floors with { Open = open }, 0) { Lessons = current.Lessons[k] ?? Lessons.None };
        }

        round = null;
        var open = new OpenStage(key, [.. Enumerable.Range(0, ledgers.Length).Select(Gathered)], best?.Point);
        Completed?.Invoke(open, findings?.Count ?? 0, current.IsLast);
        current.Later.ForEach(Keep);
    }

    private sealed record Round(int Number, bool IsLast, HashSet<int> Awaited, List<Piece>[] Pieces)
    {
        public Lessons?[] Lessons { get; } = new Lessons?[Pieces.Length];

        public List<Finding> Later { get; } = [];
    }
}
