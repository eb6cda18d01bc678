using LcpMilp.Sharing;

namespace LcpMilp.Benchmarks;

/// <summary>Replays a recorded tree through the real coordinator, members and pools, on a simulated clock and network.</summary>
internal sealed class SimulatedJob
{
    /// <summary>A rank looks at its messages this often, as its courier sleeps in between.</summary>
    private const double Tick = 1e-3;

    /// <summary>What rank 0 is taken to spend on each message that it gets or sends.</summary>
    private const double SecondsPerMessage = 10e-6;

    private readonly RecordedTree tree;
    private readonly double slowdown;
    private readonly double latency;
    private readonly Rank[] ranks;
    private readonly Coordinator coordinator;
    private readonly Queue<(double Due, int From, Message Message)> toCoordinator = [];
    private double now;
    private double coordinatorFreeAt;
    private double coordinating;

    /// <param name="tree">The recording.</param>
    /// <param name="slowdown">The factor on every time in it, which stands for a longer search of the same shape.</param>
    /// <param name="count">The number of ranks.</param>
    /// <param name="latency">The seconds that a message travels.</param>
    public SimulatedJob(RecordedTree tree, double slowdown, int count, double latency)
    {
        (this.tree, this.slowdown, this.latency) = (tree, slowdown, latency);
        ranks = [.. Enumerable.Range(0, count).Select(index => new Rank(this, index, count))];
        coordinator = new Coordinator(0, 1, count, null, (rank, message) => ranks[rank].Inbox.Enqueue((Spend() + latency, message)));
        for (int rank = 0; rank < count; rank++)
        {
            coordinator.Admit(rank);
        }
    }

    /// <summary>The shares of all ranks' time that went on nodes and on taking up pieces, and of rank 0's that went on messages.</summary>
    public (double Efficiency, double Starting, double Coordinating, int Pieces) Run()
    {
        for (; !ranks[0].Pool.IsExhausted; now += Tick)
        {
            Array.ForEach(ranks, rank => rank.Step());
            while (toCoordinator.TryPeek(out var next) && next.Due <= now && coordinatorFreeAt < now + Tick)
            {
                Spend();
                coordinator.Handle(next.From, toCoordinator.Dequeue().Message);
            }
        }

        if (ranks.Sum(rank => rank.Visited) != tree.Seconds.Count)
        {
            throw new InvalidOperationException("The ranks did not visit every node once.");
        }

        int pieces = ranks.Sum(rank => rank.Pieces);
        double all = ranks.Length * now / slowdown;
        return (tree.Seconds.Sum() / all, pieces * tree.PieceSeconds / all, coordinating / now, pieces);
    }

    private double Spend()
    {
        coordinating += SecondsPerMessage;
        return coordinatorFreeAt = Math.Max(coordinatorFreeAt, now) + SecondsPerMessage;
    }

    private sealed class Rank
    {
        private readonly SimulatedJob job;
        private readonly Member member;
        private readonly List<int> open = [];
        private double busyUntil;
        private bool holdsPiece;

        public Rank(SimulatedJob job, int index, int count)
        {
            this.job = job;
            Pool.Share(keepsPieces: index == 0);
            Pool.Join();
            var stage = new Stage(0, [Pool], () => null, () => { }, ending => ending);
            member = new Member(0, stage, count, message => job.toCoordinator.Enqueue((job.now + job.latency, index, message)));
        }

        public WorkPool Pool { get; } = new();

        public Queue<(double Due, Message Message)> Inbox { get; } = [];

        public int Visited { get; private set; }

        public int Pieces { get; private set; }

        public void Step()
        {
            member.Poll(job.now);
            while (Inbox.TryPeek(out var next) && next.Due <= job.now)
            {
                member.Handle(Inbox.Dequeue().Message);
            }

            for (busyUntil = Math.Max(busyUntil, job.now); busyUntil < job.now + Tick && (open.Count > 0 || TakePiece());)
            {
                Visit();
            }
        }

        private bool TakePiece()
        {
            if (holdsPiece)
            {
                Pool.Update(this, []);
            }

            holdsPiece = Pool.TryTake(this, out var piece);
            if (holdsPiece)
            {
                open.Add(piece.Codes.FirstOrDefault());
                busyUntil += job.tree.PieceSeconds * job.slowdown;
                Pieces++;
            }

            return holdsPiece;
        }

        private void Visit()
        {
            int node = open[^1];
            var children = job.tree.Children[node];
            open.RemoveAt(open.Count - 1);
            open.AddRange(Enumerable.Reverse(children));
            busyUntil += job.tree.Seconds[node] * job.slowdown;
            Visited++;
            Pool.AddClosed(Share(node) * (1 - (children.Count / 2.0)));
            if (Pool.IsHungry && open.Count > 1)
            {
                Pool.Update(this, [Piece.Whole], new Piece([open[0]], Share(open[0])));
                open.RemoveAt(0);
            }
        }

        private double Share(int node) => Math.ScaleB(1, -job.tree.Depths[node]);
    }
}
