namespace LcpMilp.BranchAndCut;

/// <summary>
/// One thread of branch and cut. It takes the open node with the lowest bound, and searches below it depth first for a while,
/// cheaper child first.
/// </summary>
internal sealed class Diver : IDisposable
{
    /// <summary>
    /// Moving the basis across the tree costs several nodes' pivots, so the search stays in one subtree for this many branchings.
    /// </summary>
    private const int BranchingsNearby = 64;

    /// <summary>A node that has used up this share of the gap since the dive began goes back to the tree.</summary>
    private const double Plunge = 0.5;
    private const int ProgramsKept = 6;

    /// <summary>Roughly the nanoseconds to compare an open node's basis, and the pivots that comparing all may be worth.</summary>
    private const double ComparingEffort = 20, PivotsToCompare = 10;

    /// <summary>
    /// An incumbent that has stood for this many nodes, and for half of all, is probably optimal. The order of the nodes then matters
    /// only to the bound, so a dive keeps all that it meets, for the second number of branchings.
    /// </summary>
    private const int LongStanding = 500, BranchingsAtLeisure = 512;

    /// <summary>A point that gains less than this share of the gap closes few more nodes, so it counts as the same incumbent.</summary>
    private const double SlightGain = 0.05;

    private readonly Root root;
    private readonly SearchTree tree;
    private readonly int stream;
    private readonly Branches branches;
    private readonly StrongBranching branching;
    private readonly NodeBounds bounds;
    private readonly TreeCuts cuts;
    private readonly Heuristics? heuristics;
    private readonly Snapshots snapshots = new();
    private readonly List<OpenNode> nearby = [];

    /// <summary>The programs of the last few relaxations, which the search is likely to come back to.</summary>
    private readonly List<NodeProgram> earlier = [];
    private NodeProgram program;

    /// <summary>The decisions of the node that the point is at.</summary>
    private Decisions? held;

    /// <summary>The tree's listings when the dive began.</summary>
    private int listings;

    /// <summary>The incumbent's value, and how many nodes this thread had visited when it came.</summary>
    private (double Value, long Visits) standing = (double.PositiveInfinity, 0);
    private long visits;

    /// <summary>The branchings that the last dive at leisure did not need. They go to the open nodes whose bases are nearest.</summary>
    private int spare;

    public Diver(Root root, SearchTree tree, int stream)
        : this(root, tree, stream, root.Search.Objective.NewHeuristics(root, stream))
    {
    }

    public Diver(Root root, SearchTree tree, int stream, Heuristics? heuristics)
    {
        (this.root, this.tree, this.stream, this.heuristics) = (root, tree, stream, heuristics);
        program = root.Search.NewProgram(root.Relaxation, stream);
        branches = new Branches(root.Search);
        branching = new StrongBranching(root.Search, branches, root.PseudoCosts, hasCuts: root.TreeKinds.Length > 0);
        bounds = new NodeBounds(root.Search);
        cuts = new TreeCuts(root, bounds);
    }

    /// <summary>Other threads, ranks and checkpoints see the nodes of a dive only once it is over.</summary>
    private bool ShouldSurface => tree.IsHungry || tree.Listings != listings;

    /// <summary>Works on one open node, and hands back what is left of it. False once the search is over.</summary>
    public bool TryDive()
    {
        var distance = DistanceFromHere();
        if (!tree.TryTake(out var node, distance))
        {
            return false;
        }

        double closed = double.PositiveInfinity;
        bool isAtLeisure = HasIncumbentStood();
        int branchingsLeft = distance is not null ? spare - 1 : isAtLeisure ? BranchingsAtLeisure : BranchingsNearby;
        listings = tree.Listings;
        nearby.Add(node);
        while (nearby.Count > 0 && branchingsLeft > 0 && !tree.HasEnded && !(nearby.Count > 1 && ShouldSurface))
        {
            var next = nearby[^1];
            nearby.RemoveAt(nearby.Count - 1);
            if (!isAtLeisure && next.Bound < program.Cutoff && next.Bound > node.Bound + (Plunge * root.Search.GapAbove(node.Bound)))
            {
                HandBack(next);
                continue;
            }

            closed = Math.Min(closed, next.Bound >= program.Cutoff ? next.Bound : Dive(next, ref branchingsLeft));
        }

        spare = isAtLeisure ? branchingsLeft : 0;
        nearby.ForEach(HandBack);
        nearby.Clear();
        tree.Finish(node, closed);
        return true;
    }

    public void Dispose()
    {
        program.Dispose();
        earlier.ForEach(other => other.Dispose());
        snapshots.Dispose();
        heuristics?.Dispose();
    }

    private bool HasIncumbentStood()
    {
        double best = root.Search.Incumbent.Value;
        if (best < standing.Value)
        {
            double gap = root.Search.GapAbove(tree.Bound);
            bool isSlight = double.IsFinite(gap) && standing.Value - best < SlightGain * gap;
            standing = (best, isSlight ? standing.Visits : visits);
        }

        return double.IsFinite(best) && visits > LongStanding + (2 * standing.Visits);
    }

    /// <summary>Null if the lowest bound is due, or if there are too many open nodes to compare.</summary>
    private Func<OpenNode, int>? DistanceFromHere()
    {
        bool pays = spare > BranchingsNearby && tree.OpenCount * ComparingEffort < PivotsToCompare * program.PivotEffort;
        if (!pays || program.ToWarmStart() is not (var relaxation, { } here))
        {
            return null;
        }

        return node => node.Start is (var its, { } there) && ReferenceEquals(its, relaxation) ? here.DistanceTo(there) : int.MaxValue;
    }

