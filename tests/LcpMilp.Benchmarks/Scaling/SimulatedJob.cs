using LcpMilp.Runtime;

namespace LcpMilp.Benchmarks;

/// <summary>Replays a recorded tree through the real coordinator, members and pools, on a simulated clock and network.</summary>
internal sealed class SimulatedJob
{
    /// <summary>A rank looks at its messages this often, as its courier sleeps in between.</summary>
    private const double Tick = 1e-3;

    /// <summary>As in the real search, a piece is split off only between steps of so many nodes.</summary>
    private const int NodesPerStep = 4;

    /// <summary>What rank 0 is taken to spend on each message that it gets or sends.</summary>
    private const double SecondsPerMessage = 10e-6;

    private readonly RecordedTree tree;
    private readonly int copies;
    private readonly double latency;
    private readonly Rank[] ranks;
    private readonly Coordinator coordinator;
    private readonly Queue<(double Due, int From, Message Message)> toCoordinator = [];
    private double now;
    private double coordinatorFreeAt;
    private double coordinating;

    /// <param name="tree">The recording.</param>
    /// <param name="copies">A power of two. So many copies of it, under branches that take no time, stand for a longer search.</param>
    /// <param name="count">The number of ranks.</param>
    /// <param name="latency">The seconds that a message travels.</param>
    public SimulatedJob(RecordedTree tree, int copies, int count, double latency)
    {
        (this.tree, this.copies, this.latency) = (tree, copies, latency);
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

        if (ranks.Sum(rank => rank.Visited) != copies * tree.Seconds.Count)
        {
            throw new InvalidOperationException("The ranks did not visit every node once.");
        }

        int pieces = ranks.Sum(rank => rank.Pieces);
        double all = ranks.Length * now;
        return (copies * tree.Seconds.Sum() / all, pieces * tree.PieceSeconds / all, coordinating / now, pieces);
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

        /// <summary>The branches above the copies are numbered as in a heap, and the copies are its leaves.</summary>
        private readonly List<(int Copy, int Node)> open = [];
        private double busyUntil;
        private bool holdsPiece;

        public Rank(SimulatedJob job, int index, int count)
        {
            this.job = job;
            Pool.Share(keepsPieces: index == 0);
            Pool.Join();
            var stage = new Stage([Pool], () => null, () => { }, ending => ending);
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
                open.Add(piece.Codes is [int copy, int node] ? (copy, node) : (1, 0));
                busyUntil += job.tree.PieceSeconds;
                Pieces++;
            }

            return holdsPiece;
        }

        private void Visit()
        {
            var (copy, node) = open[^1];
            open.RemoveAt(open.Count - 1);
            if (copy < job.copies)
            {
                open.AddRange(((2 * copy) + 1, 0), (2 * copy, 0));
                return;
            }

            var children = job.tree.Children[node];
            open.AddRange(Enumerable.Reverse(children).Select(child => (copy, child)));
            busyUntil += job.tree.Seconds[node];
            Pool.AddClosed(Share((copy, node)) * (1 - (children.Count / 2.0)));
            if (++Visited % NodesPerStep == 0 && Pool.IsHungry && open.Count > 1)
            {
                Pool.Update(this, [Piece.Whole], new Piece([open[0].Copy, open[0].Node], Share(open[0])));
                open.RemoveAt(0);
            }
        }

        private double Share((int Copy, int Node) place) => Math.ScaleB(1, -int.Log2(place.Copy) - job.tree.Depths[place.Node]);
    }
}
