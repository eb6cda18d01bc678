namespace LcpMilp.Runtime;

/// <summary>The coordinator's account of one search: which ranks have work, which want some, and the pieces on their way between them.</summary>
/// <param name="ranks">The number of ranks.</param>
/// <param name="send">Sends work or a demand to a rank.</param>
internal sealed class Ledger(int ranks, Action<int, Topic, WorkState?> send)
{
    private readonly Account[] accounts = [.. Enumerable.Range(0, ranks).Select(_ => new Account())];
    private readonly Queue<int> idle = [];
    private readonly Queue<WorkState> surplus = [];

    /// <summary>Busy ranks that have no demand to answer, those with the most work first. Entries may be out of date.</summary>
    private readonly PriorityQueue<int, double> donors = new();
    private int busy;
    private int demands;
    private double openShare;

    /// <summary>The bounds of all that is closed.</summary>
    public Floors Floors { get; private set; } = Floors.None;

    public bool IsExhausted => busy == 0 && surplus.Count == 0;

    public IEnumerable<Piece> InTransit => surplus.SelectMany(work => work.Pieces);

    /// <summary>A rank counts as busy until it has said otherwise.</summary>
    public void Join(int rank) => MarkBusy(rank);

    public void Record(int rank, WorkState state, int deliveries)
    {
        var account = accounts[rank];
        Floors = Floors.With(state.Floors with { Open = double.PositiveInfinity });

        // What a rank says before the last delivery has reached it is out of date.
        if (deliveries != account.Deliveries)
        {
            return;
        }

        SetOpen(account, state.OpenShare, state.Floors.Open);
        if (state.IsIdle && account.IsBusy)
        {
            account.IsBusy = false;
            busy--;
            Answered(account);
            idle.Enqueue(rank);
        }
    }

    public void Receive(int rank, WorkState given)
    {
        var account = accounts[rank];
        surplus.Enqueue(given);
        SetOpen(account, Math.Max(0, account.OpenShare - given.OpenShare), account.OpenBound);
        Answered(account);
        ListAsDonor(rank);
    }

    /// <summary>Hands out what there is, and asks for as much as is still wanted.</summary>
    public void Balance()
    {
        while (idle.Count > 0 && surplus.TryDequeue(out var work))
        {
            int rank = idle.Dequeue();
            accounts[rank].Deliveries++;
            SetOpen(accounts[rank], work.OpenShare, work.Pieces.Min(piece => piece.Bound));
            MarkBusy(rank);
            send(rank, Topic.Work, work);
        }

        while (demands < idle.Count && donors.TryDequeue(out int rank, out double key))
        {
            var account = accounts[rank];
            account.IsListed = false;
            if (account.IsBusy && 2 * account.OpenShare < -key)
            {
                ListAsDonor(rank);
            }
            else if (account.IsBusy && !account.IsAsked)
            {
                account.IsAsked = true;
                demands++;
                send(rank, Topic.Demand, null);
            }
        }
    }

    /// <summary>What is open on the other ranks. Only the leader needs the bound, which takes a pass over them all.</summary>
    public WorkState Elsewhere(int rank)
    {
        double bound = rank > 0 ? double.NegativeInfinity
            : accounts.Skip(1).Select(account => account.OpenBound).Concat(InTransit.Select(piece => piece.Bound)).Append(double.PositiveInfinity).Min();
        return new WorkState([], Floors with { Open = bound }, Math.Max(0, openShare - accounts[rank].OpenShare));
    }

    private void SetOpen(Account account, double share, double bound)
    {
        openShare += share - account.OpenShare;
        (account.OpenShare, account.OpenBound) = (share, bound);
    }

    private void MarkBusy(int rank)
    {
        accounts[rank].IsBusy = true;
        busy++;
        ListAsDonor(rank);
    }

    private void ListAsDonor(int rank)
    {
        if (!accounts[rank].IsListed)
        {
            accounts[rank].IsListed = true;
            donors.Enqueue(rank, -accounts[rank].OpenShare);
        }
    }

    private void Answered(Account account)
    {
        demands -= account.IsAsked ? 1 : 0;
        account.IsAsked = false;
    }

    private sealed class Account
    {
        public bool IsBusy { get; set; }

        public bool IsAsked { get; set; }

        public bool IsListed { get; set; }

        public int Deliveries { get; set; }

        public double OpenShare { get; set; }

        public double OpenBound { get; set; } = double.PositiveInfinity;
    }
}
