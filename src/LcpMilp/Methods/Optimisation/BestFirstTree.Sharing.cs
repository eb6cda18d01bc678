using LcpMilp.Enumeration;
using LcpMilp.Sharing;

namespace LcpMilp.Optimisation;

/// <summary>The tree as a stage: on several threads, and as other ranks and checkpoints see it.</summary>
internal partial class BestFirstTree<TNode>
{
    /// <summary>The most nodes to give away at once.</summary>
    private const int MostGiven = 32;

    /// <summary>By thread: the nodes that its dive has put aside. They count only once the dive is complete, or a snapshot would hold them twice.</summary>
    private Dictionary<int, List<TNode>>? putAside;

    /// <summary>The lowest bound on other ranks.</summary>
    private double boundElsewhere = double.PositiveInfinity;

    /// <summary>Whether other ranks may yet send nodes.</summary>
    private bool awaitsOthers;

    /// <summary>The search of this tree, to be run with the solve's checkpoint and ranks if it has any.</summary>
    /// <param name="fingerprint">Of all that gives meaning to the nodes.</param>
    /// <param name="codec">Their form as pieces.</param>
    /// <param name="threads">The number of threads.</param>
    /// <param name="dive">Works on the thread of this index until the tree has no node for it.</param>
    /// <param name="conclude">The outcome once all have returned.</param>
    public Stage AsStage(ulong fingerprint, INodeCodec<TNode> codec, int threads, Action<int> dive, Func<Outcome> conclude)
    {
        // After an exception, such as one from the caller's progress handler, the others would wait for that thread's node for ever.
        void Halt() => End(Ending ?? Outcome.Unknown(StopReason.Cancelled));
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

        return new Stage(fingerprint, [new OpenWork(this, codec)], Work, Halt, outcome =>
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
            (tree.putAside, tree.awaitsOthers, tree.boundElsewhere) = ([], true, double.NegativeInfinity);
            while (!keepsPieces && tree.open.TryTake(out _))
            {
            }
        }

        public void Add(WorkState work)
        {
            codec.Experience = work.Lessons.Branching;
            lock (tree.gate)
            {
                Merge(work.Floors);
                foreach (var node in codec.FromPieces(work.Pieces))
                {
                    tree.Enqueue(node);
                }
            }
        }

        /// <summary>Every other one of the best nodes, so that both ranks have good ones.</summary>
        public WorkState? TakeSurplus()
        {
            List<TNode> best = [];
            lock (tree.gate)
            {
                while (best.Count < 2 * MostGiven && tree.open.TryTake(out var node))
                {
                    best.Add(node);
                }

                for (int k = 0; k < best.Count; k += 2)
                {
                    tree.Enqueue(best[k]);
                }
            }

            var pieces = codec.ToPieces(best.Where((_, k) => k % 2 == 1));
            return pieces.Length == 0 ? null : new WorkState(pieces, Floors.None, SharePerNode * pieces.Length) { Lessons = new(codec.Experience, []) };
        }

        public void WantNothing()
        {
        }

        public WorkState Describe(bool withPieces)
        {
            TNode[] nodes;
            WorkState state;
            lock (tree.gate)
            {
                int count = tree.open.Count + tree.taken.Count;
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

        public void Close(Floors all)
        {
            lock (tree.gate)
            {
                Hear(all, 0);
                tree.awaitsOthers = false;
                Monitor.PulseAll(tree.gate);
            }
        }

        private void Merge(Floors floors)
        {
            tree.closedBound = Math.Min(tree.closedBound, floors.Closed);
            tree.LeaveUnsettled(floors.Unsettled);
        }
    }
}