    /// <summary>Follows the cheaper child down until one closes. Returns a lower bound on all of the node that was not put aside.</summary>
    private double Dive(OpenNode node, ref int branchingsLeft)
    {
        var (bound, step, dropped) = (node.Bound, node.Step, double.PositiveInfinity);
        bool fits = Load(node);
        for (int depth = node.Depth; fits; depth++)
        {
            var result = Visit(step, depth);
            bound = Math.Max(bound, result.Bound);
            if (result.Kind == NodeKind.Stopped)
            {
                nearby.Add(new OpenNode(held, bound) { Depth = depth, Step = step, Start = program.ToWarmStart() });
                tree.End(root.Search.Context.Stopped);
                break;
            }

            if (Split(result) is not var (cheaper, dearer))
            {
                Record(result, bound);
                return Math.Min(bound, dropped);
            }

            if (dearer.Bound >= program.Cutoff)
            {
                dropped = Math.Min(dropped, dearer.Bound);
            }
            else
            {
                PutAside(dearer, bound, depth + 1);
            }

            // Integers without bounds allow a dive without end.
            if (--branchingsLeft < -BranchingsNearby - root.Search.System.Variables || (nearby.Count > 0 && ShouldSurface))
            {
                PutAside(cheaper, bound, depth + 1);
                break;
            }

            (step, held) = (cheaper.Step, branches.Below(held, program.Point, cheaper));
            fits = branches.TryEnter(program.Point, cheaper);
        }

        return dropped;
    }

    /// <summary>Once local cuts may fill their share of the memory, a node waits without them and starts again from the root's.</summary>
    private void HandBack(OpenNode node)
    {
        bool isFull = cuts.Bytes > root.Search.Context.MemoryLimit / 4;
        tree.Add(isFull && !ReferenceEquals(node.Start?.Relaxation, root.Relaxation) ? node with { Start = null } : node);
    }

    private void PutAside(Child child, double bound, int depth)
    {
        var node = new OpenNode(branches.Below(held, program.Point, child), bound) { Depth = depth, Step = child.Step, Start = program.ToWarmStart() };
        snapshots.Save(program.Point, node, nearby.Count);
        nearby.Add(node);
    }

    private bool Load(OpenNode node)
    {
        var start = node.Start ?? root.Start;
        if (!ReferenceEquals(start.Relaxation, program.Relaxation))
        {
            var kept = earlier.Find(other => ReferenceEquals(other.Relaxation, start.Relaxation));
            earlier.RemoveAll(other => other == kept);
            Replace(kept ?? root.Search.NewProgram(start.Relaxation, stream));
        }

        held = node.Decisions?.Shortened(root.Search.System.Variables);
        bool isRestored = snapshots.TryRestore(program.Point, node, nearby.Count);
        bool fits = program.Load(held);
        if (fits && !isRestored)
        {
            program.Restore(start);
        }

        return fits;
    }

    private void Replace(NodeProgram next)
    {
        if (next != program)
        {
            snapshots.Dispose();
            earlier.Add(program);
            program = next;
        }

        if (earlier.Count > ProgramsKept)
        {
            earlier[0].Dispose();
            earlier.RemoveAt(0);
        }
    }

    private NodeResult Visit(BranchStep? step, int depth)
    {
        if (tree.HasEnded || !root.Search.Context.TryNode())
        {
            return new NodeResult(NodeKind.Stopped);
        }

        visits++;
        double best = root.Search.Incumbent.Value;
        var result = Solve();
        if (step is { } taken && result.Kind is NodeKind.Violated or NodeKind.Closed)
        {
            root.PseudoCosts.Learn(taken, result.Bound);
        }

        if (result.Kind == NodeKind.Violated)
        {
            if (!bounds.Narrow(program, ref held, out bool moved))
            {
                return NodeResult.Infeasible;
            }

            result = moved ? Solve() : result;
        }

        if (result.Kind == NodeKind.Violated && cuts.AreDue(program, result, depth))
        {
            Replace(cuts.Strengthen(program, ref result, depth));
        }

        heuristics?.After(program, result, foundPoint: root.Search.Incumbent.Value < best);
        return result;
    }

    private NodeResult Solve()
    {
        var result = program.Solve();
        foreach (var change in result.Narrowed)
        {
            held = new Decisions(held, change);
        }

        return result;
    }

    /// <summary>The two children, or null for a node that has none.</summary>
    private (Child Cheaper, Child Dearer)? Split(NodeResult result) => result.Kind switch
    {
        NodeKind.Violated => branching.Choose(program),
        NodeKind.Branch when result.Fork is var (first, second) => (Child.Of(first), Child.Of(second)),
        NodeKind.Branch => branches.OnPair(program.Point, root.Search.System.Pairs[result.Pair]),
        NodeKind.Unsettled => branches.OnAnyInteger(program.Point),
        NodeKind.Unbounded when result.Claim is null => branches.OnFraction(program.Point, result.Endless.Point),
        _ => null,
    };

    private double[] Expand(double[] values, bool isRay)
    {
        double[] columns = root.Plain.Scaling.Unscale(values.AsSpan(0, root.Plain.System.Columns));
        int shift = isRay ? -Math.ILogB(columns.Max(Math.Abs)) : 0;
        return root.Search.Incumbent.Expand(Array.ConvertAll(columns, value => Math.ScaleB(value, shift)), isRay);
    }

    private void Record(NodeResult result, double bound)
    {
        switch (result.Kind)
        {
            case NodeKind.Unbounded:
                var (point, ray) = result.Endless;
                tree.End(result.Claim ?? Outcome.Unbounded(Expand(point, isRay: false), Expand(ray, isRay: true)));
                break;
            case NodeKind.Unsettled:
                tree.LeaveUnsettled(bound);
                break;
        }
    }
}
