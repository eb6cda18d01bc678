using LcpMilp.Search;

namespace LcpMilp.BranchAndCut;

/// <summary>
/// Raises the root's bound with cuts, lifting and bounds from linear programs. Cuts and lifting are undone unless they pay.
/// </summary>
internal sealed class Strengthening : IDisposable
{
    private const int CutRounds = 200;

    /// <summary>After the first thorough step come this many passes of linear programs at most, and then cuts from the tableau.</summary>
    private const int MostPasses = 6;
    private const int LastStep = MostPasses + 1;

    /// <summary>Another pass of linear programs follows one that closed this share of the gap.</summary>
    private const double PassGain = 0.15;

    /// <summary>Cuts that double the rows must close this share of the gap, and fewer cuts less in proportion.</summary>
    private const double GainPerDoubling = 0.2;
    private const double LeastGain = 0.02;

    /// <summary>Lifting makes every pivot far dearer, so it must close this share of the gap.</summary>
    private const double LiftingGain = 0.5;
    private const int ProductsPerAttempt = 4;

    /// <summary>With less than this share of its pairs left open, a root has decided many.</summary>
    private const double FewerOpen = 0.8;

    private readonly SearchSystem plain;

    /// <summary>The plain system with a context of its own, so that other threads' pivots do not use up its allowances.</summary>
    private readonly SearchSystem own;
    private readonly CutLoop loop;

    /// <summary>The kinds of the cuts that were ever kept.</summary>
    private readonly HashSet<CutKind?> paid = [];
    private readonly int openAtFirst;
    private NodeLp lp;
    private NodeResult result;
    private Root? liftedEarlier;

    /// <summary>Null during the cheap steps.</summary>
    private LeaderCuts? leaders;
    private int step;

    /// <summary>Takes the cheap steps: propagation, and the cuts that follow from its bounds.</summary>
    public Strengthening(SearchSystem plain, Relaxation relaxation)
        : this(plain, plain, new WarmStart(relaxation, null))
    {
        openAtFirst = OpenPairs;
        Tighten(byPrograms: false);
        TryCuts(loop);
        own.Context.Join();
    }

    /// <summary>Goes on where an earlier run stopped.</summary>
    public Strengthening(SearchSystem plain, RootDraft draft)
        : this(plain, draft.Reached.Search, draft.Reached.Start)
    {
        (liftedEarlier, step, openAtFirst) = (draft.Lifted, draft.Step, draft.OpenAtFirst);
        result = result.AtLeast(draft.Reached.Bound);
        paid.UnionWith(draft.Reached.TreeKinds);
    }

    private Strengthening(SearchSystem plain, SearchSystem search, WarmStart start)
    {
        (this.plain, own) = (plain, plain with { Context = plain.Context.Fork(CancellationToken.None) });
        loop = new CutLoop(own, CutKind.FromBounds);
        lp = Loaded(search, start);
        result = lp.Solve();
    }

    /// <summary>A checked lower bound on every solution that beats the incumbent.</summary>
    public double Bound => result.Bound;

    /// <summary>Whether any cut was kept or any pair decided.</summary>
    public bool HasChanged =>
        lp.Relaxation.Cuts.Length > 0 || result.Kind is NodeKind.Closed or NodeKind.Infeasible || OpenPairs < openAtFirst;

    /// <summary>Whether so many pairs were decided that a new tree soon overtakes one that began without them.</summary>
    public bool HasDecidedMany => OpenPairs < FewerOpen * openAtFirst;

    public RootDraft Draft => new(ToRoot(Bound), null, step, openAtFirst);

    private bool IsOpen => result.Kind is NodeKind.Violated or NodeKind.Branch && !own.Context.ShouldStop();

    private int OpenPairs => lp.Search.System.Pairs.Count(pair => Pieces.IsOpen(lp.Vertex, pair));

    /// <summary>Cuts on a few leaders, and their sweep or lifting. Failing those, passes of linear programs and cuts from the tableau.</summary>
    /// <param name="record">Receives drafts from which a later run can go on.</param>
    /// <param name="isMoot">Asked between steps whether the root is no longer needed.</param>
    public void Thoroughly(Action<RootDraft> record, Func<bool> isMoot)
    {
        record(Draft with { Lifted = liftedEarlier });
        leaders ??= LeaderCuts.For(own);
        while (step <= LastStep && IsOpen && !isMoot())
        {
            step = TakeStep(record);
            record(Draft);
        }

        own.Context.Join();
    }

    /// <summary>The root as it stands, given another bound that is known.</summary>
    public Root ToRoot(double bound) => RootAt(lp, Math.Max(bound, result.Bound)) with
    {
        TreeKinds = plain.Settings.ForcesCuts ? CutKind.All : Array.FindAll(CutKind.FromBounds, paid.Contains),
    };

