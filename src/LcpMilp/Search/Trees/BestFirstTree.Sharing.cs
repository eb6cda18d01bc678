using LcpMilp.Enumeration;
using LcpMilp.Runtime;

namespace LcpMilp.Search;

/// <summary>The tree as a stage: on several threads, and as other ranks and checkpoints see it.</summary>
internal partial class BestFirstTree<TNode>
{
    /// <summary>The most nodes to give away at once. Late in a search most close at once, and a rank with few soon waits again.</summary>
    private const int MostGiven = 1024;

    /// <summary>By thread: the nodes that its dive has put aside. They count only once the dive is complete, or a snapshot would hold them twice.</summary>
    private Dictionary<int, List<TNode>>? putAside;

    /// <summary>The lowest bound on other ranks, as last heard. It is certain only once they have stopped.</summary>
    private double boundElsewhere = double.PositiveInfinity;

    /// <summary>Whether other ranks may yet send nodes.</summary>
    private bool awaitsOthers;

    /// <summary>Whether another rank has asked for nodes, and there were none to spare.</summary>
    private volatile bool isWanted;

    /// <summary>How many times the nodes were listed for a checkpoint. That holds a dive's first node only, so a dive should then end.</summary>
    public int Listings { get; private set; }

    /// <summary>The search of this tree, to be run with the solve's checkpoint and ranks if it has any.</summary>
    /// <param name="codec">The nodes' form as pieces.</param>
    /// <param name="threads">The number of threads.</param>
    /// <param name="dive">Works on the thread of this index until the tree has no node for it.</param>
    /// <param name="conclude">The outcome once all have returned.</param>
    public Stage AsStage(INodeCodec<TNode> codec, int threads, Action<int> dive, Func<Outcome> conclude)
    {
        // After an exception, such as one from the caller's progress handler, the others would wait for that thread's node for ever.
        void Halt() => End(Outcome.Halted);
        Outcome? Dive(int thread)
        {
            dive(thread);
            return null;
        }

        Outcome? Work()
        {
            Team.OnThreads(threads, Dive, Halt);
            return Ending;
        }

        return new Stage([new OpenWork(this, codec)], Work, Halt, outcome =>
        {
            if (outcome is not null)
            {
                End(outcome);
            }

            return conclude();
        });
    }

    private sealed class OpenWork(BestFirstTree<TNode> tree, INodeCodec<TNode> codec) : IOpenWork
    {
        /// <summary>A node's share of the search, which serves only to tell which rank has most.</summary>
        private const double SharePerNode = 1e-9;

        public bool IsIdle
        {
            get
            {
                lock (tree.gate)
                {
                    return tree.open.Count + tree.taken.Count == 0;
                }
            }
        }

        public void Share(bool keepsPieces)
        {
            (tree.putAside, tree.awaitsOthers) = ([], true);
            while (!keepsPieces && tree.open.TryTake(out _))
            {
            }
        }

        public void Add(WorkState work)
        {
            work = codec.Upgraded(work);
            codec.Experience = work.Lessons.Branching;
            TNode[] nodes = [.. codec.FromPieces(work.Pieces)];
            lock (tree.gate)
            {
                Merge(work.Floors);
                Array.ForEach(nodes, tree.Enqueue);
                tree.inherited = tree.open.Stacked;
            }
        }

        /// <summary>Every other one of the best nodes, so that both ranks have good ones. A rank that is diving can spare its last.</summary>
        public WorkState? TakeSurplus()
        {
            List<TNode> kept = [], given = [];
            lock (tree.gate)
            {
                for (bool gives = tree.taken.Count > 0; given.Count < MostGiven && tree.open.TryTake(out var node); gives = !gives)
                {
                    (gives ? given : kept).Add(node);
                }

                kept.ForEach(tree.Enqueue);
                tree.isWanted = given.Count == 0;
                tree.boundElsewhere = given.Select(node => node.Bound).Append(tree.boundElsewhere).Min();
            }

            return given.Count == 0 ? null : StateOf(given);
        }

        public void WantNothing() => tree.isWanted = false;

        public WorkState Describe(bool withPieces)
        {
            TNode[] nodes;
            WorkState state;
            lock (tree.gate)
            {
                int count = tree.open.Count + tree.taken.Count;
                tree.Listings += withPieces ? 1 : 0;
                nodes = withPieces ? [.. tree.taken, .. tree.open.All] : [];
                state = new WorkState([], new Floors(tree.OpenBound, tree.closedBound, tree.UnsettledBound), SharePerNode * count) { IsIdle = count == 0 };
            }

            return withPieces ? state with { Pieces = codec.ToPieces(nodes), Lessons = new(codec.Experience, []) } : state;
        }

        public void Hear(Floors elsewhere, double openShare)
        {
            lock (tree.gate)
            {
                Merge(elsewhere);
                tree.boundElsewhere = elsewhere.Open;
            }
        }

        public double[] Experience() => codec.Experience;

        public void Learn(double[] experience) => codec.Experience = experience;

        public void Close(Floors all)
        {
            lock (tree.gate)
            {
                Hear(all, 0);
                tree.awaitsOthers = false;
                Monitor.PulseAll(tree.gate);
            }
        }

        private WorkState StateOf(List<TNode> nodes) =>
            new(codec.ToPieces(nodes), Floors.None, SharePerNode * nodes.Count) { Lessons = new(codec.Experience, []) };

        private void Merge(Floors floors)
        {
            tree.closedBound = Math.Min(tree.closedBound, floors.Closed);
            tree.LeaveUnsettled(floors.Unsettled);
        }
    }
}