    public void Dispose() => lp.Dispose();

    /// <summary>Returns the number of the next.</summary>
    private int TakeStep(Action<RootDraft> record)
    {
        if (step == 0)
        {
            if (leaders is not null)
            {
                TryCuts(loop);
            }

            return !IsOpen || TrySweep() || TryLifting(record) ? LastStep + 1 : 1;
        }

        if (step == LastStep)
        {
            TryCuts(new CutLoop(lp.Search, CutKind.All));
            return LastStep + 1;
        }

        double before = result.Bound;
        Tighten(byPrograms: true);
        TryCuts(loop);
        return double.IsFinite(before) && Closed(before, result.Bound) < PassGain ? LastStep : step + 1;
    }

    private Root RootAt(NodeLp at, double bound) => new(at.Search with { Context = plain.Context }, plain, at.ToWarmStart(), bound);

    private NodeLp Loaded(SearchSystem search, WarmStart start)
    {
        var loaded = new NodeLp(search with { Context = own.Context }, start.Relaxation, stream: 0);
        loaded.Restore(start);
        return loaded;
    }

    /// <summary>The share of the gap that lies between two bounds.</summary>
    private double Closed(double before, double after) => (after - before) / plain.GapAbove(before);

    private void Tighten(bool byPrograms)
    {
        if (!IsOpen)
        {
            return;
        }

        var node = new NodeBounds(lp.Search);
        if (!node.Propagate(lp) || (byPrograms && !node.TightenByPrograms(lp)))
        {
            result = NodeResult.Infeasible;
            return;
        }

        Replace(lp.MovedTo(lp.Relaxation.With(node.Bounds, lp.Search.Integers, all: true)));
        result = lp.Solve();
    }

    private void TryCuts(CutLoop cuts)
    {
        var after = result;
        var narrowed = leaders?.Run(lp, ref after) ?? lp;
        var cut = cuts.Run(narrowed, ref after, CutRounds);
        if (narrowed != lp && narrowed != cut)
        {
            narrowed.Dispose();
        }

        double growth = ((double)cut.Engine.System.Rows / Math.Max(1, lp.Engine.System.Rows)) - 1;
        Adopt(cut, after, Math.Max(LeastGain, Math.Min(GainPerDoubling, GainPerDoubling * growth)));
    }

    private bool TrySweep()
    {
        double? bound = LeaderSweep.Close(lp);
        result = bound is null ? result : new NodeResult(NodeKind.Closed, bound.Value);
        return bound is not null;
    }

    private bool TryLifting(Action<RootDraft> record)
    {
        var unlifted = Draft;
        void Record(Root root) => record(unlifted with { Lifted = root });
        if ((liftedEarlier ?? Lift(Record)) is not { } start)
        {
            return false;
        }

        liftedEarlier = null;
        var lifted = Loaded(start.Search, start.Start);
        var after = lifted.Solve();
        var cut = new CutLoop(lifted.Search, CutKind.FromBounds).Run(lifted, ref after, CutRounds, at => Record(RootAt(at, Bound)));
        if (cut != lifted)
        {
            lifted.Dispose();
        }

        return Adopt(cut, after, LiftingGain);
    }

    private Root? Lift(Action<Root> record)
    {
        if (Lifting.Of(plain, lp.Relaxation) is not var (search, relaxation))
        {
            return null;
        }

        var root = new Root(search, plain, new WarmStart(relaxation, null), Bound);
        record(root);
        SeekPoints(search.Products.Length / ProductsPerAttempt);
        return root;
    }

    /// <summary>The lifted program takes long, and a limit may end the solve there, so the heuristic first gets a share of that work.</summary>
    private void SeekPoints(int attempts)
    {
        using var finisher = new PointFinisher(own, stream: 0);
        var descent = new PenaltyDescent(finisher);
        for (; attempts > 0 && !plain.Settings.ForcesCuts && !own.Context.ShouldStop(); attempts--)
        {
            descent.Run(lp);
        }
    }

    /// <summary>Goes on with the other program if it closes this share of the gap.</summary>
    private bool Adopt(NodeLp next, NodeResult after, double leastGain)
    {
        if (next == lp)
        {
            return false;
        }

        bool pays = Closed(result.Bound, after.Bound) >= leastGain || plain.Settings.ForcesCuts;
        if (pays)
        {
            Replace(next);
            result = after;
            paid.UnionWith(lp.Relaxation.Cuts.Select(cut => cut.Kind));
        }
        else
        {
            next.Dispose();
        }

        return pays;
    }

    private void Replace(NodeLp next)
    {
        lp.Dispose();
        lp = next;
    }
}
